using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using IesActors.Studies.Scenarios;

namespace IesActors.Tests.Planning;

// Stages last an hour, and a cubic metre through a dam gives 1 MWh.
public sealed class SafeLevelTests : IDisposable
{
    private const double None = double.NegativeInfinity;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ALakeCountsOnTheWaterAboveItAndOnItsDriestInflow()
    {
        var levels = await LevelsOf(
            """
            lower: {type: reservoir, inflow: 4 m3/h, max_volume: 100 m3, initial_volume: 50 m3, final_volume: 30 m3}
            pond: {type: reservoir, inflow: 1 m3/h, max_volume: 0 m3, initial_volume: 0 m3, downstream: lower}
            upper: {type: reservoir, inflow: 20 m3/h, max_volume: 100 m3, initial_volume: 50 m3, final_volume: 25 m3, downstream: pond}
            """,
            "{applies_to: [assets.upper.inflow, assets.lower.inflow], per: stage, factor: {values: [0, 0.5, 1, 2], probabilities: [0, 0.2, 0.5, 0.3]}}"
        );

        // The river gains at least 2 + 1 + 10 a stage towards its 55, and the upper lake 10 towards its 25. No stage is ever quite dry.
        Assert.Equal([16, 29, 42, None], levels.Select(stage => Math.Round(stage[0], 6)));
        Assert.Equal([None, 5, 15, None], levels.Select(stage => Math.Round(stage[1], 6)));
    }

    [Fact]
    public async Task ACavernCountsOnItsInjectionRate()
    {
        var levels = await LevelsOf(
            """
            well: {type: gas_supply, node: n, max_rate: 100 m3/h, cost: 1 $/m3}
            cavern: {type: gas_storage, node: n, max_volume: 100 m3, initial_volume: 50 m3, final_volume: 60 m3, max_injection: 10 m3/h, max_withdrawal: 50 m3/h}
            """,
            "{applies_to: assets.well.cost, per: stage, factor: {values: [1, 2]}}"
        );
        Assert.Equal([30, 40, 50, None], levels.Select(stage => Math.Round(stage[0], 6)));
    }

    // Oil gets cheaper, so it would pay to draw on the lake early and to bet on rain. But any stage may be dry.
    [Fact]
    public void ALargeTreeKeepsAFinalVolumeThroughTheRarestDrought()
    {
        var summary = Sddp.RunLocally(
            Cases.Source(SixteenStages(finalVolume: 50)),
            new() { Sddp = new() { Scenarios = 200 } }
        ).Summary;

        // Each stage then uses its own inflow, of 0.9 · 4 on average, and buys the rest of its 10 MWh at 100, 99, … 85 $.
        Assert.Equal("scenarios", summary.Texts["cost_from"]);
        Near.Equal((10 - 3.6) * 16 * 92.5, summary["lower_bound"], 1e-7);
        Assert.Equal([0, 0], [summary["breach_probability"], summary["breach_penalty"]]);
    }

    [Fact]
    public void AMissThatNoOperatorCouldAvoidIsShownApartFromRealCosts()
    {
        var path = _scratch.Write("case.yaml", SixteenStages(finalVolume: 102));
        var run = Child
            .Ies("plan", path, "--method", "sddp", "--iterations", "40", "--scenarios", "200", "--out", _scratch["out"])
            .Exits(0);
        double Figure(string key) => ResultFiles.Figure(_scratch["out"], key);

        // Keeping all water reaches the final volume unless more than three stages are dry.
        var source = CaseSource.Open(path);
        var outcomes = new OutcomeSet(source, new Uncertainty(source, Study.Plan), seed: 1, most: 100);
        var unavoidable = Enumerable.Range(1, 200).Count(number => outcomes.Scenario(number).Count(k => k == 0) > 3);
        Assert.InRange(unavoidable, 1, 40);
        Assert.InRange(Figure("breach_probability"), unavoidable / 200.0, 1);
        Near.Equal(Figure("statistics.costs.power_operation.mean"), Figure("cost_without_penalty"));
        Near.Equal(Figure("statistics.cost_without_penalty.mean"), Figure("cost_without_penalty"));
        Near.Equal(Figure("total_cost"), Figure("cost_without_penalty") + Figure("breach_penalty"));
        Assert.Contains("cost_without_penalty", run.Output);
        Assert.Contains("Distribution of costs.breach_penalty", File.ReadAllText(_scratch["out/report.html"]));
    }

    private static string SixteenStages(int finalVolume) =>
        Planned.Yaml(
            16,
            $$"""
            town: {type: load, bus: b, demand: 10 MW}
            oil: {type: thermal, bus: b, capacity: 10 MW, cost: {{Cases.Values(
                "$/MWh",
                Enumerable.Range(0, 16).Select(stage => 100.0 - stage)
            )}} }
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 10 MW, production_ratio: 3600 MW/(m3/s)}
            lake: {type: reservoir, inflow: 4 m3/h, max_volume: 200 m3, initial_volume: 50 m3, final_volume: {{finalVolume}} m3}
            """
        )
        + "\nuncertainty: {rain: {applies_to: assets.lake.inflow, per: stage, factor: {values: [0, 1], probabilities: [0.1, 0.9]}}}";

    private static async Task<double[][]> LevelsOf(string assets, string uncertainty)
    {
        var source = Cases.Source(Planned.Yaml(4, assets) + $"\nuncertainty: {{s: {uncertainty}}}");
        var outcomes = new OutcomeSet(source, new Uncertainty(source, Study.Plan), seed: 1, most: 100);
        return SafeLevels.Of(
            Array.ConvertAll(await new LocalOutcomes(outcomes).Start(), stage => stage.Outcomes.Groups)
        );
    }
}
