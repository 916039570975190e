using IesActors.Input.Files;
using IesActors.Input.Sheets;
using IesActors.Input.Time;
using IesActors.Input.Units;

namespace IesActors.Input.Tables;

/// <summary>The header and data rows of a sheet, without titles above, a row of units, blank rows between, or totals and notes below.</summary>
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

    /// <summary>What the lines above the header say of the data.</summary>
    public Preamble Preamble => field ??= new(Sheet.Rows.GetRange(0, first));

    /// <summary>A sentence for an error about a name, if the code page may be its cause.</summary>
    public string EncodingAdvice =>
        Sheet.IsEncodingGuessed && Sheet.Rows.Take(200).SelectMany(row => row.Cells).Any(TextDecoder.LooksGarbled)
            ? " The file's text looks garbled: save it as UTF-8, or name its 'encoding', as in windows-1251."
            : "";

    /// <summary>The rows of a table of numbers.</summary>
    public List<Row> Rows => field ??= Checked(NumberRows());

    /// <summary>The rows of a list of things, which need hold no number.</summary>
    public List<Row> Entries => field ??= Checked([.. Below().Where(row => !row.IsBlank)]);

    /// <summary>The decimal mark, if the cells of all columns show one and only one.</summary>
    public Lazy<DecimalMark?> Mark => field ??= new(() => NumberColumn.MarkOf(Below()));

    private Row? UnitsRow =>
        first + HeaderRows < Sheet.Rows.Count && IsOfUnits(Sheet.Rows[first + HeaderRows])
            ? Sheet.Rows[first + HeaderRows]
            : null;

    public static bool IsName(string cell) => cell.Length > 0 && !StartsLikeNumber(cell);

    public static bool StartsLikeNumber(string cell) => cell is [(>= '0' and <= '9') or '-' or '+' or '.' or '−', ..];

    public static bool IsTotal(Row row) =>
        Array.Find(row.Cells, cell => cell.Length > 0) is { } label && IsSummary(label);

    /// <summary>The cell labels a row that sums up others.</summary>
    public static bool IsSummary(string cell) =>
        IsName(cell)
        && cell.TrimEnd(':').ToUpperInvariant()
            is "TOTAL"
                or "TOTALS"
                or "SUBTOTAL"
                or "GRAND TOTAL"
                or "SUM"
                or "SUMME"
                or "AVERAGE"
                or "MEAN";

    /// <summary>The row has one cell alone, as the heading of a section has.</summary>
    public static bool IsLone(Row row) =>
        Array.FindIndex(row.Cells, cell => cell.Length > 0) is >= 0 and var first
        && Array.FindIndex(row.Cells, first + 1, cell => cell.Length > 0) < 0;

    /// <summary>Its first cell is blank or names the row, since in a list a row such as "a,S,N" may well be an entry.</summary>
    public static bool IsOfUnits(Row row) =>
        row.Cells.Length > 1
        && row[0].ToUpperInvariant() is "" or "-" or "[-]" or "TS" or "UNIT" or "UNITS"
        && row.Cells.Skip(1).All(cell => cell == "-" || !StartsLikeNumber(cell))
        && row.Cells.Skip(1).Any(cell => UnitSuffix.IsUnit(UnitIn(cell)));

    /// <summary>The unit that the file gives a column: in brackets, or in the row below the header.</summary>
    public string? UnitOf(int column) =>
        ColumnName.Split(Header[column]).Unit is { Length: > 1 } unit ? UnitSuffix.Respelled(unit) : UnitBelow(column);

    /// <summary>The unit that the row below the header gives a column, if there is such a row.</summary>
    public string? UnitBelow(int column) =>
        UnitsRow is { } row && UnitIn(row[column]) is var unit && UnitSuffix.IsUnit(unit) ? unit : null;

    public Location Where(Row row) => new(Sheet.Name, row.Line);

    public bool Has(string name) => Matches(name).Count > 0;

    /// <summary>The unit in brackets may be left out of the name, as long as that leaves one column.</summary>
    public int Column(string name, Location askedAt) =>
        Matches(name) switch
        {
            [var only] => only,
            [] => throw new InputException(
                askedAt,
                $"{Sheet.Name} has no column {Spelling.Quote(name)}. {Spelling.Suggest(name, Header.Where(cell => cell.Length > 0).Take(500))}{EncodingAdvice}"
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

    private static string UnitIn(string cell) =>
        UnitSuffix.Respelled(cell is ['[' or '(', .. var inside, ']' or ')'] ? inside : cell);

    private List<int> Matches(string name)
    {
        var plain = ColumnName.Plain(name);
        return _byName[plain].Where(i => Header[i] == name).ToList() is [_, ..] exact
            ? exact
            : [.. _byName.Contains(plain) ? _byName[plain] : _byStem[plain]];
    }

    private IEnumerable<Row> Below() =>
        Sheet
            .Rows.Skip(first + HeaderRows + (UnitsRow is null ? 0 : 1))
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

        // Loggers write further rows of words below the names, such as "Avg" and "Max".
        while (
            rows is [var words, _, ..]
            && UnitsRow is not null
            && !words.Cells.Any(StartsLikeNumber)
            && words.Cells.Any(cell => !NumberColumn.IsBlank(cell))
        )
        {
            rows.RemoveAt(0);
        }

        return
            rows is [var top, var next, ..]
            && (IsName(top[0]) || !top.Cells.Any(StartsLikeNumber))
            && StartsLikeNumber(next[0])
            && Header.Length > 1
            && !IsLone(top)
            && !NumberColumn.IsBlank(top[0], orEmpty: false)
            && !NumberColumn.IsNumber(top[0])
            && top.Cells.Any(cell => !NumberColumn.IsBlank(cell))
            ? throw new InputException(
                Where(top),
                $"This looks like a further header row. Give 'header_rows: {HeaderRows + 1}', and name each column by all its rows with a space between. If it is data, correct its first cell."
            )
            : rows;
    }

    private List<Row> Checked(List<Row> rows)
    {
        bool IsTooWide(Row row) =>
            Sheet.Separator is not null && row.Cells.Skip(Header.Length).Any(cell => cell.Length > 0);
        if (rows.FindIndex(IsTooWide) is >= 0 and var at)
        {
            var advice =
                DayColumns.Of(rows[at].Cells).Count >= DayColumns.FewestNumbered
                    ? $"Line {HeaderAt.Line} seems to be a title, with the intervals of a day running across below it. That is read only if each row "
                        + "starts with its date and this row with a name for it, such as Date. Add these, and give 'day_rows: true'."
                : rows.TrueForAll(IsTooWide)
                    ? $"All rows are wider than it. If line {HeaderAt.Line} is a title, add a row below it that names the columns. If cells hold '{Sheet.Separator}', put them in quotes."
                : $"Put cells that hold '{Sheet.Separator}' in quotes, or name the 'separator'.";
            throw new InputException(
                Where(rows[at]),
                $"This row has {rows[at].Cells.Length} cells and the header {Header.Length}. {advice}"
            );
        }

        return rows.Count > 0 ? rows : throw new InputException(HeaderAt, "There is no data below this header.");
    }
}
