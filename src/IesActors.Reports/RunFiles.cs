using System.Globalization;
using System.Text.Json;
using IesActors.Reports.Tables;
using IesActors.Studies.Sizing;

namespace IesActors.Reports;

/// <summary>Reads a run's summary and tables back.</summary>
internal sealed class RunFiles
{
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

    public Summary Summary { get; } = new();

    /// <summary>Whether a file of a run is one of its tables. A sizing also keeps copies of the case's inputs.</summary>
    public static bool IsTable(string file) =>
        Path.GetExtension(file) is ".csv" or ".parquet" && !BestCase.IsInput(file);

    public static string TableOf(string file) => Path.ChangeExtension(file, null);

    /// <summary>Empty if the run has no such table.</summary>
    public string[] Header(string table)
    {
        using var reader = Open(table);
        return reader?.Header ?? [];
    }

    /// <summary>Does nothing if the run has no such table.</summary>
    public void Scan(string table, Action<TableReader> read)
    {
        using var reader = Open(table);
        try
        {
            while (reader?.MoveNext() == true)
            {
                read(reader);
            }
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Changed(reader!.Path, reader.Line);
        }
    }

    /// <summary>The rows from one on, as they are asked for.</summary>
    public IEnumerable<T> Read<T>(string table, Func<TableReader, T> read, int first = 0)
        where T : class
    {
        using var reader = Open(table);
        T? Next(TableReader rows)
        {
            try
            {
                while (first > 0 && rows.MoveNext())
                {
                    first--;
                }

                return first == 0 && rows.MoveNext() ? read(rows) : null;
            }
            catch (Exception error) when (IsDamage(error))
            {
                throw Changed(rows.Path, rows.Line);
            }
        }

        while (reader is not null && Next(reader) is { } row)
        {
            yield return row;
        }
    }

    /// <summary>For small tables.</summary>
    public List<Dictionary<string, string>> Rows(string table, int most = int.MaxValue)
    {
        static Dictionary<string, string> Cells(TableReader row)
        {
            var cells = new Dictionary<string, string>();
            for (var i = 0; i < row.Header.Length; i++)
            {
                cells[row.Header[i]] = row.Text(i);
            }

            return cells;
        }

        return [.. Read(table, Cells).Take(most)];
    }

    public static double[] Numbers(IEnumerable<Dictionary<string, string>> rows, string column) =>
        [
            .. rows.Select(row =>
                double.TryParse(row.GetValueOrDefault(column), CultureInfo.InvariantCulture, out var number)
                    ? number
                    : double.NaN
            ),
        ];

    private static bool IsDamage(Exception error) =>
        error is FormatException or KeyNotFoundException or InvalidDataException;

    private static InputException Changed(string path, int line) =>
        new(
            new Location(path, line),
            "This table has been changed since the run wrote it. Restore it, or run the study again."
        );

    private TableReader? Open(string table)
    {
        try
        {
            return TableReader.Open(_folder, table);
        }
        catch (Exception error) when (IsDamage(error))
        {
            var path = Path.Combine(_folder, table);
            throw File.Exists($"{path}.csv") ? Changed($"{path}.csv", 1) : Changed($"{path}.parquet", 0);
        }
    }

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
