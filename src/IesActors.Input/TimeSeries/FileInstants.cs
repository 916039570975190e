using IesActors.Input.Time;

namespace IesActors.Input.TimeSeries;

/// <summary>A value that holds from Start to End, in UTC ticks. They are equal while only its stamp is known.</summary>
internal readonly record struct Sample(long Start, long End, double Value, Location Where);

/// <summary>Places the rows of one file on the line of time, through both changes of the clocks.</summary>
internal sealed class FileInstants(SeriesEntry entry, SeriesRows part, DateOrder order, TimeSpan defaultOffset)
{
    private readonly Clock _clock = entry.Clock
        ?? (part.Zone is { } zone ? Clock.Named(zone.Name) : null)
        ?? Clock.At(part.Table.Sheet.Zone ?? defaultOffset);

    public StampSide Side => part.Side ?? StampSide.Start;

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
        var ends = part.Times.Select((time, i) => time.End is { } end ? Local(end, i) : locals[i]).ToArray();
        if (Array.TrueForAll(part.Times, time => time.End is not null) && locals.Length > 0)
        {
            InclusiveRanges.Close(locals, ends);
        }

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
                    : throw Repeated(where, samples.Find(sample => sample.Start == early).Where, locals[i]);
                samples.Add(
                    new(
                        start,
                        time.End is { } end && entry.Interval is null
                            ? EndAfter(start, ClockOf(end), ends[i], i)
                            : start + period,
                        values[i],
                        where
                    )
                );
            }
        }

        samples.Sort((a, b) => a.Start.CompareTo(b.Start));
        return samples;
    }

    private InputException Repeated(Location where, Location first, DateTime local)
    {
        var isDateAlone = Array.TrueForAll(part.Times, time => time.IsStamp && time.Start.Time == TimeSpan.Zero);
        var advice =
            isDateAlone
                ? "If a column holds the hour or the interval, add it to 'time', as in [Date, Hour]. If the rows are of different places, choose with 'where'."
            : part.MayBeLocalTime && Clock.MayChangeOn(local) && local.Hour is >= 1 and <= 3
                ? "The clocks may have gone back here. If so, name the file's 'zone', as in Europe/Berlin or America/Chicago."
            : null;
        return advice is null ? Repeated(where, first) : new(where, $"This time also stands at {first}. {advice}");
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
        if (isBlank && (clock.Instants(local) is null || (isEnd && clock.Instants(local.AddTicks(-1)) is null)))
        {
            return null;
        }

        var instants = isEnd ? clock.Endings(local) : clock.Instants(local);
        if (instants is null && entry.Gaps == GapRule.Fail)
        {
            throw new InputException(
                where,
                "The clocks skip this time. If the file is in local time and has the same rows on every day, give 'gaps: interpolate': that passes "
                    + "these rows over, and fills the hour that it lacks in autumn. Only if it keeps standard time all year, give 'zone' as an offset."
            );
        }

        // Where stamps end their rows, 02:00 and 03:00 both name the instant of the change, and the later row is the filler.
        if (instants is null || (isEnd && entry.Gaps != GapRule.Fail && IsFiller(clock, local)))
        {
            part.Doubts.Add(
                $"Values in the hour that the clocks skip on {local:yyyy-MM-dd} are passed over. If the file keeps standard time all year, give 'zone' as an offset."
            );
            return null;
        }

        return instants;
    }

    private bool IsFiller(Clock clock, DateTime local) =>
        clock.Instants(local.AddTicks(-1)) is null
        && Array.Exists(part.Times, time => time.Start.Local(order) == local.AddHours(-1));

    private long EndAfter(long start, Clock clock, DateTime end, int row) =>
        clock.Endings(end) is var (early, late) && late > start
            ? early > start
                ? early
                : late
            : throw new InputException(
                part.Where(row),
                "This interval does not end after it starts. Correct it, or name the 'zone' if the clocks change here."
            );

    private long PeriodLength(DateTime[] locals, double[] values)
    {
        if (part.Interval is { } interval)
        {
            return interval.Ticks;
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

        // A file may hold only the day on which the clocks change.
        usual = usual switch
        {
            23 or 25 when IsChangeDay() => 24,
            46 or 50 when IsChangeDay() => 48,
            92 or 100 when IsChangeDay() => 96,
            _ => usual,
        };
        bool IsChangeDay() => Array.Exists(locals, Clock.MayChangeOn);
        return usual is 24 or 48 or 96 or 144 or 288 or 1440
            ? TimeSpan.TicksPerDay / usual
            : throw new InputException(
                part.Where(0),
                $"Most days have {usual} intervals, which does not show how long one is. Give the 'interval'."
            );
    }
}
