namespace IesActors.Input.TimeSeries;

/// <summary>Turns the rows of all joined files into intervals, sorted by time and not yet shifted.</summary>
internal static class StampedRows
{
    // Keeps the ends of intervals within the calendar.
    private const long LongestRow = 200 * 366 * TimeSpan.TicksPerDay;

    /// <summary>Offset is that of the first row's clock, in ticks. A lone row lasts for <paramref name="step"/>.</summary>
    public static (List<Sample> Samples, long Offset) Read(SeriesColumn column, TimeSpan defaultOffset, TimeSpan step)
    {
        var entry = column.Entry;
        var order = entry.DateOrder ?? DateOrders.Judge(column.Parts);
        var clocks = column.Parts.ConvertAll(part => new FileInstants(entry, part, order, defaultOffset));
        var files = clocks.Select((clock, i) => Centred(clock.Read(column.Values[i]), column.Parts[i])).ToList();
        var points = Merge(files);
        if (points.Count == 0)
        {
            throw entry.Fault("file", "No row has both a valid time and a value. Check 'column' and 'zone'.");
        }

        // Each file has its own resolution, since publishers change theirs over the years.
        var overall = UsualSpacing(points.Select(point => point.Sample)) ?? step.Ticks;
        var spacing = files
            .Select(
                (file, i) =>
                    column.Parts[i].Interval?.Ticks ?? (files.Count == 1 ? null : UsualSpacing(file)) ?? overall
            )
            .ToList();
        var directions = column
            .Parts.Select(
                (part, i) => clocks[i].Side == StampSide.Start || part.Times is [{ End: not null }, ..] ? 1 : -1
            )
            .ToList();
        var offsets = clocks.Select((clock, i) => files[i].Count > 0 ? clock.Offset : 0).ToList();
        if (column.Parts.Exists(part => part.Interval is not null))
        {
            points = WithoutCoveredBlanks(points, spacing, directions);
        }

        var samples = new List<Sample>(points.Count);
        foreach (var (i, (sample, file)) in points.Index())
        {
            var at = sample.Start;
            var direction = directions[file];
            long? neighbour =
                i + direction >= 0 && i + direction < points.Count
                    ? Math.Abs(points[i + direction].Sample.Start - at)
                    : null;
            var calendar = column.Parts[file].Interval is null;
            var other =
                sample.End > at
                    ? sample.End
                    : at + (direction * Length(spacing[file], neighbour, calendar, at + offsets[file], direction));
            samples.Add(sample with { Start = Math.Min(at, other), End = Math.Max(at, other) });
            if (i > 0 && samples[i].Start < samples[i - 1].End)
            {
                throw FileInstants.Repeated(sample.Where, samples[i - 1].Where);
            }
        }

        return (samples, offsets[files.FindIndex(file => file.Count > 0)]);
    }

    /// <summary>The length of most rows.</summary>
    public static TimeSpan UsualLength(SeriesColumn column) =>
        TimeSpan.FromTicks(UsualSpacing(Read(column, TimeSpan.Zero, TimeSpan.FromHours(1)).Samples) ?? 0);

    private static List<Sample> Centred(List<Sample> stamps, SeriesRows part)
    {
        const long HalfHour = TimeSpan.TicksPerHour / 2;
        return part.MarksMiddleOfHours
            ? stamps.ConvertAll(stamp => stamp with { Start = stamp.Start - HalfHour, End = stamp.Start + HalfHour })
            : stamps;
    }

    // Half-hourly values on quarter-hourly rows: a blank row within the interval of a value is no gap.
    private static List<(Sample Sample, int File)> WithoutCoveredBlanks(
        List<(Sample Sample, int File)> points,
        List<long> spacing,
        List<int> directions
    )
    {
        var covered = new bool[points.Count];
        foreach (var (i, (sample, file)) in points.Index().Where(point => !double.IsNaN(point.Item.Sample.Value)))
        {
            for (var next = i + directions[file]; next >= 0 && next < points.Count; next += directions[file])
            {
                var blank = points[next].Sample;
                if (!double.IsNaN(blank.Value) || Math.Abs(blank.Start - sample.Start) >= spacing[file])
                {
                    break;
                }

                covered[next] = true;
            }
        }

        return [.. points.Where((_, i) => !covered[i])];
    }

    // Days, months and years vary in length, so a row of that size reaches to its neighbour.
    private static long Length(long usual, long? neighbour, bool calendar, long local, int direction)
    {
        var slack =
            !calendar || usual < TimeSpan.TicksPerDay ? 0
            : usual < 28 * TimeSpan.TicksPerDay ? TimeSpan.TicksPerHour
            : 4 * TimeSpan.TicksPerDay;
        if (neighbour <= usual + slack)
        {
            return neighbour.Value;
        }

        var days = usual / TimeSpan.TicksPerDay;
        var months =
            !calendar ? 0
            : days is >= 28 and <= 31 ? 1
            : days is >= 89 and <= 92 ? 3
            : days is 365 or 366 ? 12
            : 0;

        // In summer time, a month may start at 23:00 by the offset of the first row.
        var date = new DateTime(local + TimeSpan.TicksPerHour);
        return months == 0 ? Math.Min(usual, LongestRow) : Math.Abs((date.AddMonths(direction * months) - date).Ticks);
    }

    // Downloads often overlap at their edges; that is harmless where they agree.
    private static List<(Sample Sample, int File)> Merge(List<List<Sample>> files)
    {
        var merged = new List<(Sample Sample, int File)>();
        var all = files.SelectMany((file, i) => file.Select(sample => (Sample: sample, File: i)));
        foreach (var point in files.Count == 1 ? all : all.OrderBy(point => point.Sample.Start))
        {
            if (merged.Count == 0 || merged[^1].Sample.Start != point.Sample.Start)
            {
                merged.Add(point);
            }
            else if (!merged[^1].Sample.Value.Equals(point.Sample.Value))
            {
                throw FileInstants.Repeated(point.Sample.Where, merged[^1].Sample.Where);
            }
        }

        return merged;
    }

    private static long? UsualSpacing(IEnumerable<Sample> sorted) =>
        sorted
            .Zip(sorted.Skip(1), (a, b) => b.Start - a.Start)
            .CountBy(spacing => spacing)
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key)
            .Select(count => (long?)count.Key)
            .FirstOrDefault();
}
