using IesActors.Input.Sheets;
using IesActors.Input.Tables;
using IesActors.Input.Time;
using IesActors.Input.Units;

namespace IesActors.Input.TimeSeries;

/// <summary>The rows of one file that a series uses, with their times. In a table of days, a row has several.</summary>
internal sealed class SeriesRows
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly SeriesEntry _entry;
    private readonly List<DayColumn> _intervals = [];

    public SeriesRows(SeriesEntry entry, Table table)
    {
        _entry = entry;
        Table = table;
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

        Rows = DatedRows.Among(
            Rows,
            [.. timeColumns.OrderByDescending(time => time.Part == TimePart.Date).Select(time => time.Index)]
        );
        var cells = new TimeCells(
            table,
            TimeColumns.Assign(
                timeColumns.Select(time => (time.Index, table.Header[time.Index], time.Part, Rows[0][time.Index]))
            )
                ?? throw entry.Fault(
                    "time",
                    "These columns make no time together. Name them by their parts, as in {date: Day, hour: HE}, {date: Day, period: SP} or {year: Y, month: M, day: D, hour: H}."
                )
        );
        var reader = new RowTimes(cells);
        var statedSide = StatedSide(cells.ClockName);
        HasYear = reader.HasYear;
        Times = new DayNumbers(cells, Rows, statedSide, Interval).Place([.. Rows.Select(reader.Read)]);
        if (cells.Has(TimePart.Time) || cells.Has(TimePart.Hour))
        {
            Times = OperatingDays.OnCalendar(Times);
        }

        if (entry.Zone is null && table.Sheet.Zone is null)
        {
            FindZone([cells.ClockName, .. timeColumns.Select(time => table.Header[time.Index])]);
        }

        if (entry.DayRows)
        {
            _intervals = IntervalsOfDay();
            Times = [.. Times.SelectMany(day => _intervals.Select(interval => interval.On(day)))];
        }
        else if (statedSide != StampSide.Start)
        {
            Times = DayEnds.Restored(Times);
        }

        Side = entry.Has("stamp")
            ? entry.Stamp
            : ShownSide(statedSide, isOneColumn: timeColumns.Count == 1 && !entry.DayRows);
        if (Side != StampSide.End && !entry.DayRows)
        {
            RowStatements.AddEnds(table, Rows, Times);
        }
    }

    public Table Table { get; }

    public List<Row> Rows { get; }

    /// <summary>The columns to add up. A table of days has none.</summary>
    public int[] Columns { get; }

    public RowTime[] Times { get; } = [];

    public bool HasYear { get; } = true;

    /// <summary>Which end of its interval a stamp marks, if the case or the file tells.</summary>
    public StampSide? Side { get; }

    /// <summary>The zone that the file states, if the case gives none.</summary>
    public StatedZone? Zone { get; private set; }

    /// <summary>The length of a row, if the case or the file states it.</summary>
    public TimeSpan? Interval => _entry.Interval is { } hours ? TimeSpan.FromHours(hours) : Table.Preamble.Interval;

    /// <summary>Nothing rules out that its stamps follow summer time.</summary>
    public bool MayBeLocalTime =>
        _entry.Zone is null
        && Table.Sheet.Zone is null
        && Times[0].Start.Offset is null
        && Zone is null or { Doubt: not null };

    /// <summary>What was read in a way that may not be meant. Reading the values adds to it.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>The stamps mark instants, and the case has not placed them itself by 'stamp' or by a part of an hour in 'shift'.</summary>
    public bool MarksInstants => Table.Sheet.StampsAreInstants && !_entry.Has("stamp") && _entry.Shift % 1 == 0;

    /// <summary>Each row is an instant at half past, which stands for the hour round it.</summary>
    public bool MarksMiddleOfHours => MarksInstants && Array.TrueForAll(Times, time => time.Start.Time.Minutes == 30);

    public Location Where(int time) => new(Table.Sheet.Name, Times[time].Line);

    /// <summary>Of the n-th of the columns, or of all intervals. NaN is a blank.</summary>
    public double[] Values(int n)
    {
        var values = _entry.DayRows ? ValuesOfDays() : Numbers(Columns[n]);
        if (!_entry.Has("missing") && Sentinels.SuspectAmong(values) is { } mark)
        {
            Doubts.Add(
                $"{mark} is read as a value, but looks like a mark for a missing one. Give 'missing: [{mark}]', or 'missing: []' if it is a value."
            );
        }

        if (
            !_entry.DayRows
            && !_entry.Has("scale")
            && Table.UnitOf(Columns[n]) is { } unit
            && UnitSuffix.Conflict(unit, _entry.Unit)
        )
        {
            Doubts.Add(
                $"The file gives {Spelling.Quote(Table.Header[Columns[n]])} in {unit}, but it is read in {_entry.Unit}. Correct 'unit', or give 'scale: 1' if the file is wrong."
            );
        }

        return values;
    }

    public double[] Numbers(int column)
    {
        var values = NumberColumn.Read(Table, Rows, column, _entry.Decimal, _entry.Unit);
        double[] missing = [.. _entry.Missing, .. Table.Preamble.Missing];
        return missing.Length == 0
            ? values
            : Array.ConvertAll(values, value => missing.Contains(value) ? double.NaN : value);
    }

    private double[] ValuesOfDays()
    {
        var byInterval = _intervals.ConvertAll(interval => Numbers(interval.Index));
        return
        [
            .. Enumerable.Range(0, Times.Length).Select(i => byInterval[i % byInterval.Count][i / byInterval.Count]),
        ];
    }

    private List<DayColumn> IntervalsOfDay() =>
        DayColumns.Of(Table.Header) is [_, ..] found
            ? found
            : throw new InputException(
                Table.HeaderAt,
                "For 'day_rows', the intervals must be named in rising order: by times (00:30), ranges (00:00-00:30) or numbers (1, H1)."
            );

    private StampSide? StatedSide(string clockName) =>
        _entry.Has("stamp") ? _entry.Stamp
        : Table.Sheet.StampsEnd ? StampSide.End
        : (_entry.DayRows ? null : TimeColumns.SideNamed(clockName))
            ?? (Table.Preamble.StampsEnd ? StampSide.End : null);

    // Times that reach 24:00 end their intervals. A date without a time is the day itself, whatever its column is called.
    private StampSide? ShownSide(StampSide? stated, bool isOneColumn)
    {
        if (!Array.Exists(Times, time => time.Start.Time == Day))
        {
            return Array.Exists(Times, time => time.Start.Time > TimeSpan.Zero) ? stated : null;
        }

        if (stated is null && isOneColumn && Array.Exists(Times, time => time.Start.Time == TimeSpan.Zero))
        {
            Doubts.Add(
                "Stamps run from 00:00 to 24:00, and are read as the starts of their intervals. Give 'stamp: end', or 'stamp: start' if that is meant."
            );
            return null;
        }

        return StampSide.End;
    }

    private void FindZone(string[] timeNames)
    {
        Zone = timeNames.Select(StatedZone.In).FirstOrDefault(zone => zone is not null);
        if (Zone is null)
        {
            RowStatements.AddOffsets(Table, Rows, Times);
        }

        Zone = Times[0].Start.Offset is null
            ? Zone ?? RowStatements.Place(Table, Rows[0]) ?? Table.Preamble.ZoneOf(timeNames[0])
            : null;
        if (Zone?.Doubt is { } doubt)
        {
            Doubts.Add(doubt);
        }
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
