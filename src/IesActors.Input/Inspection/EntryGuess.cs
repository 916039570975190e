using IesActors.Input.Documents;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Inspection;

/// <summary>Proposes the keys of a series from a table alone. Keys that the user gives stand.</summary>
internal sealed class EntryGuess
{
    public const string UnknownUnit = "UNIT";

    private readonly Table _table;

    public EntryGuess(Table table, MapNode given, bool isOnlySheet)
    {
        (_table, Keys, Time) = (table, given, new TimeGuess(table));
        NumberColumns =
        [
            .. Enumerable
                .Range(0, table.Header.Length)
                .Where(i => !Time.NotValues.Contains(i) && table.Header[i].Length > 0 && IsOfNumbers(i)),
        ];
        Propose("sheet", isOnlySheet ? null : table.Sheet.Tab);
        Propose("header_rows", table.HeaderRows > 1 ? $"{table.HeaderRows}" : null);
        if (Time.Columns.Count == 0 && given["time"] is null && ProposeCurve())
        {
            IsCurve = true;
            return;
        }

        Propose("day_rows", Time.HasDayRows && given["column"] is null ? "true" : null);
        var named = (given["column"] as ScalarNode)?.Text;
        var column =
            named is not null && table.Has(named) ? table.Column(named, given.Where)
            : given["column"] is not null || Time.HasDayRows || NumberColumns.Count == 0 ? -1
            : NumberColumns.OrderByDescending(i => ColumnFigures.UnitIn(table.Header[i]) is not null).First();
        Propose("column", column < 0 ? null : table.Header[column]);
        var conditions = Time.Columns.Count > 0 && given["where"] is null ? Conditions() : [];
        var statedUnit =
            table.Has("unit")
            && conditions
                .Aggregate(table.Rows.AsEnumerable(), (rows, condition) =>
                    rows.Where(row => row[condition.Column] == condition.Value)
                )
                .First()
                is var row
            && given["where"] is null
                ? ColumnFigures.UnitIn($"[{row[table.Column("unit", given.Where)]}]")
                : null;
        Propose("unit", (column < 0 ? null : ColumnFigures.UnitIn(table.Header[column])) ?? statedUnit ?? UnknownUnit);
        ProposeTime();
        if (conditions.Count > 0)
        {
            Keys = Keys.With(
                "where",
                new MapNode(
                    Keys.Where,
                    [
                        .. conditions.Select(condition => new MapEntry(
                            table.Header[condition.Column],
                            Keys.Where,
                            Text(condition.Value)
                        )),
                    ]
                )
            );
        }
    }

    public MapNode Keys { get; private set; }

    public TimeGuess Time { get; }

    public List<int> NumberColumns { get; }

    /// <summary>The keys are those of a turbine's power curve.</summary>
    public bool IsCurve { get; }

    public List<string> Notes { get; } = [];

    public void Propose(string key, string? value) =>
        Keys = value is null || Keys[key] is not null ? Keys : Keys.With(key, Text(value));

    private ScalarNode Text(string text) => new(Keys.Where, text);

    private bool IsOfNumbers(int column) =>
        _table.Rows.Select(row => row[column]).Where(cell => !NumberColumn.IsBlank(cell)).Take(200).ToList()
            is [_, ..] cells
        && 2 * cells.Count(NumberColumn.IsNumber) > cells.Count;

    private bool ProposeCurve()
    {
        string? Containing(string word) =>
            NumberColumns
                .Select(i => _table.Header[i])
                .FirstOrDefault(name => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        var (speed, power) = (Containing("speed"), Containing("power"));
        var isLong = speed is not null && power is not null && _table.Rows.Count < 1000;
        if (!isLong && !(Table.IsName(_table.Header[0]) && _table.Header.Count(NumberColumn.IsNumber) > 10))
        {
            return false;
        }

        Propose("speed_column", speed);
        Propose("power_column", power);
        Propose("unit", (isLong ? ColumnFigures.UnitIn(power!) : null) ?? UnknownUnit);
        Keys =
            isLong || Keys["where"] is not null
                ? Keys
                : Keys.With(
                    "where",
                    new MapNode(Keys.Where, [new(_table.Header[0], Keys.Where, Text(_table.Rows[0][0]))])
                );
        return true;
    }

    private void ProposeTime()
    {
        if (Time.Columns.Count == 0 || Keys["time"] is not null)
        {
            return;
        }

        var names = Time.Columns.ConvertAll<Node>(i => Text(_table.Header[i]));
        Keys = Keys.With(
            "time",
            Time.Count is { } count ? new MapNode(Keys.Where, [new(count, Keys.Where, names[0])])
                : names is [var only] ? only
                : new ListNode(Keys.Where, names)
        );
        Propose("stamp", Time.NamesTheEnd && !Time.HasDayRows ? "end" : null);
        Propose("zone", Time.Zone);
    }

    // In a long table, the columns that tell rows of one time apart, each with its first value.
    private List<(int Column, string Value)> Conditions()
    {
        var (rows, conditions) = (_table.Rows, new List<(int, string)>());
        int Repeats(IEnumerable<Row> among) =>
            among.CountBy(row => string.Join('\0', Time.Columns.Select(i => row[i]))).Sum(count => count.Value - 1);
        var labels = Enumerable
            .Range(0, _table.Header.Length)
            .Where(i =>
                !Time.NotValues.Contains(i)
                && _table.Header[i].Length > 0
                && (!NumberColumns.Contains(i) || long.TryParse(rows[0][i], out _))
            )
            .ToList();

        // An hour a year is repeated when the clocks go back.
        while (Repeats(rows) > rows.Count / 4)
        {
            var (top, times) = (rows[0], rows.Count - Repeats(rows));
            var splits = labels
                .Select(i => (Column: i, Rows: rows.FindAll(row => row[i] == top[i])))
                .Where(split => split.Rows.Count < rows.Count && 2 * split.Rows.Count >= times)
                .ToList();
            if (splits.Count == 0)
            {
                break;
            }

            var (column, kept) = splits.MinBy(split => Repeats(split.Rows));
            Notes.Add(
                $"Each time has several rows. 'where' chooses among the values of {_table.Header[column]}: {string.Join(", ", rows.Select(row => row[column]).Distinct().Take(12))}."
            );
            conditions.Add((column, top[column]));
            rows = kept;
        }

        return conditions;
    }
}
