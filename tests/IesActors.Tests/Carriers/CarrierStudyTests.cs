using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Simulating;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Carriers;

public class CarrierStudyTests
{
    // The works need 400 kg in the second hour. Each kg costs 0.5 $ of power in the first hour, 0.05 MW at 20 $ and 1 $ of tank, and
    // saves 6 $. Half of the stack's power must also be drawn in the second hour, at 5 $/kg: so 2 / 3 are made early, by 40 / 3 MW.
    [Fact]
    public void CapacitiesAndTheirMinimumMayBeVariables()
    {
        var assets = $$"""
            grid: {type: grid, bus: b, price: {{Prices(10, 100)}} }
            stack: {type: converter, input: {bus: b}, capacity: 1 MW, min_load: 50 %,
                    outputs: {gas: {place: site, efficiency: 0.6666666666666667} } }
            tank: {type: store, place: site, capacity: 1 kg}
            trucks: {type: supply, place: site, cost: 6 $/kg}
            works: {type: demand, place: site, demand: {values: [0, 400], unit: kg/h} }
            """;
        var system = Cases.Source(Yaml(2, assets, more: "places: {site: {carrier: hydrogen}}")).Load(Study.Simulate);
        var window = new WindowBuilder(new WindowContext(system, new Offer[system.Roster.Slots.Length]));
        var stack = window.VarySize("stack", "capacity", least: 0, most: 100, cost: 20);
        var tank = window.VarySize("tank", "capacity", least: 0, most: 1000, cost: 1);
        window.Build([new(system, 0, 1, IsStep: true), new(system, 1, 1, IsStep: true)]);
        using var solver = new WindowSolver(window, 2, gap: 0, timeLimit: null, TestContext.Current.CancellationToken);
        solver.Solve(start: null);
        Near.Equal(
            [40.0 / 3, 800.0 / 3, (2.5 * 800 / 3) + (5.0 * 400 / 3)],
            [solver.Values[stack], solver.Values[tank], solver.Bound],
            1e-7
        );
    }

    // Rolling windows can cost no less than one window, and in both every kg and every MWh of heat is accounted for.
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public void RandomSystemsConserveMassEnergyAndMoney(int seed)
    {
        const int Steps = 60;
        var random = new Random(seed);
        string Drawn(string unit, double least, double most) =>
            Cases.Values(unit, Enumerable.Range(0, Steps).Select(_ => double.Lerp(least, most, random.NextDouble())));

        var assets = $$"""
            wind: {type: wind_farm, bus: b, available: {{Drawn("MW", 0, 25)}} }
            grid: {type: grid, bus: b, max_import: 3 MW, max_export: 5 MW, price: {{Drawn("$/MWh", 5, 200)}} }
            load: {type: load, bus: b, demand: {{Drawn("MW", 2, 9)}} }
            well: {type: gas_supply, node: n, cost: 0.4 $/m3, emissions: 2 kg/m3}
            stack: {type: electrolyser, bus: b, place: site, capacity: 12 MW, consumption: {{Drawn(
                "kWh/kg",
                48,
                56
            )}}, cost: 2 $/MWh}
            cell: {type: fuel_cell, bus: b, place: site, capacity: 3 MW, efficiency: 50 %, ramp_up: 4 MW/h}
            tank: {type: store, place: site, capacity: 500 kg, cyclic: true, standing_loss: 1 %/h, cost: 0.1 $/kg}
            works: {type: demand, place: site, demand: {{Drawn("kg/h", 0, 150)}} }
            buyer: {type: demand, place: site, demand: 40 kg/h, price: {{Drawn("$/kg", 1, 7)}} }
            pit: {type: store, place: town, capacity: 20 MWh, initial_level: 50 %, charge_efficiency: 90 %, max_discharge: 3 MW}
            homes: {type: demand, place: town, demand: {{Drawn("MW", 0, 8)}} }
            chp: {type: converter, input: {node: n}, capacity: 10 MW, min_load: 20 %, emissions: 0.01 t/MWh,
                  outputs: {power: {bus: b, efficiency: 35 %}, heat: {place: town, efficiency: 50 %} } }
            """;
        var more = """
            places:
              site: {carrier: hydrogen, shortage_cost: 9 $/kg}
              town: {carrier: heat, shortage_cost: 300 $/MWh, vent_cost: 1 $/MWh}
            carbon: {price: 40 $/t}
            """;
        var whole = Run(Steps, assets, more: more, step: "30 min");
        var rolling = Run(Steps, assets, more: more, step: "30 min", dispatch: "window: 6 h, commit: 3 h");
        Near.Equal(Objective(whole.Case), whole["total_cost"], 1e-6);
        Assert.True(rolling["total_cost"] >= whole["total_cost"] - 1e-3);
        foreach (var run in new[] { whole, rolling })
        {
            double Sum(params string[] paths) => paths.Sum(path => run[$"assets.{path}"]);

            Near.Equal(
                Sum("stack.produced_kg"),
                Sum(
                    "cell.consumed_kg",
                    "works.delivered_kg",
                    "buyer.delivered_kg",
                    "tank.standing_loss_kg",
                    "tank.level_change_kg"
                ),
                1e-7
            );
            Near.Equal(
                0.5 * Sum("chp.input_mwh"),
                Sum("homes.delivered_mwh", "pit.level_change_mwh")
                    + (0.1 * Sum("pit.charged_mwh"))
                    + run["places.town.vented_mwh"],
                1e-7
            );
            Near.Equal(run["places.site.demand_kg"], Sum("works.delivered_kg", "works.unserved_kg"), 1e-7);
        }
    }

    [Fact]
    public void TheExampleIsSizedInKilogramsAndCharted()
    {
        using var scratch = new Scratch();
        var example = Places.Example("wind-hydrogen");
        Child.Ies("simulate", example, "--set", "time.steps=48", "--out", scratch["run"]).Exits(0);
        var report = File.ReadAllText(scratch["run/report.html"]);
        Assert.All(["Balance of site", "Price of hydrogen", "Stored hydrogen"], title =>
            Assert.Contains(title, report)
        );
        var sized = Child.Ies("size", example, "--set", "time.steps=48", "--out", scratch["size"]).Exits(0);
        Assert.Contains("best.assets.tank.capacity_kg", sized.Output);
    }

    // Demand of at least 8 MW always passes the 5 MW that can be had.
    [Theory]
    [InlineData("simulate")]
    [InlineData("plan")]
    public void ScenariosShowAShortageAtAPlace(string study)
    {
        var assets = """
            source: {type: supply, place: town, capacity: 5 MW}
            homes: {type: demand, place: town, demand: 10 MW}
            """;
        var more = """
            plan: {stages: 1, blocks: [1 h]}
            places: {town: {carrier: heat, shortage_cost: 100 $/MWh}}
            uncertainty: {cold: {applies_to: assets.homes.demand, factor: {distribution: normal, std: 0.1, min: 0.8}}}
            """;
        using var scratch = new Scratch();
        File.WriteAllText(scratch["case.yaml"], Yaml(1, assets, more: more));
        var run = Child.Ies(study, scratch["case.yaml"], "--scenarios", "3", "--out", scratch["out"]).Exits(0);
        Assert.Matches(@"reliability.places.shortage_probability +1\n", run.Output);
        Assert.DoesNotContain("annual_profit", run.Output);
    }

    private static double Objective(Case system)
    {
        var offers = new Offer[system.Roster.Slots.Length];
        var dispatch = new Dispatch[offers.Length];
        new PackedActors(system).Group.Exchange(-1, dispatch, offers, new double[system.Roster.Readings]);
        using var dispatcher = new OptimalDispatcher(system, offers, dispatch, new HashSet<Participant>());
        var cancel = TestContext.Current.CancellationToken;
        using var solver = new WindowSolver(dispatcher.BuildWindow(0), system.Horizon.Periods, 1e-8, null, cancel);
        solver.Solve(start: null);
        return solver.Bound;
    }
}
