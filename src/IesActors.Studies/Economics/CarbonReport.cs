namespace IesActors.Studies.Economics;

internal static class CarbonReport
{
    public static bool Applies(Case system) =>
        system.Sections.Carbon is not null || system.Assets.Any(asset => asset.Has("emissions"));

    /// <summary>What a tonne is worth to the quotas that ask for emissions. It lowers the carbon price, as a cap's value raises it.</summary>
    /// <param name="system">The case.</param>
    /// <param name="finalValueOf">The value of one more unit in a store, by its name. Only that at the end is sure to be determined.</param>
    public static double ValueOfFloors(Case system, Func<string, double> finalValueOf) =>
        system.Quotas[CarbonSettings.Budget].Sum(quota => finalValueOf(quota.Name));

    /// <summary>Adds the emissions of the first periods, and their mean given price, if the case counts any.</summary>
    public static void Add(Case system, Summary summary, double emitted, int periods)
    {
        var carbon = system.Carbon;
        if (!Applies(system))
        {
            return;
        }

        var run = Enumerable.Range(0, periods);
        summary["carbon.emitted_t"] = emitted;
        summary["carbon.price_per_t"] =
            carbon.Price.Length == 1
                ? carbon.Price.Max
                : run.Sum(period => carbon.Price[period] * system.Horizon.Hours(period))
                    / run.Sum(system.Horizon.Hours);
        if (emitted > (carbon.Cap * (1 + 1e-6)) + 1e-6)
        {
            summary.Warnings.Add(
                $"The run emits {emitted:G6} t, against a cap of {carbon.Cap:G6} t. Rules cannot keep a cap: use 'dispatch: {{method: optimal}}'."
            );
        }
    }
}
