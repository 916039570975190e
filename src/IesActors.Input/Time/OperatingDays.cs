namespace IesActors.Input.Time;

/// <summary>Days that run past midnight under one date, as a gas day does from 06:00 to 06:00.</summary>
internal static class OperatingDays
{
    /// <summary>Moves the rows after midnight to the next date, if the rows of each date run in order and start over once.</summary>
    public static RowTime[] OnCalendar(RowTime[] times)
    {
        var moved = new List<int>();
        var first = 0;
        var isPastMidnight = false;
        for (var i = 1; i < times.Length; i++)
        {
            if (
                times[i].At(TimeSpan.Zero).Start with
                {
                    Offset = null,
                } != times[first].At(TimeSpan.Zero).Start with { Offset = null }
            )
            {
                first = i;
                isPastMidnight = false;
                continue;
            }

            // The clocks go back by an hour at most.
            var step = times[i].Start.Time - times[i - 1].Start.Time;
            var startsOver = !isPastMidnight && step < TimeSpan.FromHours(-12);
            isPastMidnight |= startsOver;
            if (
                (step < TimeSpan.FromHours(-1) && !startsOver)
                || (isPastMidnight && times[i].Start.Time >= times[first].Start.Time)
            )
            {
                return times;
            }

            if (isPastMidnight)
            {
                moved.Add(i);
            }
        }

        // Midnight alone is the end of its day.
        if (moved.TrueForAll(i => times[i].Start.Time == TimeSpan.Zero))
        {
            return times;
        }

        RowTime[] placed = [.. times];
        foreach (var i in moved)
        {
            placed[i] = times[i] with
            {
                Start = times[i].Start with { IsNextDay = true },
                End = times[i].End is { } end ? end with { IsNextDay = true } : null,
            };
        }

        return placed;
    }
}
