using System.Text.RegularExpressions;
using IesActors.Input.Tables;
using IesActors.Input.Time;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Inspection;

/// <summary>Proposes the columns of a table's time.</summary>
internal sealed partial class TimeGuess
{
    private readonly ColumnSamples _samples;

    /// <param name="values">The columns that are known to hold the values.</param>
    public TimeGuess(ColumnSamples samples, HashSet<int> values)
    {
        _samples = samples;
        var free = samples.Columns.Where(i => !values.Contains(i)).ToList();
        var stamps = free.FindAll(IsOfStamps);
        var named = free.FindAll(IsNamedPart);
        Columns = stamps.Count > 0 ? Stamps(stamps) : DateParts(named) ?? Counted(free) ?? Unreadable(free);
        if (Columns is [var date, ..] && date.Part != TimePart.Unix)
        {
            var others = free.Except(stamps)
                .Except(Columns.Select(column => column.Index))
                .Where(i => !samples.IsOfPublication(i));
            var datesRepeat = DatesRepeat();
            var guess = new ClockGuess(samples, [.. others], datesRepeat);
            List<TimeColumn> clock =
                !HasTimes(date.Index) ? guess.Columns()
                : datesRepeat ? [.. guess.PartOfHour(date.Index)]
                : [];
            Columns = clock.Count == 0 ? Columns : [.. Columns.Where(column => column.Part != TimePart.End), .. clock];
        }

        OtherStamps = [.. stamps.Except(Columns.Select(column => column.Index)).Select(Name)];
        var intervals = DayColumns.Of(samples.Table.Header);
        HasDayRows =
            Columns.Count > 0
            && intervals is [var interval, ..]
            && (interval.Period is null || intervals.Count >= DayColumns.FewestNumbered)
            && !Columns.Exists(column =>
                column.Part is TimePart.Time or TimePart.Hour or TimePart.Period || HasTimes(column.Index)
            );
        NotValues =
        [
            .. stamps,
            .. named,
            .. Columns.Select(column => column.Index),
            .. HasDayRows ? intervals.Select(column => column.Index) : [],
        ];
    }

    public List<TimeColumn> Columns { get; }

    /// <summary>The names of the columns of stamps that were not chosen.</summary>
    public List<string> OtherStamps { get; }

    public bool HasDayRows { get; }

    public HashSet<int> NotValues { get; }

    private static DateTime? LocalOf(string cell) =>
        (Stamp.Parse(cell) ?? Stamp.ParseRange(cell)?.Start) is { } stamp
            ? stamp.Local(DateOrder.DayFirst) ?? stamp.Local(DateOrder.MonthFirst)
            : null;

    private string Name(int column) => _samples.Table.Header[column];

    // A number of eight digits is a date only if nearly all are.
    private bool IsOfStamps(int column) =>
        _samples.Mostly(column, HeaderGuess.IsStamp, share: NumberColumn.IsNumber(_samples.First(column)) ? 0.9 : 0.4);

    private bool IsNamedPart(int column) =>
        TimeColumns.PartNamed(Name(column)) is { } part
        && (
            ClockNumber.Parse(_samples.First(column)) is not null
            || (part == TimePart.Month && StampScanner.Month(_samples.First(column)) > 0)
        );

    private bool HasTimes(int column) =>
        _samples
            .Cells(column)
            .Any(cell =>
                (Stamp.Parse(cell) ?? Stamp.ParseRange(cell)?.Start)?.Time > TimeSpan.Zero
                || (TimeColumns.CountIn(cell) == TimePart.Serial && cell.AsSpan().ContainsAny('.', ','))
            );

    private bool DatesRepeat() =>
        _samples.Rows.DistinctBy(row => string.Join('\0', Columns.Select(column => row[column.Index]))).Count()
        < 0.75 * _samples.Rows.Count;

    // The time of the data comes before that of its publication, stamps that fix their own zone first, and a start before an end.
    private List<TimeColumn> Stamps(List<int> stamps)
    {
        var start = stamps
            .OrderBy(_samples.IsOfPublication)
            .ThenByDescending(i =>
                _samples.Mostly(i, cell => LocalOf(cell)?.Ticks % (5 * TimeSpan.TicksPerMinute) == 0)
            )
            .ThenByDescending(_samples.Varies)
            .ThenByDescending(HasTimes)
            .ThenByDescending(i =>
                Stamp.Parse(_samples.First(i))?.Offset is not null || StatedZone.In(Name(i))?.Name == "UTC"
            )
            .ThenBy(i =>
                TimeColumns.SideNamed(Name(i)) switch
                {
                    StampSide.Start => 0,
                    null => 1,
                    _ => 2,
                }
            )
            .First();

        // Days and months vary in length, so their ends are worth reading.
        var ends = stamps.Where(end =>
            TimeColumns.SideNamed(Name(start)) == StampSide.Start
            && TimeColumns.SideNamed(Name(end)) == StampSide.End
            && StatedZone.In(Name(end)) == StatedZone.In(Name(start))
            && _samples.Varies(end)
            && LocalOf(_samples.First(end)) - LocalOf(_samples.First(start)) >= TimeSpan.FromHours(23)
        );
        return [new(start, TimePart.Date), .. ends.Take(1).Select(end => new TimeColumn(end, TimePart.End))];
    }

    private List<TimeColumn>? DateParts(List<int> named)
    {
        var parts = named
            .ConvertAll(i => new TimeColumn(i, TimeColumns.PartNamed(Name(i))!.Value))
            .DistinctBy(column => column.Part)
            .ToList();
        bool Has(TimePart part) => parts.Exists(column => column.Part == part);
        return Has(TimePart.Year) && Has(TimePart.Doy) && !Has(TimePart.Day)
                ? parts.FindAll(column => column.Part is TimePart.Year or TimePart.Doy)
            : Has(TimePart.Month)
                ? parts.FindAll(column => column.Part is TimePart.Year or TimePart.Month or TimePart.Day)
            : null;
    }

    private List<TimeColumn>? Counted(List<int> free) =>
        free.Where(i => TimeName().IsMatch(Name(i)) && TimeColumns.CountIn(_samples.First(i)) is not null).ToList()
            is [var column, ..]
            ? [new(column, TimeColumns.CountIn(_samples.First(column))!.Value, IsEvident: false)]
            : null;

    // What looks like a date but cannot be read is still time, so that the error names its row.
    private List<TimeColumn> Unreadable(List<int> free)
    {
        bool IsDateLike(int column, string cell) =>
            DateLike().IsMatch(cell)
                ? TimeName().IsMatch(Name(column)) || cell.Contains(':')
                : TimeName().IsMatch(Name(column))
                    && cell.Count(char.IsAsciiDigit) >= 4
                    && !NumberColumn.IsNumber(cell);
        return
        [
            .. free.Where(i =>
                    !_samples.IsOfPublication(i)
                    && _samples.Mostly(i, cell =>
                        IsDateLike(i, cell) && Stamp.ParseTime(cell) is null && Stamp.ParseTimeRange(cell) is null
                    )
                )
                .Take(1)
                .Select(i => new TimeColumn(i, TimePart.Date)),
        ];
    }

    [GeneratedRegex(
        "time|date|datum|zeit|fecha|stamp|period|month|week|day|unix|epoch|^t$|^ts$|^dt$|^data$|^mtu",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeName();

    [GeneratedRegex("[0-9]+[^0-9]+[0-9]+[^0-9]+[0-9]+[^0-9]+[0-9]")]
    private static partial Regex DateLike();
}
