namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// The least that each <see cref="StoreGroup"/> must hold at the end of each stage, if it is to keep its later limits in the worst
/// outcomes. Every policy that keeps the limits keeps these too, so they cost the bound nothing. Cuts would have to learn them from
/// penalties, once for each combination of stores that run short.
/// </summary>
internal static class SafeLevels
{
    private const double Rounding = 1e-12;

    /// <summary>By stage and group. A level is −∞ where the stores' own limits say as much.</summary>
    public static double[][] Of(GroupLimits[][] stages)
    {
        var groups = stages[0].Select((_, group) => OfGroup(Array.ConvertAll(stages, stage => stage[group]))).ToArray();
        return [.. stages.Select((_, stage) => Array.ConvertAll(groups, levels => levels[stage]))];
    }

    // Kept · level before + gain ≥ level after. A group that no operator can keep safe has no levels, and is left to the penalty.
    private static double[] OfGroup(GroupLimits[] stages)
    {
        var levels = new double[stages.Length];
        var level = double.NegativeInfinity;
        var isReachable = true;
        for (var stage = stages.Length - 1; stage >= 0; stage--)
        {
            var limits = stages[stage];
            isReachable &= IsWithin(level, limits.Room);
            levels[stage] = level > limits.Least ? Math.Min(level, limits.Room) : double.NegativeInfinity;
            level = Math.Max(level - limits.Gain, limits.Need) / limits.Kept;
        }

        if (!isReachable || !IsWithin(level, stages[0].Initial))
        {
            Array.Fill(levels, double.NegativeInfinity);
        }

        return levels;
    }

    private static bool IsWithin(double level, double most) => level <= most + (Rounding * Math.Abs(most));
}
