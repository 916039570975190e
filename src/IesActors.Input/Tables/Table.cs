using IesActors.Input.Sheets;

namespace IesActors.Input.Tables;

/// <summary>The header and data rows of a sheet, without titles above, blank rows between, or totals and notes below.</summary>
internal sealed class Table(Sheet sheet, string[] header, int first, int headerRows)
{
    private readonly ILookup<string, int> _byName = header
        .Index()
        .ToLookup(column => ColumnName.Plain(column.Item), column => column.Index);
    private readonly ILookup<string, int> _byStem = header
        .Index()
        .ToLookup(column => ColumnName.Plain(ColumnName.Split(column.Item).Stem), column => column.Index);
    private readonly Dictionary<string, ILookup<string, Row>> _groups = [];

    public Sheet Sheet { get; } = sheet;

    public string[] Header { get; } = header;

    public Location HeaderAt => Where(Sheet.Rows[first]);

    public int HeaderRows { get; } = headerRows;

    /// <summary>The rows of a table of numbers.</summary>
    public List<Row> Rows => field ??= Checked(NumberRows());

    /// <summary>The rows of a list of things, which need hold no number.</summary>
    public List<Row> Entries => field ??= Checked([.. Below().Where(row => !row.IsBlank)]);

    /// <summary>The decimal mark, if the cells of all columns show one and only one.</summary>
    public Lazy<DecimalMark?> Mark => field ??= new(() => NumberColumn.MarkOf(Below()));

    public static bool IsName(string cell) => cell.Length > 0 && !StartsLikeNumber(cell);

    public static bool StartsLikeNumber(string cell) => cell is [(>= '0' and <= '9') or '-' or '+' or '.' or '−', ..];

    public static bool IsTotal(Row row) =>
        Array.Find(row.Cells, cell => cell.Length > 0)?.TrimEnd(':').ToUpperInvariant()
            is "TOTAL"
                or "TOTALS"
                or "GRAND TOTAL"
                or "SUM"
                or "SUMME"
                or "AVERAGE"
                or "MEAN";

    public Location Where(Row row) => new(Sheet.Name, row.Line);

    public bool Has(string name) => Matches(name).Count > 0;

    /// <summary>The unit in brackets may be left out of the name, as long as that leaves one column.</summary>
    public int Column(string name, Location askedAt) =>
        Matches(name) switch
        {
            [var only] => only,
            [] => throw new InputException(
                askedAt,
                $"{Sheet.Name} has no column {Spelling.Quote(name)}. {Spelling.Suggest(name, Header.Where(cell => cell.Length > 0).Take(500))}"
            ),
            var several => throw new InputException(
                HeaderAt,
                $"{several.Count} columns are named {Spelling.Quote(name)}. "
                    + (
                        several.DistinctBy(i => Header[i]).Count() == several.Count
                            ? $"Name one in full: {string.Join(", ", several.Select(i => Spelling.Quote(Header[i])))}."
                            : "If the next row tells them apart, give 'header_rows: 2' and both names with a space between."
                    )
            ),
        };

    /// <summary>The rows that hold these values.</summary>
    public List<Row> Matching(IReadOnlyList<(int Column, string Value)> conditions)
    {
        var columns = string.Join(',', conditions.Select(condition => condition.Column));
        if (conditions.Count > 0 && !_groups.ContainsKey(columns))
        {
            _groups[columns] = Rows.ToLookup(row =>
                string.Join('\0', conditions.Select(condition => row[condition.Column]))
            );
        }

        return conditions.Count == 0
            ? Rows
            : [.. _groups[columns][string.Join('\0', conditions.Select(condition => condition.Value))]];
    }

    private List<int> Matches(string name)
    {
        var plain = ColumnName.Plain(name);
        return _byName[plain].Where(i => Header[i] == name).ToList() is [_, ..] exact
            ? exact
            : [.. _byName.Contains(plain) ? _byName[plain] : _byStem[plain]];
    }

    private IEnumerable<Row> Below() =>
        Sheet
            .Rows.Skip(first + HeaderRows)
            .Where(row =>
                !(Sheet.Separator is not null && row[0].StartsWith('#') && row[0] != "#N/A")
                && !row.Cells.SequenceEqual(Header)
            );

    private List<Row> NumberRows()
    {
        // In a table of one column, a blank line is a missing value.
        var rows = Below().Where(row => !row.IsBlank || Header.Length == 1).ToList();
        while (
            rows is [.., var last]
            && (
                IsTotal(last)
                || !last.Cells.Any(StartsLikeNumber)
                || (IsName(last[0]) && !last.Cells.Any(NumberColumn.IsNumber) && last.Cells.Length != Header.Length)
            )
        )
        {
            rows.RemoveAt(rows.Count - 1);
        }

        return
            rows is [var top, var next, ..]
            && (IsName(top[0]) || !top.Cells.Any(StartsLikeNumber))
            && StartsLikeNumber(next[0])
            && Header.Length > 1
            && !NumberColumn.IsBlank(top[0], orEmpty: false)
            ? throw new InputException(
                Where(top),
                $"This looks like a further header row. Give 'header_rows: {HeaderRows + 1}', and name each column by all its rows with a space between."
            )
            : rows;
    }

    private List<Row> Checked(List<Row> rows)
    {
        foreach (
            var row in rows.Where(row =>
                    Sheet.Separator is not null && row.Cells.Skip(Header.Length).Any(cell => cell.Length > 0)
                )
                .Take(1)
        )
        {
            throw new InputException(
                Where(row),
                $"This row has {row.Cells.Length} cells and the header {Header.Length}. Put cells that hold '{Sheet.Separator}' in quotes, or name the 'separator'."
            );
        }

        return rows.Count > 0 ? rows : throw new InputException(HeaderAt, "There is no data below this header.");
    }
}
