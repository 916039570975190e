using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.Time;

namespace IesActors.Input.TimeSeries;

/// <summary>The rows of one file that a series uses, with their times. In a table of days, a row has several.</summary>
internal sealed class SeriesRows
{
    private readonly SeriesEntry _entry;
    private readonly List<DayColumn> _intervals = [];

    public SeriesRows(SeriesEntry entry, Table table)
    {
        (_entry, Table) = (entry, table);
        var timeColumns = entry.TimeColumns.ConvertAll(time =>
            (Index: table.Column(time.Column, entry.Where("time")), time.Part)
        );
        var conditions = entry.ConditionsIn(table);
        var taken = timeColumns
            .Select(time => time.Index)
            .Concat(conditions.Select(condition => condition.Column))
            .ToHashSet();
        Columns = [.. (entry.Column ?? []).SelectMany(name => ColumnsNamed(name, taken))];
        Rows = table.Matching(conditions);
        if (Columns.Distinct().Count() < Columns.Length)
        {
            throw entry.Fault("column", "A column is named twice, and would count twice. Remove one.");
        }

        if (timeColumns.Count == 0 || Rows.Count == 0)
        {
            return;
        }

        var times = new RowTimes(
            table,
            TimeColumns.Assign(
                timeColumns.Select(time => (time.Index, table.Header[time.Index], time.Part, Rows[0][time.Index]))
            )
                ?? throw entry.Fault(
                    "time",
                    "These columns make no time together. Name them by their parts, as in {date: Day, period: SP} or {year: Y, month: M, day: D, hour: H}."
                )
        );
        Rows = times.WithoutNotes(Rows);
        (Times, HasYear) = (times.Read(Rows), times.HasYear);
        if (entry.DayRows)
        {
            _intervals = DayColumns.Of(table.Header) is [_, ..] found
                ? found
                : throw new InputException(
                    table.HeaderAt,
                    "For 'day_rows', the intervals must be named in rising order: by times (00:30), ranges (00:00-00:30) or numbers (1, H1)."
                );
            Times = [.. Times.SelectMany(day => _intervals.Select(interval => interval.On(day)))];
        }

        EndsAtMidnight =
            (entry.DayRows || !times.IsPlain) && Array.Exists(Times, time => time.Start.Time == TimeSpan.FromDays(1));
    }

    public Table Table { get; }

    public List<Row> Rows { get; }

    /// <summary>The columns to add up. A table of days has none.</summary>
    public int[] Columns { get; }

    public RowTime[] Times { get; } = [];

    public bool HasYear { get; } = true;

    /// <summary>Its times of day reach 24:00, so they mark ends.</summary>
    public bool EndsAtMidnight { get; }

    public Location Where(int time) => new(Table.Sheet.Name, Times[time].Line);

    /// <summary>Of the n-th of the columns, or of all intervals. NaN is a blank.</summary>
    public double[] Values(int n)
    {
        if (!_entry.DayRows)
        {
            return Numbers(Columns[n]);
        }

        var byInterval = _intervals.ConvertAll(interval => Numbers(interval.Index));
        return
        [
            .. Enumerable.Range(0, Times.Length).Select(i => byInterval[i % byInterval.Count][i / byInterval.Count]),
        ];
    }

    public double[] Numbers(int column)
    {
        var values = NumberColumn.Read(Table, Rows, column, _entry.Decimal, inPercent: _entry.Unit == "%");
        return _entry.Missing.Length == 0
            ? values
            : Array.ConvertAll(values, value => _entry.Missing.Contains(value) ? double.NaN : value);
    }

    // The order of names makes a sum the same in every file.
    private List<int> ColumnsNamed(string name, HashSet<int> taken) =>
        name.Contains('*')
        && !Table.Has(name)
        && Table
            .Header.Index()
            .Where(column => !taken.Contains(column.Index) && ColumnName.Fits(name, column.Item))
            .OrderBy(column => ColumnName.Plain(column.Item), StringComparer.Ordinal)
            .ToList()
            is [_, ..] matches
            ? matches.ConvertAll(column => column.Index)
            : [Table.Column(name, _entry.Where("column"))];
}
