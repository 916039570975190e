using IesActors.Input.Documents;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.Time;

namespace IesActors.Input.Inspection;

/// <summary>Proposes the keys of a series from a table alone. Keys that the user gives stand.</summary>
internal sealed class EntryGuess
{
    public const string UnknownUnit = "UNIT";

    private readonly Table _table;
    private readonly ColumnSamples _samples;

    public EntryGuess(Table table, MapNode given, bool isOnlySheet)
    {
        _table = table;
        _samples = new ColumnSamples(table);
        Keys = given;
        var values = given["column"] switch
        {
            ListNode list => ColumnsNamed(list.Items),
            { } name => ColumnsNamed([name]),
            null => [],
        };
        Time = new TimeGuess(_samples, [.. values]);
        var timeColumns = given["time"] is { } time
            ? ColumnsNamed((TimeColumns.Read(time) ?? []).Select(column => Text(column.Column)))
            : Time.Columns.ConvertAll(column => column.Index);
        NumberColumns = [.. _samples.Columns.Except(Time.NotValues).Except(timeColumns).Where(IsOfNumbers)];
        Propose("sheet", isOnlySheet ? null : table.Sheet.Tab);
        Propose("header_rows", table.HeaderRows > 1 ? $"{table.HeaderRows}" : null);
        if (Time.Columns.Count == 0 && given["time"] is null && ProposeCurve())
        {
            IsCurve = true;
            return;
        }

        if (timeColumns.Count == 0 && given["column"] is null && HasHoursAcross())
        {
            throw new InputException(
                table.HeaderAt,
                "The intervals of a day seem to run across, but no column holds the date. Add one, and give 'day_rows: true'. If these columns are something else, name one with --column."
            );
        }

        Propose("day_rows", Time.HasDayRows && given["column"] is null ? "true" : null);
        var conditions = timeColumns.Count > 0 && given["where"] is null ? Conditions(timeColumns, values) : [];
        if (given["column"] is null && !Time.HasDayRows)
        {
            values =
            [
                .. NumberColumns
                    .Except(conditions.Select(condition => condition.Column))
                    .OrderByDescending(i => UnitOf(i) is not null)
                    .ThenBy(_samples.IsOfIdentities)
                    .Take(1),
            ];
            Propose("column", values is [var chosen] ? table.Header[chosen] : null);
        }

        var unit = values is [var only] ? UnitOf(only) : null;
        Propose("unit", unit ?? (given["where"] is null ? UnitInRows(conditions) : null) ?? UnknownUnit);
        ProposeTime();
        if (conditions.Count > 0)
        {
            Propose(
                "where",
                MapNode.Of(
                    Keys.Where,
                    conditions.Select(condition => (table.Header[condition.Column], (string?)condition.Value))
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

    /// <summary>A column of times of day, in a table without dates.</summary>
    public string? UndatedClock =>
        _samples
            .Columns.Where(i =>
                _samples.Mostly(i, cell => Stamp.ParseTime(cell) is not null || Stamp.ParseTimeRange(cell) is not null)
            )
            .Select(i => _table.Header[i])
            .FirstOrDefault();

    public void Propose(string key, string? value) => Propose(key, value is null ? null : Text(value));

    /// <summary>The filter stays last, since it may be long.</summary>
    public void Propose(string key, Node? value)
    {
        if (value is not null && Keys[key] is null)
        {
            var filter = Keys["where"];
            Keys = Keys.Without("where").With(key, value);
            Keys = filter is null ? Keys : Keys.With("where", filter);
        }
    }

    private bool HasHoursAcross() => DayColumns.Of(_table.Header).Count is 24 or 25 or 48 or 50 or 96 or 100;

    private ScalarNode Text(string text) => new(Keys.Where, text);

    private List<int> ColumnsNamed(IEnumerable<Node> names) =>
        [
            .. names
                .OfType<ScalarNode>()
                .Where(name => _table.Has(name.Text))
                .Select(name => _table.Column(name.Text, name.Where)),
        ];

    private string? UnitOf(int column) => ColumnFigures.UnitIn(_table.Header[column]) ?? _table.UnitBelow(column);

    private string? UnitInRows(List<(int Column, string Value)> conditions) =>
        _table.Has("unit") && _table.Matching(conditions).Where(row => !Table.IsLone(row)).ToList() is [var row, ..]
            ? ColumnFigures.UnitIn($"[{row[_table.Column("unit", Keys.Where)]}]")
            : null;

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
        if (Keys["time"] is null && Time.OtherStamps.Count > 0)
        {
            Notes.Add(
                $"Stamps also stand in {string.Join(", ", Time.OtherStamps.Take(12))}. --set time=NAME chooses another column."
            );
        }

        var names = Time.Columns.ConvertAll<Node>(column => Text(_table.Header[column.Index]));
        if (!Time.Columns.TrueForAll(column => column.IsEvident))
        {
            Propose(
                "time",
                MapNode.Of(
                    Keys.Where,
                    Time.Columns.Select(column =>
                        (column.Part.ToString().ToLowerInvariant(), (string?)_table.Header[column.Index])
                    )
                )
            );
        }
        else if (names.Count > 0)
        {
            Propose("time", names is [var only] ? only : new ListNode(Keys.Where, names));
        }
    }

    // In a long table, the columns that tell rows of one time apart, each with its first value. Time and values are never among them.
    private List<(int Column, string Value)> Conditions(List<int> timeColumns, List<int> values)
    {
        var rows = DatedRows.Among(_table.Rows, [.. timeColumns]);
        var conditions = new List<(int Column, string Value)>();
        int Repeats(IEnumerable<Row> among) =>
            among.CountBy(row => string.Join('\0', timeColumns.Select(i => row[i]))).Sum(count => count.Value - 1);

        // Whole numbers are labels only if they come again at other times, or by their name.
        var hasSeveralTimes = rows.Count - Repeats(rows) > 1;
        var labels = _samples
            .Columns.Except([.. Time.NotValues, .. timeColumns, .. values])
            .Where(i =>
                !NumberColumns.Contains(i)
                || (
                    NumberColumns.Count > 1
                    && long.TryParse(rows[0][i], out _)
                    && (hasSeveralTimes || _samples.IsOfIdentities(i))
                )
            )
            .OrderBy(NumberColumns.Contains)
            .ThenByDescending(_samples.IsOfIdentities)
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
            var choices = rows.Select(row => row[column]).Distinct().ToList();
            Notes.Add(
                $"Each time has several rows. 'where' chooses among the values of {_table.Header[column]}: {string.Join(", ", choices.Take(12))}{(choices.Count > 12 ? $" and {choices.Count - 12} more" : "")}."
            );
            conditions.Add((column, top[column]));
            labels.RemoveAll(i =>
                NumberColumns.Contains(i)
                && NumberColumns.Except(conditions.Select(condition => condition.Column)).Count() == 1
            );
            rows = kept;
        }

        return conditions;
    }
}
