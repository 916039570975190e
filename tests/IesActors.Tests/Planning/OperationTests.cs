namespace IesActors.Tests.Planning;

/// <summary>Cases with hourly series that are planned, and then simulated under their plan.</summary>
public sealed class OperationTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void BlocksAreTheMeansOfStepsRankedByNetLoad()
    {
        var plan = new Planned(
            Cases.Yaml(
                4,
                $$"""
                town: {type: load, bus: b, demand: {{Cases.Values("MW", 4, 10, 6, 8)}} }
                wind: {type: wind_farm, bus: b, available: {{Cases.Values("MW", 0, 7, 0, 0)}} }
                coal: {type: thermal, bus: b, capacity: 20 MW, cost: 1 $/MWh}
                """
            ) + "\nplan: {stages: 1, blocks: [1.5 h, 2.5 h], from_series: true}"
        );

        // The order is 8, 6, 4, 10, and the 6 is shared.
        Near.Equal([(8 + 3) / 1.5, (3 + 4 + 10) / 2.5], plan.Column("load", "demand_mw"));
        Near.Equal(28 - 7, plan["total_cost"]);
    }

    [Fact]
    public void StepsMustCoverThePlan() =>
        Assert.Contains(
            "must cover the plan's 8 h",
            Assert
                .Throws<InputException>(() =>
                    new Planned(
                        Cases.Yaml(4, "town: {type: load, bus: b, demand: 0 MW}")
                            + "\nplan: {stages: 2, blocks: [4 h], from_series: true}"
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("ddp")]
    [InlineData("sddp")]
    public void AReservoirKeepsItsWaterForTheDearStage(string method)
    {
        // The lake holds 500 MWh. Kept for the second stage, it leaves 100 h × 10 MW × 10 $ + 500 MWh × 50 $.
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                $$"""
                town: {type: load, bus: b, demand: 10 MW}
                coal: {type: thermal, bus: b, capacity: 10 MW, cost: {{Halves("$/MWh", 10, 50)}} }
                dam: {type: hydro, bus: b, reservoir: lake, capacity: 10 MW, production_ratio: 1 MW/(m3/s)}
                lake: {type: reservoir, max_volume: 2 hm3, initial_volume: 1.8 hm3, final_volume: 0 m3}
                """
            ) + "\nuncertainty: {none: {applies_to: assets.town.demand, per: stage, factor: {values: [1]}}}"
        );
        Child.Ies("plan", path, "--method", method, "--out", _scratch["plan"]).Exits(0);
        Child.Ies("simulate", path, "--policy", _scratch["plan"], "--out", _scratch["run"]).Exits(0);
        Near.Equal([35000, 0], [Figure("policy.planned_cost"), Figure("policy.failed_stages")], 1e-6);
        Near.Equal(1.8e6, ResultFiles.Rows(_scratch["run/plan_stores.csv"])[0].Number("volume_m3"));
        Near.Equal(35000, Figure("policy.operating_cost") + Figure("policy.store_shortfall_cost"), 1e-6);
        Assert.Contains(
            "runs longer",
            Child
                .Ies(
                    "simulate",
                    path,
                    "--policy",
                    _scratch["plan"],
                    "--set",
                    "time.step=2 h",
                    "--out",
                    _scratch["long"]
                )
                .Exits(2)
                .Errors
        );
    }

    [Fact]
    public void AGasStoreFillsWhileGasIsCheap()
    {
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                $$"""
                homes: {type: gas_load, node: n, demand: 100 m3/h}
                well: {type: gas_supply, node: n, cost: {{Halves("$/m3", 1, 3)}} }
                cavern: {type: gas_storage, node: n, max_volume: 9000 m3, initial_volume: 0 m3, max_injection: 40 m3/h}
                """
            )
        );
        Child.Ies("plan", path, "--out", _scratch["plan"]).Exits(0);
        Child.Ies("simulate", path, "--policy", _scratch["plan"], "--out", _scratch["run"]).Exits(0);
        Near.Equal(
            [4000, 14000 + (3 * 6000)],
            [
                ResultFiles.Rows(_scratch["run/plan_stores.csv"])[0].Number("volume_m3"),
                Figure("policy.operating_cost") + Figure("policy.store_shortfall_cost"),
            ],
            1e-6
        );
    }

    [Fact]
    public void APeakThatTheBlocksHideIsReportedWithItsCost()
    {
        var demand = Cases.Values("MW", Enumerable.Range(0, 200).Select(step => step == 150 ? 13.0 : 5));
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                $"town: {{type: load, bus: b, demand: {demand}}}\ncoal: {{type: thermal, bus: b, capacity: 10 MW, cost: 20 $/MWh}}"
            )
        );
        Child.Ies("plan", path, "--out", _scratch["plan"]).Exits(0);
        Assert.Contains(
            "The plan fails in stage 2: 3 MWh",
            Child.Ies("simulate", path, "--policy", _scratch["plan"], "--out", _scratch["run"]).Exits(0).Errors
        );
        Near.Equal(3 * (1000 - 20), Figure("policy.extra_cost"), 1e-6);
    }

    [Fact]
    public void UnderAPolicyAHeldPressureBringsNoGasOfItsOwn()
    {
        var path = _scratch.Write(
            "case.yaml",
            Yaml(
                    """
                    town: {type: load, bus: b, demand: 10 MW}
                    well: {type: gas_supply, node: n, max_rate: 1200 m3/h, cost: 0.1 $/m3}
                    plant: {type: gas_plant, bus: b, node: n, capacity: 10 MW, heat_rate: 200 m3/MWh, backup_cost: 90 $/MWh}
                    """
                )
                .Replace("nodes: [n]", "nodes: {n: {pressure: 50 bar}}", StringComparison.Ordinal)
        );
        Child.Ies("plan", path, "--out", _scratch["plan"]).Exits(0);
        Child.Ies("simulate", path, "--policy", _scratch["plan"], "--out", _scratch["run"]).Exits(0);
        Near.Equal(
            [200 * 4, 200 * (120 + 360), 0],
            [Figure("assets.plant.on_backup_mwh"), Figure("policy.operating_cost"), Figure("gas.balancing_m3")],
            1e-6
        );
    }

    private static string Halves(string unit, double first, double second) =>
        Cases.Values(unit, Enumerable.Range(0, 200).Select(step => step < 100 ? first : second));

    private static string Yaml(string assets) =>
        Cases.Yaml(200, assets, power: "{buses: [b], shortage_cost: 1000 $/MWh}")
        + "\nplan: {stages: 2, blocks: [20 h, 80 h], from_series: true}";

    private double Figure(string path) => ResultFiles.Figure(_scratch["run"], path);
}
