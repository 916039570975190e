using IesActors.Input.Files;
using IesActors.Optimization;
using IesActors.Studies.Planning;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Planning;

public class PlanModelTests
{
    // 10 MWh of water, and coal at 20 and then 50 $/MWh.
    private static readonly string Valley = $$"""
        town: {type: load, bus: b, demand: 15 MW}
        coal: {type: thermal, bus: b, capacity: 20 MW, cost: {{Values("$/MWh", 20, 50)}}}
        lake: {type: reservoir, max_volume: 72000 m3, initial_volume: 36000 m3}
        dam: {type: hydro, bus: b, reservoir: lake, capacity: 20 MW, production_ratio: 1 MW/(m3/s)}
        """;

    [Fact]
    public void WaterGoesToTheDearStageAndIsWorthWhatItSaves()
    {
        var plan = new Planned(Planned.Yaml(2, Valley));
        Near.Equal([0, 10], plan.Column("hydro", "output_mw"));
        Near.Equal([20, 50], plan.Column("buses", "price_per_mwh"));
        Near.Equal([50, 50], [.. plan.Column("reservoir", "value_per_m3").Select(value => 3600 * value)]);
        Near.Equal(550, plan["total_cost"]);
        Assert.Contains("final_volume", Assert.Single(plan.Summary.Warnings));
    }

    [Fact]
    public void CostsAreDiscountedAndPricesAreNot()
    {
        var plan = new Planned(
            Planned.Yaml(
                2,
                "town: {type: load, bus: b, demand: 1 MW}\ngrid: {type: grid, bus: b, price: 10 $/MWh}",
                "[760 h, 8000 h]",
                plan: ", discount_rate: 25 %"
            )
        );
        Near.Equal([87_600 * 1.8, 10, 10, 10, 10], [plan["total_cost"], .. plan.Column("buses", "price_per_mwh")]);
    }

    [Fact]
    public void APlantKeepsItsMinimumAndFollowsItsCostCurve()
    {
        var plan = new Planned(
            Planned.Yaml(
                2,
                $$"""
                town: {type: load, bus: b, demand: 10 MW}
                grid: {type: grid, bus: b, price: {{Values("$/MWh", 5, 30)}}}
                coal: {type: thermal, bus: b, capacity: 9 MW, min_output: 2 MW, cost_curve: [{up_to: 6 MW, cost: 20 $/MWh}, {up_to: 9 MW, cost: 40 $/MWh}]}
                """
            )
        );
        Near.Equal([2, 6, 320], [.. plan.Column("thermal", "output_mw"), plan["total_cost"]]);
    }

    [Fact]
    public void ABatteryMovesOneChargeADayBetweenBlocks()
    {
        var plan = new Planned(
            Planned.Yaml(
                1,
                $"grid: {{type: grid, bus: b, price: {Values("$/MWh", 10, 50)}}}\ne: {{type: battery, bus: b, capacity: 8 MWh, charge_efficiency: 80 %}}",
                "[24 h, 24 h]"
            )
        );
        Near.Equal((20 * 10) - (16 * 50), plan["total_cost"]);
    }

    [Fact]
    public void ABatteryThatBurnsEnergyAtNegativePricesIsReported() =>
        Assert.Contains(
            "charges and discharges",
            Assert.Single(
                new Planned(
                    Planned.Yaml(
                        1,
                        "grid: {type: grid, bus: b, price: -10 $/MWh}\ne: {type: battery, bus: b, capacity: 1 MWh, charge_efficiency: 50 %}"
                    )
                )
                    .Summary
                    .Warnings
            )
        );

    // One truck fills in an hour and is away for an hour: 500 m³/h, made of 5 MW of curtailed wind, at 0.06 $/m³ for the trip.
    [Fact]
    public void TruckedGasFromCurtailedWindDisplacesTheWell()
    {
        var plan = new Planned(
            Planned.Yaml(
                1,
                """
                wind: {type: wind_farm, bus: b, curtailed: 20 MW}
                grid: {type: grid, bus: b, price: 90 $/MWh}
                ptg: {type: power_to_gas, bus: b, delivers_to: fleet, capacity: 10 MW, efficiency: 100 %}
                fleet: {type: cng_fleet, trucks: 1, payload: 1000 m3, distance: 30 km, speed: 60 km/h, running_cost: 1 $/km, node: n}
                city: {type: gas_load, node: n, demand: 800 m3/h}
                well: {type: gas_supply, node: n, cost: 0.5 $/m3}
                """
            )
        );
        Near.Equal([5, 0, 180], [plan["assets.wind.output_mwh"], plan["assets.grid.export_mwh"], plan["total_cost"]]);
    }

    // The pressures allow q·|q| = 10²·(50² − 30²) = 160,000, which the chord from 300 to 600 m³/h reaches at 3400/9.
    [Fact]
    public void APipeCarriesWhatItsSegmentsAllow() =>
        Near.Equal(
            [3400.0 / 9],
            new Planned(
                Planned.Yaml(
                    1,
                    "city: {type: gas_load, node: n, demand: 600 m3/h}\nwell: {type: gas_supply, node: s}",
                    gas: "{shortage_cost: 1 $/m3, nodes: {s: {max_pressure: 50 bar}, n: {min_pressure: 30 bar}}, pipes: {q: {from: s, to: n, capacity: 600 m3/h, conductance: 10 m3/h/bar}}}"
                )
            ).Column("pipes", "flow_m3_h")
        );

    [Theory]
    [InlineData("assets.lake.final_volume=72000 m3", "stage 2, reservoir lake lacks 36000 m3")]
    [InlineData("assets.town.demand={values: [15, 45], unit: MW}", "stage 2, block 1, bus b (town) lacks 15 MW")]
    [InlineData(
        "assets.coal.min_output={values: [0, 18], unit: MW}",
        "stage 2, block 1, bus b has 3 MW that nothing can take. Lower the 'min_output' of coal"
    )]
    public void AnInfeasibleCaseNamesTheAssetAndTheStage(string change, string explanation)
    {
        var system = new CaseSource(new CaseBundle(File("case.yaml", Planned.Yaml(2, Valley)), [change], [])).Load(
            Study.Plan
        );
        Assert.All(Enum.GetValues<PlanMethod>().Take(2), method =>
            Assert.Contains(
                explanation,
                Assert
                    .Throws<NoSolutionException>(() =>
                        Planner.RunLocally(system, new() { Method = method }, TestContext.Current.CancellationToken)
                    )
                    .Message
            )
        );
    }

    [Fact]
    public void EndlessProfitIsNamed() =>
        Assert.Contains(
            "no lower limit",
            Assert
                .Throws<NoSolutionException>(() =>
                    new Planned(
                        Planned.Yaml(
                            2,
                            "one: {type: grid, bus: b, price: 10 $/MWh}\ntwo: {type: grid, bus: b, price: 20 $/MWh}"
                        )
                    )
                )
                .Message
        );

    // Gas is made at 1 % efficiency here, so it is worth far more than the first penalty.
    [Fact]
    public void AnEndVolumeHoldsHoweverDearItIs()
    {
        var plan = new Planned(
            Planned.Yaml(
                3,
                """
                grid: {type: grid, bus: b, price: 100 $/MWh}
                ptg: {type: power_to_gas, bus: b, node: n, capacity: 40 MW, efficiency: 1 %}
                cavern: {type: gas_storage, node: n, max_volume: 100 m3, initial_volume: 0 m3, final_volume: 100 m3}
                """
            )
        );
        Near.Equal([10_000, 10_000], [plan["ddp.upper_bound"], plan["total_cost"]]);
    }

    [Theory]
    [InlineData("pglib_opf_case5_pjm")]
    [InlineData("pglib_opf_case30_ieee")]
    [InlineData("pglib_opf_case118_ieee")]
    public void GivesMatpowersDcOptimalPowerFlow(string name)
    {
        var (network, expected) = (
            Places.Reference($"data/power/{name}.m"),
            ResultFiles.Rows(Places.Reference($"data/power/{name}.dcopf.csv"))
        );
        var plan = new Planned(
            "format: 1\nplan: {stages: 1, blocks: [1 h]}\npower: {file: net.m}",
            null,
            new CaseFile("net.m", System.IO.File.ReadAllBytes(network))
        );
        Near.Equal(expected[0].Number("objective_usd_per_h"), plan["total_cost"], 1e-8);
        Near.Equal(
            [.. expected.Select(row => row.Number("price_usd_per_mwh"))],
            plan.Column("buses", "price_per_mwh"),
            1e-6
        );
    }

    [Fact]
    public void TheExportedModelAndTheFallbackSolversGiveTheSameOptimum()
    {
        var system = Source(new RandomPlan(new Random(4), pressures: true).Yaml()).Load(Study.Plan);
        var (whole, optimum) = (
            new WholeHorizon(system),
            Planner
                .RunLocally(
                    system,
                    new() { Method = PlanMethod.Direct, Gap = 0 },
                    TestContext.Current.CancellationToken
                )
                .Summary["total_cost"]
        );
        Assert.True(whole.HasSegments);

        var (model, scip) = (new Google.OrTools.ModelBuilder.Model(), new Google.OrTools.ModelBuilder.Solver("scip"));
        var mps = new MemoryStream();
        Mps.Write(whole.Program.WithBinaries(), mps);
        Assert.True(model.ImportFromMpsString(System.Text.Encoding.UTF8.GetString(mps.ToArray())));
        scip.Solve(model);
        Near.Equal(optimum, scip.ObjectiveValue, 1e-8);

        using var highs = new Solver(whole.Program);
        highs.Solve(cancel: TestContext.Current.CancellationToken);
        var scaling = new Scaling(whole.Program);
        Near.Equal(
            highs.Objective,
            scaling.Cost
                * OrTools.Solve(whole.Program, scaling, highs.Values, highs.ReducedCosts, highs.Duals).Objective,
            1e-7
        );
    }
}
