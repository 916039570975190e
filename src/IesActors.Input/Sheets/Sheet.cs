using IesActors.Input.Files;

namespace IesActors.Input.Sheets;

/// <summary>A line of a sheet, with its cells trimmed. Exact marks the cells that the file holds as numbers, written here with a point.</summary>
internal readonly record struct Row(int Line, string[] Cells, bool[]? Exact = null)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public bool IsExact(int column) => column < Exact?.Length && Exact[column];

    /// <summary>A copy with other text in one cell.</summary>
    public Row With(int column, string text)
    {
        string[] cells = [.. Cells, .. Enumerable.Repeat("", Math.Max(0, column + 1 - Cells.Length))];
        cells[column] = text;
        return this with { Cells = cells };
    }
}

/// <summary>What a case says of a file's form, where the file does not.</summary>
internal readonly record struct SheetOptions(string? Encoding = null, char? Separator = null);

/// <summary>Every line of a file or of a worksheet, titles and notes included. Name is for messages, and Format says what it is in words.</summary>
internal sealed class Sheet(string name, string format, List<Row> rows)
{
    public string Name { get; } = name;

    public string Format { get; } = format;

    public List<Row> Rows { get; } = rows;

    public char? Separator { get; init; }

    /// <summary>Its code page was neither marked nor given, and is only taken to be Western.</summary>
    public bool IsEncodingGuessed { get; init; }

    /// <summary>Its name in a workbook.</summary>
    public string? Tab { get; init; }

    /// <summary>The offset of its stamps, if its format states one.</summary>
    public TimeSpan? Zone { get; init; }

    /// <summary>By its format's standard, stamps end their intervals.</summary>
    public bool StampsEnd { get; init; }

    /// <summary>By its format's standard, a value holds at its stamp, and not over an interval that starts or ends there.</summary>
    public bool StampsAreInstants { get; init; }

    /// <summary>A workbook gives a sheet for each tab. Of a Parquet file, only the columns wanted get their cells.</summary>
    public static List<Sheet> Read(CaseFile file, SheetOptions options, Func<string, bool> isWanted) =>
        IsParquet(file) ? [ParquetSheet.Read(file, isWanted)]
        : file.Bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] ? Workbook.Read(file)
        : [WeatherSheets.Recognise(CsvSheet.Read(file, options))];

    public static bool IsParquet(CaseFile file) =>
        file.Bytes.AsSpan().StartsWith("PAR1"u8) && file.Bytes.AsSpan().EndsWith("PAR1"u8);

    public static void CheckSize(string name, long cells)
    {
        if (cells > Limits.Cells)
        {
            throw new InputException(
                new Location(name),
                $"This has more than {Limits.Cells:N0} cells. Keep only the rows and columns that the case uses."
            );
        }
    }
}
