using System.Globalization;
using System.Text.Json;
using nietras.SeparatedValues;

namespace IesActors.Reports;

/// <summary>Reads a run's summary and tables back.</summary>
internal sealed class RunFiles
{
    private static readonly SepReaderOptions Options = new(new Sep(','))
    {
        Unescape = true,
        CreateToString = SepToString.PoolPerCol(maximumStringLength: 64),
    };

    private readonly string _folder;

    public RunFiles(string folder)
    {
        _folder = folder;
        var path = Path.Combine(folder, "summary.json");
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllBytes(path));
            Flatten(json.RootElement, "");
        }
        catch (Exception error) when (error is IOException or JsonException or UnauthorizedAccessException)
        {
            throw new InputException(
                new Location(path),
                "This cannot be read. Name a folder that a finished run wrote."
            );
        }

        if (
            !Summary.Numbers.Remove("format", out var format)
            || format != Summary.Format
            || !Summary.Texts.ContainsKey("study")
            || !Summary.Texts.ContainsKey("name")
        )
        {
            throw new InputException(
                new Location(path),
                "This is not a summary that this release can read. Install a newer one."
            );
        }
    }

    public delegate void RowReader(in SepReader.Row row);

    public Summary Summary { get; } = new();

    /// <summary>A name as the case has it, without the apostrophe that guards it from spreadsheets.</summary>
    public static string Name(SepReader.Col cell) =>
        cell.Span is ['\'', '=' or '+' or '-' or '@', ..] ? cell.Span[1..].ToString() : cell.ToString();

    public static double Number(SepReader.Col cell) => cell.Span.IsEmpty ? double.NaN : cell.Parse<double>();

    public string[] Header(string table)
    {
        using var reader = Open(table);
        return [.. reader?.Header.ColNames ?? []];
    }

    /// <summary>Does nothing if the run has no such table.</summary>
    public void Scan(string table, RowReader read, int most = int.MaxValue)
    {
        var line = 1;
        try
        {
            using var reader = Open(table);
            while (most-- > 0 && reader?.MoveNext() == true)
            {
                line = reader.Current.LineNumberFrom;
                read(reader.Current);
            }
        }
        catch (Exception error) when (error is FormatException or KeyNotFoundException or InvalidDataException)
        {
            throw new InputException(
                new Location(Path.Combine(_folder, table + ".csv"), line),
                "This table has been changed since the run wrote it. Restore it, or run the study again."
            );
        }
    }

    /// <summary>For small tables.</summary>
    public List<Dictionary<string, string>> Rows(string table, int most = int.MaxValue)
    {
        var (header, rows) = (Header(table), new List<Dictionary<string, string>>());
        Scan(
            table,
            (in row) =>
            {
                rows.Add([]);
                for (var i = 0; i < header.Length; i++)
                {
                    rows[^1][header[i]] = Name(row[i]);
                }
            },
            most
        );
        return rows;
    }

    public static double[] Numbers(IEnumerable<Dictionary<string, string>> rows, string column) =>
        [
            .. rows.Select(row =>
                double.TryParse(row.GetValueOrDefault(column), CultureInfo.InvariantCulture, out var number)
                    ? number
                    : double.NaN
            ),
        ];

    private SepReader? Open(string table) =>
        Path.Combine(_folder, table + ".csv") is var path && File.Exists(path) ? Options.FromFile(path) : null;

    private void Flatten(JsonElement element, string path)
    {
        switch (element.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var property in element.EnumerateObject())
                {
                    Flatten(property.Value, path.Length == 0 ? property.Name : $"{path}.{property.Name}");
                }

                break;
            case JsonValueKind.Array:
                Summary.Warnings.AddRange(element.EnumerateArray().Select(warning => warning.ToString()));
                break;
            case JsonValueKind.String:
                Summary.Texts[path] = element.ToString();
                break;
            default:
                Summary[path] = element.ValueKind == JsonValueKind.Number ? element.GetDouble() : double.NaN;
                break;
        }
    }
}
