namespace IesActors.Reports.Sections;

/// <summary>A simulation beside the plan that steered it.</summary>
internal static class PlanAuditCharts
{
    private const int MostStores = 4;

    public static IEnumerable<Chart> Of(RunFiles files)
    {
        var shortages = files.Rows("plan_shortages");
        var stores = files
            .Rows("plan_stores")
            .GroupBy(row => row["asset"])
            .OrderByDescending(store => RunFiles.Numbers(store, "planned_volume_m3").Max())
            .Take(MostStores);
        return new[]
        {
            Beside("Unserved load", "MWh", shortages, "unserved_mwh"),
            Beside("Gas shortage", "m³", shortages, "gas_shortage_m3"),
        }
            .Where(chart => chart.Series.Any(series => series.Y.Any(value => value > 1e-3)))
            .Concat(stores.Select(store => Beside(store.Key, "m³", store, "volume_m3")));
    }

    private static Chart Beside(
        string title,
        string unit,
        IEnumerable<Dictionary<string, string>> rows,
        string column
    ) =>
        new(
            $"{title}: plan and operation",
            ChartKind.Line,
            "stage",
            unit,
            [
                new("planned", RunFiles.Numbers(rows, $"planned_{column}")),
                new("operated", RunFiles.Numbers(rows, column)),
            ]
        )
        {
            X = RunFiles.Numbers(rows, "stage"),
        };
}
