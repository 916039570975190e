using IesActors.Input.Time;

namespace IesActors.Input.TimeSeries;

/// <summary>Explains gaps that are none, where filling them would give wrong numbers.</summary>
internal static class GapCauses
{
    /// <summary>The distance between values that stand on every second or fourth row, with blank rows between.</summary>
    public static TimeSpan? SparseInterval(List<Sample> samples)
    {
        var known = samples.FindAll(sample => !double.IsNaN(sample.Value));
        if (known.Count < 3 || 2 * known.Count > samples.Count + 1)
        {
            return null;
        }

        var distances = known.Zip(known.Skip(1), (a, b) => b.Start - a.Start).ToList();
        var least = distances.Min();
        var isRegular =
            distances.TrueForAll(distance => distance % least == 0)
            && 2 * distances.Count(distance => distance == least) > distances.Count;
        return isRegular && least > known[0].End - known[0].Start ? TimeSpan.FromTicks(least) : null;
    }

    /// <summary>Advice if the gap is the hour that the clocks skip in spring, in a file whose zone is not known.</summary>
    /// <param name="offset">At which the stamps were read, in ticks.</param>
    public static string? SkippedHour(SeriesColumn column, long from, long to, long offset)
    {
        var part = column.Parts[0];
        var local = new DateTime(Math.Clamp(from + offset, 0, DateTime.MaxValue.Ticks));
        var isAtChange = part.Times[0].Period is null ? local.Hour is >= 1 and <= 3 : local.Hour == 23;
        return to - from == TimeSpan.TicksPerHour && isAtChange && Clock.MayChangeOn(local) && part.MayBeLocalTime
            ? "The clocks may have gone forward here. If so, name the file's 'zone', as in Europe/Berlin or America/Chicago."
            : null;
    }
}
