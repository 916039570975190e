using MiniExcelLibs;

namespace IesActors.Reports.Exporting;

/// <summary>A run folder as one Excel workbook: its figures, a list of its tables, and a sheet for each.</summary>
internal sealed class RunWorkbook(string folder, RunManifest manifest)
{
    private const int MostColumns = 16_384;
    private const int LongestName = 31;

    private readonly OrderedDictionary<string, object> _sheets = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Dictionary<string, object?>> _contents = [];

    /// <summary>Excel's limit, less the header.</summary>
    public int RowsPerSheet { get; init; } = 1_048_575;

    /// <summary>Tells of tables that had to be cut up or left out.</summary>
    public List<string> Warnings { get; } = [];

    public void Write(Stream stream)
    {
        var files = new RunFiles(folder);
        _sheets["summary"] = Figures(files.Summary).ToList();
        _sheets["contents"] = _contents;
        foreach (var file in manifest.Files.Where(RunFiles.IsTable).DistinctBy(RunFiles.TableOf))
        {
            var table = RunFiles.TableOf(file);
            if (!File.Exists(Path.Combine(folder, file)))
            {
                throw new InputException(
                    new Location(Path.Combine(folder, file)),
                    "This table of the run is missing. Restore it, or run the study again."
                );
            }

            Add(table, new TableSheets(files, table, manifest.TextColumns?.GetValueOrDefault(file)));
        }

        // The default styles stay, since openpyxl cannot read a workbook that the library writes without them.
        MiniExcel.SaveAs(stream, _sheets);
    }

    private static IEnumerable<Dictionary<string, object?>> Figures(Summary summary)
    {
        static Dictionary<string, object?> Row(string figure, object? value) =>
            new() { ["figure"] = figure, ["value"] = value };

        return
        [
            .. summary.Texts.Select(text => Row(text.Key, text.Value)),
            .. summary.Warnings.Select(warning => Row("warning", warning)),
            .. summary.Numbers.Select(number => Row(number.Key, double.IsNaN(number.Value) ? null : number.Value)),
        ];
    }

    private void Add(string table, TableSheets sheets)
    {
        void List(string? sheet, int rows) =>
            _contents.Add(
                new()
                {
                    ["table"] = table,
                    ["sheet"] = sheet,
                    ["rows"] = rows,
                }
            );

        if (sheets.Columns > MostColumns)
        {
            Warnings.Add($"{table} is left out, since its {sheets.Columns:N0} columns are more than a sheet holds.");
            List(sheet: null, sheets.Rows);
            return;
        }

        if (sheets.Rows == 0)
        {
            List(sheet: null, rows: 0);
        }

        if (sheets.Rows > RowsPerSheet)
        {
            Warnings.Add($"{table} has {sheets.Rows:N0} rows, more than a sheet holds, and goes on in further sheets.");
        }

        for (var first = 0; first < sheets.Rows; first += RowsPerSheet)
        {
            var name = FreeName(table);
            _sheets[name] = sheets.Part(first, RowsPerSheet);
            List(name, Math.Min(RowsPerSheet, sheets.Rows - first));
        }
    }

    // Excel refuses some characters in the name of a sheet, and keeps "History" for itself.
    private string FreeName(string table)
    {
        var plain = string.Concat(
            table.Select(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' ? letter : ' ')
        );
        for (var number = 1; ; number++)
        {
            var suffix = number == 1 ? "" : $" ({number})";
            var name = plain[Math.Max(0, plain.Length + suffix.Length - LongestName)..].Trim() + suffix;
            if (!_sheets.ContainsKey(name) && !name.Equals("history", StringComparison.OrdinalIgnoreCase))
            {
                return name;
            }
        }
    }
}
