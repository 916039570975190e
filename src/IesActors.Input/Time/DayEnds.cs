namespace IesActors.Input.Time;

/// <summary>Finds the stamps that mean 24:00 in a file whose writer could not print that.</summary>
internal static class DayEnds
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    public static RowTime[] Restored(RowTime[] times)
    {
        if (times is not [{ IsStamp: true }, _, ..])
        {
            return times;
        }

        if (Array.TrueForAll(times, IsLastDayOfMonth) && times.DistinctBy(time => time.Start).Count() > 1)
        {
            return Array.ConvertAll(times, time => time.At(Day));
        }

        if (EndsAtLastMinute(times))
        {
            return Array.ConvertAll(times, time => IsLastMinute(time) ? time.At(Day) : time);
        }

        return MidnightClosesItsDate(times)
            ? Array.ConvertAll(times, time => IsMidnight(time) ? time.At(Day) : time)
            : times;
    }

    private static bool IsMidnight(RowTime time) => time.Start.Time == TimeSpan.Zero;

    private static bool IsLastMinute(RowTime time) => time.Start.Time is { Days: 0, Hours: 23, Minutes: 59 };

    // As monthly sums are often dated.
    private static bool IsLastDayOfMonth(RowTime time) =>
        IsMidnight(time)
        && (time.Start.Local(DateOrder.DayFirst) ?? time.Start.Local(DateOrder.MonthFirst))?.AddDays(1).Day == 1;

    // 01:00, 02:00, ..., 23:00, 23:59.
    private static bool EndsAtLastMinute(RowTime[] times) =>
        Array.TrueForAll(times, time =>
            IsLastMinute(time) || (!IsMidnight(time) && time.Start.Time.Ticks % (5 * TimeSpan.TicksPerMinute) == 0)
        )
        && Array.Exists(times, IsLastMinute)
        && !Array.TrueForAll(times, IsLastMinute);

    // 22:00, 23:00, 00:00, all of one date.
    private static bool MidnightClosesItsDate(RowTime[] times)
    {
        var found = false;
        for (var i = 0; i < times.Length; i++)
        {
            if (!IsMidnight(times[i]))
            {
                continue;
            }

            if (
                i < 2
                || times[i - 1].At(TimeSpan.Zero).Start != times[i].Start
                || times[i - 1].Start.Time - times[i - 2].Start.Time != Day - times[i - 1].Start.Time
            )
            {
                return false;
            }

            found = true;
        }

        return found;
    }
}
