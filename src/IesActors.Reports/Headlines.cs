using IesActors.Model.Assets;

namespace IesActors.Reports;

/// <summary>Chooses the few figures of a summary that the terminal and the top of a report show.</summary>
internal static class Headlines
{
    private const int MostAssetLines = 16;

    private static readonly string[] Statistics = ["mean", "ci95_low", "ci95_high", "p5", "p50", "p95"];
    private static readonly string[] Investment = ["economics.npv", "economics.irr", "economics.simple_payback_years"];
    private static readonly string[] OfBreaches = ["cost_without_penalty", "breach_penalty", "breach_probability"];

    private static readonly string[] OfOptimalSizing =
    [
        "carbon.emitted_t",
        "carbon.price_per_t",
        "power.unserved_mwh",
        "simulation.economics.annual_cost",
        "simulation.difference",
    ];

    public static string Show(Summary summary, string path) =>
        summary.Texts.GetValueOrDefault(path)
        ?? summary.Numbers.GetValueOrDefault(path, double.NaN) switch
        {
            var value when !double.IsFinite(value) => "-",
            var value when Math.Abs(value) >= 1e4 => $"{value:N0}",
            var value => $"{Math.Round(value, 9) + 0.0:G5}",
        };

    public static IEnumerable<string> Of(Summary summary)
    {
        IEnumerable<string> Given(Func<string[], bool> wanted) =>
            summary.Numbers.Where(entry => entry.Value != 0 && wanted(entry.Key.Split('.'))).Select(entry => entry.Key);
        var owners = summary.Numbers.Keys.Any(path => path.StartsWith("groups.", StringComparison.Ordinal))
            ? "groups"
            : "assets";
        string[] proof = summary.Numbers.GetValueOrDefault("gap") > 0 ? ["lower_bound", "gap"] : [];
        string[] shortages = ["power.unserved_mwh", "gas.shortage_m3"];
        string[] paths = summary.Texts["study"] switch
        {
            _ when summary.Texts.GetValueOrDefault("method") == "sddp" =>
            [
                "lower_bound",
                "total_cost",
                "total_cost_low",
                "total_cost_high",
                .. summary.Numbers.GetValueOrDefault("breach_probability") > 0 ? OfBreaches : [],
                "risk.cost",
                "cost_from",
                "gap",
                "iterations",
                "stopped",
                "scenarios",
                "statistics.total_cost.p95",
                "statistics.total_cost.cvar95",
                .. Given(path => path[0] == "reliability"),
            ],
            _ when summary.Texts.TryGetValue("main_figure", out var main) =>
            [
                "scenarios",
                "failed",
                .. Statistics.Select(name => $"statistics.{main}.{name}"),
                .. summary.Numbers.Keys.Where(path => path.StartsWith("reliability.", StringComparison.Ordinal)),
            ],
            "size" =>
            [
                "maximize",
                "minimize",
                "objective",
                .. summary.Texts.GetValueOrDefault("method") == "optimal"
                    ? ["lower_bound", "gap"]
                    : Array.Empty<string>(),
                .. summary.Numbers.Keys.Where(path => path.Split('.')[0] is "best" or "sweeps"),
                "candidates",
                .. summary.Texts.GetValueOrDefault("method") == "optimal" ? OfOptimalSizing : [],
                .. Investment,
            ],
            "flow" =>
            [
                "cost_per_h",
                "min_price_per_mwh",
                "max_price_per_mwh",
                "losses_mw",
                "iterations",
                .. Given(path => path[0] == "outages"),
            ],
            "plan" =>
            [
                "total_cost",
                "lower_bound",
                "gap",
                "iterations",
                "stopped",
                .. Given(path => path[0] == "costs"),
                .. shortages,
            ],
            _ =>
            [
                "steps",
                .. summary.Numbers.Keys.Where(path => path.Split('.')[0] == "policy"),
                .. Given(path => path is [var owner, _, var key] && owner == owners && AssetTypes.IsHeadline(key))
                    .Take(MostAssetLines),
                "power.losses_mwh",
                .. shortages,
                "total_cost",
                .. proof.Where(path => double.IsFinite(summary[path])),
                "economics.annual_system_profit",
                "economics.annual_profit",
                .. Investment,
            ],
        };
        return paths.Where(path => summary.Numbers.ContainsKey(path) || summary.Texts.ContainsKey(path));
    }
}
