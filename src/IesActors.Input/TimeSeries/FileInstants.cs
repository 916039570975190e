using IesActors.Input.Time;

namespace IesActors.Input.TimeSeries;

/// <summary>A value that holds from Start to End, in UTC ticks. They are equal while only its stamp is known.</summary>
internal readonly record struct Sample(long Start, long End, double Value, Location Where);

/// <summary>Places the rows of one file on the line of time, through both changes of the clocks.</summary>
internal sealed class FileInstants(SeriesEntry entry, SeriesRows part, DateOrder order, TimeSpan defaultOffset)
{
    private readonly Clock _clock = entry.Clock ?? Clock.At(part.Table.Sheet.Zone ?? defaultOffset);

    public StampSide Side { get; } = entry.Has("stamp") || !part.EndsAtMidnight ? entry.Stamp : StampSide.End;

    /// <summary>The offset of the first row's clock, in ticks.</summary>
    public long Offset =>
        Local(part.Times[0].Start, 0) is var local && ClockOf(part.Times[0].Start).Endings(local) is var (instant, _)
            ? local.Ticks - instant
            : 0;

    public static InputException Repeated(Location where, Location first) =>
        new(
            where,
            $"This time also stands at {first}. Choose rows with 'where', or name the 'zone' if the clocks change here."
        );

    /// <summary>Sorted by time.</summary>
    public List<Sample> Read(double[] values)
    {
        var locals = part.Times.Select((time, i) => Local(time.Start, i)).ToArray();
        var period = part.Times is [{ Period: not null }, ..] ? PeriodLength(locals, values) : 0;
        var (samples, seen) = (new List<Sample>(locals.Length), new HashSet<long>(locals.Length));
        var newestFirst = !entry.DayRows && locals.Length > 1 && locals[0] > locals[^1];
        for (var n = 0; n < locals.Length; n++)
        {
            var i = newestFirst ? locals.Length - 1 - n : n;
            var (time, where) = (part.Times[i], part.Where(i));
            if (Candidates(time, locals[i], period, double.IsNaN(values[i]), where) is var (early, late))
            {
                var start =
                    seen.Add(early) ? early
                    : seen.Add(late) ? late
                    : throw Repeated(where, samples.Find(sample => sample.Start == early).Where);
                samples.Add(
                    new(
                        start,
                        time.End is { } end && entry.Interval is null ? EndAfter(start, end, i) : start + period,
                        values[i],
                        where
                    )
                );
            }
        }

        samples.Sort((a, b) => a.Start.CompareTo(b.Start));
        return samples;
    }

    private Clock ClockOf(Stamp stamp) => stamp.Offset is { } offset ? Clock.At(offset) : _clock;

    private DateTime Local(Stamp stamp, int row) =>
        stamp.Local(order)
        ?? throw new InputException(part.Where(row), "There is no such date. Correct it, or check 'date_order'.");

    // Null for a blank row at a time that does not exist.
    private (long Early, long Late)? Candidates(RowTime time, DateTime local, long period, bool isBlank, Location where)
    {
        var clock = ClockOf(time.Start);
        if (time.Period is { } number)
        {
            // Intervals are counted from midnight as time passes, whatever the clocks do.
            var start = clock.StartOfDay(local.Date) + ((number - 1) * period);
            return start < clock.StartOfDay(local.Date.AddDays(1)) ? (start, start)
                : isBlank ? null
                : throw new InputException(
                    where,
                    $"This day has no interval {number}. Name the 'zone' if the clocks go back on it, or check 'interval'."
                );
        }

        var isEnd = Side == StampSide.End && time.End is null;
        return isBlank && (clock.Instants(local) is null || (isEnd && clock.Instants(local.AddTicks(-1)) is null))
            ? null
            : (isEnd ? clock.Endings(local) : clock.Instants(local))
                ?? throw new InputException(
                    where,
                    "The clocks skip this time. If the file keeps standard time all year, give 'zone' as an offset such as +01:00."
                );
    }

    private long EndAfter(long start, Stamp end, int row) =>
        ClockOf(end).Endings(Local(end, row)) is var (early, late) && late > start
            ? early > start
                ? early
                : late
            : throw new InputException(
                part.Where(row),
                "This interval does not end after it starts. Correct it, or name the 'zone' if the clocks change here."
            );

    private long PeriodLength(DateTime[] locals, double[] values)
    {
        if (entry.Interval is { } hours)
        {
            return TimeSpan.FromHours(hours).Ticks;
        }

        // A table of days may have spare columns for the day on which the clocks go back.
        var usual = part
            .Times.Select(
                (time, i) => (locals[i].Date, Number: entry.DayRows && double.IsNaN(values[i]) ? 0 : time.Period!.Value)
            )
            .GroupBy(time => time.Date, time => time.Number)
            .CountBy(day => day.Max())
            .MaxBy(count => (count.Value, count.Key is 24 or 48 or 96 or 144 or 288, count.Key))
            .Key;
        return usual is 24 or 48 or 96 or 144 or 288 or 1440
            ? TimeSpan.TicksPerDay / usual
            : throw new InputException(
                part.Where(0),
                $"Most days have {usual} intervals, which does not show how long one is. Give the 'interval'."
            );
    }
}
