namespace IesActors.Input.TimeSeries;

/// <summary>Lays the days of one year, whichever years they are taken from, over each year of a run.</summary>
internal static class TypicalYear
{
    private const long Day = TimeSpan.TicksPerDay;

    /// <summary>Its months run on through one year while its years jump about.</summary>
    public static bool IsLikely(SeriesRows part) =>
        !part.HasYear
        || (
            part.Times.DistinctBy(time => time.Start.Year).Count() > 2
            && part.Times.Zip(part.Times.Skip(1)).Any(pair => pair.Second.Start.Year < pair.First.Start.Year)
            && part.Times.DistinctBy(time => (time.Start.Month, time.Start.Day, time.Start.Time, time.Period)).Count()
                == part.Times.Length
        );

    /// <summary>Days are those of a clock with this offset. A leap day that the data lacks repeats 28 February.</summary>
    public static List<Sample> Spread(List<Sample> samples, long offset, long from, long to)
    {
        var days = ByDay(samples, offset);
        var spread = new List<Sample>();

        // A month on either side gives interpolation its neighbours.
        for (
            var midnight = ((from + offset) / Day * Day) - (31 * Day);
            midnight < to + offset + (31 * Day);
            midnight += Day
        )
        {
            var date = new DateTime(Math.Clamp(midnight, 0, DateTime.MaxValue.Ticks));
            var day = days.GetValueOrDefault((date.Month, date.Day))
                ?? (date is { Month: 2, Day: 29 } ? days.GetValueOrDefault((2, 28)) : null)
                ?? [];
            spread.AddRange(
                day.Select(piece =>
                    piece with
                    {
                        Start = midnight - offset + piece.Start,
                        End = midnight - offset + piece.End,
                    }
                )
            );
        }

        return spread;
    }

    // Pieces are timed from their day's midnight.
    private static Dictionary<(int Month, int Day), List<Sample>> ByDay(List<Sample> samples, long offset)
    {
        var days = new Dictionary<(int Month, int Day), List<Sample>>();
        foreach (var sample in samples)
        {
            for (
                var (at, end) = (sample.Start + offset, Math.Min(sample.End, sample.Start + (367 * Day)) + offset);
                at < end;
                at = ((at / Day) + 1) * Day
            )
            {
                var date = new DateTime(at).Date;
                days.TryAdd((date.Month, date.Day), []);
                days[(date.Month, date.Day)]
                    .Add(sample with { Start = at - date.Ticks, End = Math.Min(end - date.Ticks, Day) });
            }
        }

        MoveStrayLeapDay(days);
        foreach (var day in days.Values)
        {
            day.Sort((a, b) => a.Start.CompareTo(b.Start));
            foreach (
                var (earlier, later) in day.Zip(day.Skip(1)).Where(pair => pair.Second.Start < pair.First.End).Take(1)
            )
            {
                throw new InputException(
                    later.Where,
                    $"This time of the year also stands at {earlier.Where}. Choose one year with 'where', or use 'shift' instead of 'typical_year'."
                );
            }
        }

        return days;
    }

    // Data without a leap day may still reach into it, where February or March is from a leap year: by the row of 28 February
    // 23:30, or by the stamp 1 March 00:00 that ends 28 February. Each piece goes to the day that lacks it.
    private static void MoveStrayLeapDay(Dictionary<(int Month, int Day), List<Sample>> days)
    {
        if (days.GetValueOrDefault((2, 29)) is not { Count: <= 2 } strays)
        {
            return;
        }

        foreach (var stray in strays.ToList())
        {
            var home =
                stray.End == Day ? days.GetValueOrDefault((2, 28))
                : stray.Start == 0 ? days.GetValueOrDefault((3, 1))
                : null;
            if (home is not null && home.TrueForAll(piece => piece.End <= stray.Start || piece.Start >= stray.End))
            {
                home.Add(stray);
                strays.Remove(stray);
            }
        }

        if (strays.Count == 0)
        {
            days.Remove((2, 29));
        }
    }
}
