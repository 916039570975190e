namespace IesActors.Reports.Sections;

/// <summary>The worst outages of an N-1 screen, by each measure of harm.</summary>
internal static class OutageCharts
{
    private const int MostShown = 20;

    private static readonly (string Title, string Column, string Unit)[] Measures =
    [
        ("Load unserved after an outage", "unserved_mw", "MW"),
        ("Gas undelivered after an outage", "gas_shortage_m3_h", "m³/h"),
        ("Output that gas plants lose", "gas_plant_loss_mw", "MW"),
        ("Output that power-to-gas loses", "power_to_gas_loss_m3_h", "m³/h"),
        ("Highest loading after an outage", "max_loading_percent", "% of the emergency rating"),
    ];

    public static IEnumerable<Chart> Of(RunFiles files)
    {
        var outages = files.Rows("outages");
        var unsolved = outages.Count(outage => outage["status"] == "no_solution");
        foreach (var (title, column, unit) in Measures)
        {
            var worst = outages
                .Zip(RunFiles.Numbers(outages, column), (row, value) =>
                    (Name: $"{row["type"]} {row["outage"]}", Value: value)
                )
                .Where(outage => outage.Value > 1e-3)
                .OrderByDescending(outage => outage.Value)
                .Take(MostShown)
                .ToList();
            if (worst.Count > 0)
            {
                yield return new(
                    title,
                    ChartKind.Bar,
                    "outage",
                    unit,
                    [new(unit, [.. worst.Select(outage => outage.Value)])]
                )
                {
                    Categories = [.. worst.Select(outage => outage.Name)],
                    Note = unsolved > 0 ? $"{unsolved} outage(s) leave no solution, and are not drawn." : null,
                };
            }
        }
    }
}
