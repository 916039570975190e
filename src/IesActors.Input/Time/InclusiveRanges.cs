namespace IesActors.Input.Time;

/// <summary>Closes the gaps between ranges that name their last minute, second or day, as 00:00 to 00:14 does.</summary>
internal static class InclusiveRanges
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>Moves the wall-clock times in place, if the ranges are of that kind.</summary>
    public static void Close(DateTime[] starts, DateTime[] ends)
    {
        var gap = starts.Length == 1 ? GapAfterLoneRange(starts[0], ends[0]) : UsualGap(starts, ends);
        var isLastUnit =
            (gap > TimeSpan.Zero && gap <= TimeSpan.FromSeconds(1))
            || gap == TimeSpan.FromMinutes(1)
            || (gap == Day && starts.Concat(ends).All(time => time.TimeOfDay == TimeSpan.Zero));
        if (!isLastUnit)
        {
            return;
        }

        // 00:01 to 00:15 leaves out the start instead.
        var endsAreRound = gap < Day && Array.TrueForAll(ends, end => end.Ticks % (5 * TimeSpan.TicksPerMinute) == 0);
        for (var i = 0; i < starts.Length; i++)
        {
            if (endsAreRound)
            {
                starts[i] -= gap;
            }
            else
            {
                ends[i] += gap;
            }
        }
    }

    private static TimeSpan UsualGap(DateTime[] starts, DateTime[] ends) =>
        starts
            .Order()
            .Skip(1)
            .Zip(ends.Order(), (start, endBefore) => start - endBefore)
            .CountBy(gap => gap)
            .MaxBy(count => count.Value)
            .Key;

    private static TimeSpan GapAfterLoneRange(DateTime start, DateTime end) =>
        start.Second != 0 || start.Minute % 15 != 0 || end.Minute % 15 != 14 ? TimeSpan.Zero
        : end.Second == 59 ? TimeSpan.FromSeconds(1)
        : TimeSpan.FromMinutes(1);
}
