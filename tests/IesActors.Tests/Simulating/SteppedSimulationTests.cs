using IesActors.Library;

namespace IesActors.Tests.Simulating;

public sealed class SteppedSimulationTests : IDisposable
{
    private const string Assets = """
        homes: {type: load, bus: b, demand: 10 MW}
        grid: {type: grid, bus: b, price: 100 $/MWh, export_price: 5 $/MWh, max_import: 30 MW, max_export: 6 MW}
        wind: {type: wind_farm, bus: b, available: 4 MW}
        coal: {type: thermal, bus: b, capacity: 20 MW, min_output: 1 MW, cost: 150 $/MWh}
        ess: {type: battery, bus: b, capacity: 4 MWh, initial_level: 50 %, max_charge: 3 MW, charge_efficiency: 100 %, discharge_efficiency: 100 %}
        engine: {type: gas_plant, bus: b, node: n, capacity: 5 MW, heat_rate: 200 m3/MWh}
        ptg: {type: power_to_gas, bus: b, node: n, capacity: 2 MW, efficiency: 50 %}
        lake: {type: reservoir, max_volume: 1 hm3, initial_volume: 3600 m3}
        dam: {type: hydro, bus: b, reservoir: lake, capacity: 9 MW, production_ratio: 2 MW/(m3/s)}
        town: {type: gas_load, node: n, demand: 500 m3/h}
        well: {type: gas_supply, node: n, cost: 1 $/m3}
        lng: {type: gas_supply, node: n, cost: 2 $/m3, max_rate: 300 m3/h}
        cavern: {type: gas_storage, node: n, max_volume: 1000 m3, initial_volume: 100 m3}
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private SteppedSimulation Open(string yaml, string dispatch = "rules") =>
        EnergyCase.Load(_scratch.Write("case.yaml", $"{yaml}\ndispatch: {{method: {dispatch}}}")).OpenSimulation();

    // Each asset is asked for what it can do, and then for more. The lake holds one hour of 1 m3/s, which is 2 MW.
    [Theory]
    [InlineData("ess", -1, -9, -2)]
    [InlineData("ess", 0.5, 9, 2)]
    [InlineData("wind", 1, 9, 4)]
    [InlineData("coal", 7, 0, 1)]
    [InlineData("engine", 2, 9, 5)]
    [InlineData("ptg", -1, -9, -2)]
    [InlineData("dam", 1, 9, 2)]
    [InlineData("grid", -2, -9, -6)]
    [InlineData("grid", 3, 3, 3)]
    [InlineData("lng", 100, 900, 300)]
    [InlineData("cavern", -50, 900, 100)]
    [InlineData("homes", -10, -3, -10)]
    public void AnAssetFollowsItsSetPointAsFarAsItCan(string asset, double possible, double tooMuch, double limit)
    {
        foreach (var dispatch in new[] { "rules", "optimal" })
        {
            using var run = Open(Cases.Yaml(4, Assets), dispatch);
            Assert.Empty(run.Step(new Dictionary<string, double> { [asset] = possible }).Cuts);
            run.Reset();
            var cuts = run.Step(new Dictionary<string, double> { [asset] = tooMuch }).Cuts;
            Near.Equal(
                tooMuch == limit ? [] : [tooMuch, limit],
                [.. cuts.SelectMany(cut => new[] { cut.Asked, cut.Got })],
                1e-6
            );
            Near.Equal(0, run["balance.unserved_mw"] + run["balance.dumped_mw"], 1e-6);
        }
    }

    [Theory]
    [InlineData("rules")]
    [InlineData("optimal")]
    public void TheStateAndTheCostAreThoseOfTheStep(string dispatch)
    {
        var assets = $$"""
            homes: {type: load, bus: b, demand: 10 MW}
            grid: {type: grid, bus: b, price: {{Cases.Values("$/MWh", 20, 80, 50)}} }
            ess: {type: battery, bus: b, capacity: 9 MWh, initial_level: 0 %, max_charge: 5 MW, charge_efficiency: 80 %, discharge_efficiency: 100 %}
            """;
        using var run = Open(Cases.Yaml(3, assets), dispatch);
        Assert.Equal([0, double.NaN], [run["assets.ess.level_mwh"], run["buses.b.price_per_mwh"]]);
        Assert.Equal([20, 80, 50], run.Series("assets.grid.price"));

        Near.Equal(15 * 20, run.Step(new Dictionary<string, double> { ["ess"] = -5 }).Cost);
        Near.Equal(
            [4, 20, 15],
            [run["assets.ess.level_mwh"], run["buses.b.price_per_mwh"], run["assets.grid.import_mw"]]
        );
        Near.Equal(9 * 80, run.Step(new Dictionary<string, double> { ["ess"] = 1 }).Cost);

        // Left alone, it gives the rest.
        Near.Equal(7 * 50, run.Step().Cost);
        Assert.True(run.IsFinished);
        Near.Equal(300 + 720 + 350, run.Figures()["total_cost"]);
        Assert.Contains("Reset it", Assert.Throws<StudyException>(() => run.Step()).Message);
    }

    [Fact]
    public void AStoreOfHeatIsSteeredAtItsPlace()
    {
        var assets = """
            grid: {type: grid, bus: b}
            boiler: {type: supply, place: town, cost: 50 $/MWh}
            homes: {type: demand, place: town, demand: 2 MW}
            tank: {type: store, place: town, capacity: 3 MWh, initial_level: 0 %}
            """;
        using var run = Open($"{Cases.Yaml(4, assets)}\nplaces: {{town: {{carrier: heat}} }}", "optimal");
        var result = run.Step(new Dictionary<string, double> { ["tank"] = -5 });
        Near.Equal([-3, 5 * 50], [Assert.Single(result.Cuts).Got, result.Cost], 1e-6);
    }

    [Theory]
    [InlineData("wind-trucks", 7)]
    [InlineData("starter", 2)]
    public void LeftAloneAScenarioIsThatOfTheCommand(string example, int scenario)
    {
        Child
            .Ies(
                "simulate",
                Places.Example(example),
                "--scenario",
                $"{scenario}",
                "--seed",
                "5",
                "--out",
                _scratch["out"]
            )
            .Exits(0);
        using var run = EnergyCase.Load(Places.Example(example)).OpenSimulation();
        run.Step();
        run.Reset(scenario, seed: 5);
        var cost = Enumerable.Range(0, run.Steps).Sum(_ => run.Step().Cost);
        Assert.Equal(ResultFiles.Figure(_scratch["out"], "total_cost"), run.Figures()["total_cost"]);
        Near.Equal(run.Figures()["total_cost"], cost);
    }

    [Theory]
    [InlineData("esss", 1, "Did you mean 'ess'")]
    [InlineData("ess", double.NaN, "finite")]
    [InlineData("lake", 1, "no power or gas of its own")]
    public void AWrongSetPointIsRefusedAndTakesNoStep(string asset, double value, string words)
    {
        using var run = Open(Cases.Yaml(2, Assets));
        var error = Assert.Throws<StudyException>(() => run.Step(new Dictionary<string, double> { [asset] = value }));
        Assert.Contains(words, error.Message);
        Assert.Empty(run.Step().Cuts);
        Assert.Equal(1, run.StepsDone);
    }
}
