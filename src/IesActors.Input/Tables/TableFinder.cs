using IesActors.Input.Sheets;

namespace IesActors.Input.Tables;

/// <summary>Finds the table in a sheet. It keeps what it found, since a thousand series may share one file.</summary>
internal sealed class TableFinder(Sheet sheet)
{
    private const int LinesSearched = 200;

    private readonly Dictionary<int, List<(string[] Cells, HashSet<string> Plain, int Names)>> _headers = [];
    private readonly Dictionary<(int First, int HeaderRows), Table> _tables = [];

    public Sheet Sheet { get; } = sheet;

    /// <summary>The header is the first row that names the most of the columns wanted. Several header rows are joined with spaces.</summary>
    public (Table Table, int Found)? Find(IReadOnlyList<string> wanted, int headerRows)
    {
        if (!_headers.TryGetValue(headerRows, out var headers))
        {
            _headers[headerRows] = headers = [
                .. Enumerable
                    .Range(0, Math.Clamp(Sheet.Rows.Count - headerRows + 1, 0, LinesSearched))
                    .Select(start => Joined(start, headerRows))
                    .Select(cells =>
                        (
                            cells,
                            cells
                                .SelectMany(cell => new[] { cell, ColumnName.Split(cell).Stem })
                                .Select(ColumnName.Plain)
                                .ToHashSet(),
                            cells.Count(Table.IsName)
                        )
                    ),
            ];
        }

        if (headers.Count == 0)
        {
            return null;
        }

        var plain = wanted.Select(name => (Name: name, Plain: ColumnName.Plain(name))).ToList();
        int Found(int i) =>
            plain.Count(name =>
                headers[i].Plain.Contains(name.Plain)
                || (name.Name.Contains('*') && headers[i].Cells.Any(cell => ColumnName.Fits(name.Name, cell)))
            );
        var first = Enumerable.Range(0, headers.Count).MaxBy(i => (Found(i), headers[i].Names));
        return (At(first, headerRows), Found(first));
    }

    public Table At(int first, int headerRows) =>
        _tables.TryGetValue((first, headerRows), out var table)
            ? table
            : _tables[(first, headerRows)] = new Table(Sheet, Joined(first, headerRows), first, headerRows);

    private string[] Joined(int first, int count)
    {
        var rows = Sheet.Rows.GetRange(first, count);
        return count == 1
            ? rows[0].Cells
            :
            [
                .. Enumerable
                    .Range(0, rows.Max(row => row.Cells.Length))
                    .Select(i => string.Join(' ', rows.Select(row => row[i])).Trim()),
            ];
    }
}
