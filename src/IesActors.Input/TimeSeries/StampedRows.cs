using IesActors.Input.Diagnostics;

namespace IesActors.Input.TimeSeries;

/// <summary>A value that holds from Start to End, in UTC ticks.</summary>
internal readonly record struct Sample(long Start, long End, double Value, Location Where);

/// <summary>Turns rows with time stamps into intervals, sorted by time.</summary>
internal static class StampedRows
{
    public static List<Sample> Read(SeriesEntry entry, List<SeriesRows> parts, StepHorizon horizon)
    {
        var stamps = parts.ConvertAll(part => ParseStamps(entry, part));
        var order = entry.DateOrder ?? JudgeDateOrder(parts, stamps);
        var clock = Clock.Of(entry, horizon.Start.Offset);
        var files = parts.Select((part, i) => Instants(part, stamps[i], order, clock)).ToList();
        var points = Merge(files);
        if (points.Count == 0)
        {
            throw entry.Fault("file", "No row has both a valid time and a value. Check 'column' and 'zone'.");
        }

        // Each file has its own resolution, since publishers change theirs over the years.
        var overall = UsualSpacing(points.Select(point => point.Sample)) ?? horizon.Step.Ticks;
        var spacing = files.ConvertAll(file => entry.Interval is { } hours ? TimeSpan.FromHours(hours).Ticks : UsualSpacing(file) ?? overall);
        var (shift, direction) = ((long)Math.Round(entry.Shift * 3_600_000) * TimeSpan.TicksPerMillisecond, entry.Stamp == StampSide.Start ? 1 : -1);
        return [.. points.Select((point, i) =>
        {
            var at = point.Sample.Start;
            long? neighbour = i + direction >= 0 && i + direction < points.Count ? Math.Abs(points[i + direction].Sample.Start - at) : null;
            var other = at + (direction * Length(spacing[point.File], neighbour, calendar: entry.Interval is null, at + horizon.Start.Offset.Ticks, direction));
            return point.Sample with { Start = Math.Min(at, other) + shift, End = Math.Max(at, other) + shift };
        })];
    }

    // Days, months and years vary in length, so a row of that size reaches to its neighbour.
    private static long Length(long usual, long? neighbour, bool calendar, long local, int direction)
    {
        var slack = !calendar || usual < TimeSpan.TicksPerDay ? 0 : usual < 28 * TimeSpan.TicksPerDay ? TimeSpan.TicksPerHour : 4 * TimeSpan.TicksPerDay;
        if (neighbour <= usual + slack)
        {
            return neighbour.Value;
        }

        var days = usual / TimeSpan.TicksPerDay;
        var months = !calendar ? 0 : days is >= 28 and <= 31 ? 1 : days is 365 or 366 ? 12 : 0;
        return months == 0 ? usual : Math.Abs(new DateTime(local).AddMonths(direction * months).Ticks - local);
    }

    private static Stamp[] ParseStamps(SeriesEntry entry, SeriesRows part)
    {
        var column = part.Table.Column(entry.Time!);
        return [.. part.Rows.Select(row => Stamp.Parse(row[column]) ?? throw new InputException(
            part.Table.Where(row), $"{Spelling.Quote(row[column])} is not a time stamp. Write it with a four-digit year, as in 2026-01-31 13:30."))];
    }

    private static DateOrder JudgeDateOrder(List<SeriesRows> parts, List<Stamp[]> stamps)
    {
        Location? First(Func<Stamp, bool> test) => parts
            .SelectMany((part, p) => part.Rows.Where((_, i) => stamps[p][i].EitherOrder && test(stamps[p][i])).Select(row => (Location?)part.Table.Where(row)))
            .FirstOrDefault();

        return (First(stamp => stamp.Month > 12), First(stamp => stamp.Day > 12)) switch
        {
            ({ } dayFirst, { } monthFirst) => throw new InputException(monthFirst, $"The month comes first here, and the day at {dayFirst}. Write all dates one way."),
            (not null, _) => DateOrder.DayFirst,
            (_, not null) => DateOrder.MonthFirst,
            _ => First(stamp => !stamp.Dotted && stamp.Month != stamp.Day) is { } doubtful
                ? throw new InputException(doubtful, "No date shows whether the day or the month comes first. Give 'date_order: day_first' or 'date_order: month_first'.")
                : DateOrder.DayFirst,
        };
    }

    private static List<Sample> Instants(SeriesRows part, Stamp[] stamps, DateOrder order, Clock clock)
    {
        var locals = stamps.Select((stamp, i) => stamp.Local(order) ?? throw new InputException(part.Table.Where(part.Rows[i]), "There is no such date. Correct it, or check 'date_order'.")).ToArray();
        var (samples, seen) = (new List<Sample>(), new HashSet<long>());
        var newestFirst = locals.Length > 1 && locals[0] > locals[^1];
        for (var n = 0; n < locals.Length; n++)
        {
            var i = newestFirst ? locals.Length - 1 - n : n;
            var where = part.Table.Where(part.Rows[i]);
            if ((stamps[i].Offset is { } offset ? (locals[i].Ticks - offset.Ticks, locals[i].Ticks - offset.Ticks) : clock.Instants(locals[i])) is var (early, late))
            {
                var instant = seen.Add(early) ? early : seen.Add(late) ? late : throw Repeated(where, samples.Find(sample => sample.Start == early).Where);
                samples.Add(new(instant, instant, part.Values[i], where));
            }
            else if (!double.IsNaN(part.Values[i]))
            {
                throw new InputException(where, "The clocks skip this time. If the file keeps standard time all year, give 'zone' as an offset such as +01:00.");
            }
        }

        samples.Sort((a, b) => a.Start.CompareTo(b.Start));
        return samples;
    }

    // Downloads often overlap at their edges; that is harmless where they agree.
    private static List<(Sample Sample, int File)> Merge(List<List<Sample>> files)
    {
        var merged = new List<(Sample Sample, int File)>();
        foreach (var point in files.SelectMany((file, i) => file.Select(sample => (Sample: sample, File: i))).OrderBy(point => point.Sample.Start))
        {
            if (merged.Count == 0 || merged[^1].Sample.Start != point.Sample.Start)
            {
                merged.Add(point);
            }
            else if (!merged[^1].Sample.Value.Equals(point.Sample.Value))
            {
                throw Repeated(point.Sample.Where, merged[^1].Sample.Where);
            }
        }

        return merged;
    }

    private static InputException Repeated(Location where, Location first) =>
        new(where, $"This time stamp also stands at {first}. Choose rows with 'where', or name the 'zone' if the clocks change here.");

    private static long? UsualSpacing(IEnumerable<Sample> sorted) => sorted.Zip(sorted.Skip(1), (a, b) => b.Start - a.Start)
        .CountBy(spacing => spacing)
        .OrderByDescending(count => count.Value).ThenBy(count => count.Key)
        .Select(count => (long?)count.Key)
        .FirstOrDefault();
}
