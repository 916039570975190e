using System.Runtime.CompilerServices;

namespace IesActors.Model.Assets.SolarFarms;

/// <summary>
/// The sun during one slice of time. Lit is the share of the slice in which it is up, and it stands where it does in the
/// middle of that part. Zenith is in radians. A slice of the night has zeros throughout.
/// </summary>
internal readonly record struct Sun(
    Direction Direction,
    double Lit,
    double Extraterrestrial,
    double Zenith,
    double AirMass,
    double ClearBeam,
    double ClearestBeam
)
{
    /// <summary>What level ground would get with no atmosphere, as a mean over the slice.</summary>
    public double AboveAtmosphere => Lit * Extraterrestrial * Direction.Up;
}

/// <summary>The sun over a run whose steps are cut into slices short enough for it to stand still in each.</summary>
internal sealed class SunPath
{
    private const long LongestSlice = 15 * TimeSpan.TicksPerMinute;
    private const int MostSlicesKept = 1_000_000;

    // A search or a set of scenarios reads one case thousands of times, always through the same files.
    private static readonly ConditionalWeakTable<SeriesFiles, List<SunPath>> Kept = [];

    private readonly Sun[] _suns;

    private SunPath(Site site, StepHorizon steps)
    {
        Site = site;
        Steps = steps;
        SlicesPerStep = (int)((steps.Step.Ticks + LongestSlice - 1) / LongestSlice);
        while (steps.Step.Ticks % SlicesPerStep != 0)
        {
            SlicesPerStep--;
        }

        Slices = new(steps.Start, TimeSpan.FromTicks(steps.Step.Ticks / SlicesPerStep), steps.Steps * SlicesPerStep);
        _suns = new Sun[Slices.Steps];
        for (var slice = 0; slice < _suns.Length; slice++)
        {
            _suns[slice] = During(slice);
        }
    }

    public Site Site { get; }

    public StepHorizon Steps { get; }

    public StepHorizon Slices { get; }

    public int SlicesPerStep { get; }

    /// <summary>A slice may lie outside the run, as part of a row of weather that reaches into it.</summary>
    public Sun this[int slice] => slice >= 0 && slice < _suns.Length ? _suns[slice] : During(slice);

    public static SunPath Of(Site site, StepHorizon steps, SeriesFiles files)
    {
        var kept = Kept.GetOrCreateValue(files);
        lock (kept)
        {
            if (kept.Find(path => path.Site == site && path.Steps == steps) is { } known)
            {
                return known;
            }

            if (kept.Sum(path => path.Slices.Steps) > MostSlicesKept)
            {
                kept.Clear();
            }

            kept.Add(new SunPath(site, steps));
            return kept[^1];
        }
    }

    /// <summary>In UTC ticks.</summary>
    public long StartOf(int slice) => Slices.Start.UtcTicks + (slice * Slices.Step.Ticks);

    private Sun During(int slice)
    {
        var before = Site.SunAt(StartOf(slice)).Up;
        var after = Site.SunAt(StartOf(slice + 1)).Up;
        if (before <= 0 && after <= 0)
        {
            return default;
        }

        // The sun rises or sets where the straight line between its two heights crosses zero.
        var from = before > 0 ? 0 : before / (before - after);
        var to = after > 0 ? 1 : before / (before - after);
        var middle = StartOf(slice) + (long)((from + to) / 2 * Slices.Step.Ticks);
        var direction = Site.SunAt(middle);
        if (direction.Up <= 0)
        {
            return default;
        }

        // Kasten and Young's air mass, and Meinel's clear sky: beam = extraterrestrial · 0.7 ^ (air mass ^ 0.678).
        // No real sky is as clear as 0.9 in place of 0.7.
        var zenith = Math.Acos(Math.Min(1, direction.Up));
        var airMass = 1 / (direction.Up + (0.50572 * Math.Pow(96.07995 - double.RadiansToDegrees(zenith), -1.6364)));
        var depth = Math.Pow(airMass, 0.678);
        var extraterrestrial = Site.Extraterrestrial(middle);
        var lit = to - from;
        return new(
            direction,
            lit,
            extraterrestrial,
            zenith,
            airMass,
            ClearBeam: lit * extraterrestrial * Math.Pow(0.7, depth),
            ClearestBeam: lit * extraterrestrial * Math.Pow(0.9, depth)
        );
    }
}
