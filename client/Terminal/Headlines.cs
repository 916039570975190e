namespace IesActors.Client.Terminal;

/// <summary>Chooses the few figures of a summary that the terminal shows.</summary>
internal static class Headlines
{
    private const int MostAssetLines = 16;

    private static readonly HashSet<string> AssetKeys =
    [
        "imported_mwh", "import_cost", "required_energy_mwh", "gas_produced_m3", "curtailed_used_share", "generated_mwh", "trips", "supplied_m3",
    ];

    public static IEnumerable<string> OfSimulation(Summary summary)
    {
        string[] system = ["power.losses_mwh", "power.unserved_mwh", "gas.shortage_m3", "economics.annual_profit"];
        var assets = summary.Numbers.Where(entry => entry.Value != 0 && entry.Key.Split('.') is ["assets", _, var key] && AssetKeys.Contains(key)).Select(entry => entry.Key);
        return ["steps", .. assets.Take(MostAssetLines), .. system.Where(summary.Numbers.ContainsKey)];
    }
}
