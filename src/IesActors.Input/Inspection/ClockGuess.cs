using System.Text.RegularExpressions;
using IesActors.Input.Tables;
using IesActors.Input.Time;

namespace IesActors.Input.Inspection;

/// <summary>A column of time, with its part unless its name or its cells show that.</summary>
internal readonly record struct TimeColumn(int Index, TimePart Part, bool IsEvident = true);

/// <summary>Finds the columns that place a row within its day.</summary>
/// <param name="candidates">The columns that are neither the date nor the values.</param>
/// <param name="datesRepeat">Days have several rows.</param>
internal sealed partial class ClockGuess(ColumnSamples samples, List<int> candidates, bool datesRepeat)
{
    public List<TimeColumn> Columns()
    {
        var times = candidates
            .Where(IsOfTimes)
            .OrderByDescending(samples.Varies)
            .ThenBy(i => TimeColumns.SideNamed(Name(i)) == TimeSeries.StampSide.End)
            .ToList();
        if (times is [var time, ..] && samples.Varies(time))
        {
            return [new(time, TimePart.Time), .. PartOfHour(time)];
        }

        var counters = candidates
            .Select(Counter)
            .OfType<TimeColumn>()
            .OrderByDescending(counter => counter.IsEvident)
            .ToList();
        if (counters.Count == 0 && datesRepeat)
        {
            counters.AddRange(candidates.Select(UnnamedCounter).OfType<TimeColumn>().Take(1));
        }

        if (counters.Count > 0)
        {
            return Combined(counters);
        }

        // What looks like a time but cannot be read is still time, so that the error names its row.
        return times.Count > 0 ? [new(times[0], TimePart.Time)]
            : datesRepeat
                ?
                [
                    .. candidates
                        .Where(LooksLikeTime)
                        .Take(1)
                        .Select(i => new TimeColumn(i, TimePart.Time, IsEvident: false)),
                ]
            : [];
    }

    /// <summary>A column that numbers the intervals within the whole hours of another, if there is one.</summary>
    public IEnumerable<TimeColumn> PartOfHour(int hours) =>
        samples.Cells(hours).All(cell => (Stamp.ParseTime(cell) ?? Stamp.Parse(cell)?.Time) is { Minutes: 0 })
            ? candidates
                .Select(Counter)
                .OfType<TimeColumn>()
                .Where(counter => counter.Part == TimePart.Period && Numbers(counter.Index).Count is 2 or 4 or 6 or 12)
                .Take(1)
            : [];

    private List<TimeColumn> Combined(List<TimeColumn> counters)
    {
        List<TimeColumn> Of(TimePart part) => [.. counters.Where(counter => counter.Part == part).Take(1)];
        var hour = Of(TimePart.Hour);
        var period = Of(TimePart.Period);
        if (hour.Count == 0)
        {
            return period;
        }

        if (Of(TimePart.Minute) is [var minute])
        {
            return [hour[0], minute, .. Of(TimePart.Second)];
        }

        // Beside an hour, intervals are its parts or the day's own.
        var count = period.Count == 0 ? 0 : Numbers(period[0].Index).Count;
        return count switch
        {
            > 25 => period,
            > 1 and <= 12 => [hour[0], period[0]],
            _ => hour,
        };
    }

    private string Name(int column) => samples.Table.Header[column];

    private bool IsOfTimes(int column) =>
        samples.Mostly(column, cell => Stamp.ParseTime(cell) is not null || Stamp.ParseTimeRange(cell) is not null);

    // Empty unless the column is one of whole numbers.
    private List<int> Numbers(int column) =>
        samples.Mostly(column, cell => ClockNumber.Parse(cell) is not null, share: 0.9)
            ? [.. samples.Cells(column).Select(ClockNumber.Parse).OfType<int>().Distinct().Order()]
            : [];

    private TimeColumn? Counter(int column)
    {
        var usual = TimeColumns.PartNamed(Name(column));
        if (usual is TimePart.Hour or TimePart.Minute or TimePart.Second or TimePart.Period)
        {
            return Numbers(column).Count > 0 ? new(column, usual.Value) : null;
        }

        if (!datesRepeat || !ClockName().IsMatch(Name(column)) || Numbers(column) is not [var first, _, ..] numbers)
        {
            return null;
        }

        var isMilitary =
            numbers[^1] is >= 100 and <= 2400 && numbers.TrueForAll(number => number % 5 == 0 && number % 100 < 60);
        if (!isMilitary && (first > 1 || numbers[^1] - first + 1 != numbers.Count))
        {
            return null;
        }

        var isHour = isMilitary || (numbers[^1] <= 25 && !PeriodName().IsMatch(Name(column)));
        return new(column, isHour ? TimePart.Hour : TimePart.Period, IsEvident: false);
    }

    // Whatever it is called, it counts the hours, half hours, quarters or five minutes of a whole day.
    private TimeColumn? UnnamedCounter(int column)
    {
        if (
            samples.IsOfIdentities(column)
            || Numbers(column) is not [0 or 1, ..] numbers
            || numbers[^1] - numbers[0] + 1 != numbers.Count
        )
        {
            return null;
        }

        return numbers.Count switch
        {
            >= 23 and <= 25 => new(column, TimePart.Hour, IsEvident: false),
            46 or 48 or 50 or 92 or 96 or 100 or 144 or 288 => new(column, TimePart.Period, IsEvident: false),
            _ => null,
        };
    }

    private bool LooksLikeTime(int column) =>
        samples.Varies(column)
        && (
            samples.Mostly(column, ClockLike().IsMatch)
            || (
                WholeClockName().IsMatch(ColumnName.Split(Name(column)).Stem)
                && samples.Mostly(column, cell => cell.Any(char.IsAsciiDigit))
            )
        );

    [GeneratedRegex(
        "hour|time|zeit|stunde|hora|heure|uur|tunti|godz|period|interv|quart|slot|block|(^|[^a-z])(h|hr|he|hb|q|qh|sp|tp|ptu|isp|mtu)($|[^a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex ClockName();

    [GeneratedRegex(
        "period|interv|quart|viertel|half|slot|block|(^|[^a-z])(q|qh|sp|tp|ptu|isp|mtu)($|[^a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex PeriodName();

    [GeneratedRegex(
        "(hours?|time|zeit|stunde|hora|heures?|period|interval|ending|beginning)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex WholeClockName();

    [GeneratedRegex("^[0-9]{1,2}[:h][0-9]{2}")]
    private static partial Regex ClockLike();
}
