using IesActors.Input.Diagnostics;

namespace IesActors.Input.Tables;

/// <summary>The header and data rows of a file, without titles above, blank rows between, or totals and notes below.</summary>
internal sealed class Table
{
    private const int LinesSearched = 200;

    private readonly Location _askedAt;
    private readonly int _headerLine;

    /// <summary>The header is the first row that names the columns wanted. Several header rows are joined with spaces.</summary>
    public Table(CsvFile file, IReadOnlyList<string> wanted, int headerRows, Location askedAt)
    {
        (File, _askedAt) = (file, askedAt);
        var searched = Math.Min(LinesSearched, file.Rows.Count - headerRows + 1);
        if (searched <= 0)
        {
            throw new InputException(askedAt, $"{file.Name} is empty. It needs a header row and data.");
        }

        var headers = Enumerable.Range(0, searched).Select(start => Joined(file.Rows.GetRange(start, headerRows))).ToList();
        var first = Enumerable.Range(0, searched).MaxBy(i => (wanted.Count(name => headers[i].Any(cell => Same(cell, name))), headers[i].Count(IsName)));
        Header = headers[first];
        _headerLine = file.Rows[first].Line;
        foreach (var name in wanted)
        {
            Column(name);
        }

        Rows = DataRows(file.Rows.Skip(first + headerRows));
    }

    public CsvFile File { get; }

    public string[] Header { get; }

    public List<Row> Rows { get; }

    public Location Where(Row row) => new(File.Name, row.Line);

    public bool Has(string name) => Header.Any(cell => Same(cell, name));

    public int Column(string name)
    {
        var columns = Enumerable.Range(0, Header.Length);
        var matches = columns.Where(i => Header[i] == name).ToList() is [_, ..] exact ? exact : [.. columns.Where(i => Same(Header[i], name))];
        return matches switch
        {
            [var only] => only,
            [] => throw new InputException(_askedAt, $"{File.Name} has no column {Spelling.Quote(name)}. {Spelling.Suggest(name, Header.Where(cell => cell.Length > 0).Take(500))}"),
            _ => throw new InputException(
                new Location(File.Name, _headerLine),
                $"{matches.Count} columns are named {Spelling.Quote(name)}. If the next row tells them apart, give 'header_rows: 2' and both names with a space between."),
        };
    }

    private static bool IsName(string cell) => cell.Length > 0 && !StartsLikeNumber(cell);

    private static bool StartsLikeNumber(string cell) => cell is [(>= '0' and <= '9') or '-' or '+' or '.' or '−', ..];

    private static bool Same(string a, string b) => Plain(a).Equals(Plain(b), StringComparison.OrdinalIgnoreCase);

    private static string Plain(string name) => string.Concat(name.TrimStart('#').Where(c => !char.IsWhiteSpace(c) && c != '_'));

    private static string[] Joined(List<Row> rows) =>
        [.. Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Select(i => string.Join(' ', rows.Select(row => row[i])).Trim())];

    private List<Row> DataRows(IEnumerable<Row> below)
    {
        // In a table of one column, a blank line is a missing value.
        var rows = below.Where(row => (row.Filled > 0 || Header.Length == 1) && !row[0].StartsWith('#') && !row.Cells.SequenceEqual(Header)).ToList();
        while (rows.Count > 0 && IsFooter(rows[^1]))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        if (rows is [var first, var second, ..] && (IsName(first[0]) || !first.Cells.Any(StartsLikeNumber)) && StartsLikeNumber(second[0]) && Header.Length > 1)
        {
            throw new InputException(Where(first), "This looks like a second header row. Give 'header_rows: 2', and name each column by both rows with a space between.");
        }

        foreach (var row in rows.Where(row => row.Cells.Skip(Header.Length).Any(cell => cell.Length > 0)).Take(1))
        {
            throw new InputException(Where(row), $"This row has {row.Cells.Length} cells and the header {Header.Length}. Put cells that hold '{File.Separator}' in quotes.");
        }

        return rows.Count > 0 ? rows : throw new InputException(_askedAt, $"{File.Name} has no data below its header on line {_headerLine}.");
    }

    private static bool IsFooter(Row row) =>
        !row.Cells.Any(StartsLikeNumber)
        || row.Cells.First(cell => cell.Length > 0).TrimEnd(':').ToUpperInvariant() is "TOTAL" or "TOTALS" or "GRAND TOTAL" or "SUM" or "SUMME" or "AVERAGE" or "MEAN";
}
