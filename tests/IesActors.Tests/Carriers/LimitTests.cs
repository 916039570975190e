using IesActors.Studies.Planning;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Carriers;

/// <summary>Quotas, ramp limits and the keys of stores, in each study. The town takes 10 MW, at 20, 60 and 40 $/MWh: 1200 $.</summary>
public class LimitTests
{
    private const string Plant = "plant: {type: thermal, bus: b, capacity: 10 MW";
    private const string Battery = "x: {type: battery, bus: b, capacity: 10 MWh, power: 10 MW";
    private const string Town = """
        town: {type: load, bus: b, demand: 10 MW}
        grid: {type: grid, bus: b, price: {values: [20, 60, 40], unit: $/MWh}, max_export: 0 MW}

        """;

    [Theory]
    // 15 MWh at 10 $/MWh go to the dearest hours.
    [InlineData(1200 - 500 - 150, Plant + ", cost: 10 $/MWh}\nx: {type: quota, assets: [plant], max_energy: 15 MWh}")]
    // 15 MWh at 70 $/MWh must be given, and displace the same hours.
    [InlineData(1200 + 100 + 150, Plant + ", cost: 70 $/MWh}\nx: {type: quota, assets: [plant], min_energy: 15 MWh}")]
    [InlineData(
        1200 + 100 + 150,
        Plant + ", cost: 70 $/MWh, emissions: 2 t/MWh}\nx: {type: quota, min_emissions: 30 t}"
    )]
    // It buys 10 MW in the first hour and sells 10 MW in the others.
    [InlineData(1200 - 100 - 300 - 100, Plant + ", cost: 30 $/MWh, min_load: -100 %}")]
    // It moves 10 MWh from the first hour to the second. With 10 MWh at the start, it need not buy them.
    [InlineData(1200 - 400, "x: {type: store, bus: b, capacity: 10 MWh}")]
    [InlineData(1200 - 600, Battery + ", initial_amount: 10 MWh, final_level: 0 %}")]
    [InlineData(1200 - 200, Battery + ", charge_availability: 50 %}")]
    // It gives the 10 MW that it can, and spills 5 MW at 2 $/MWh.
    [InlineData(30, Battery + ", initial_level: 100 %, inflow: 15 MW, spill_cost: 2 $/MWh}")]
    public void AWindowAndAPlanKeepIt(double cost, string assets)
    {
        Near.Equal(cost, Run(3, Town + assets)["total_cost"], 1e-7);
        Near.Equal(cost, Run(3, Town + assets, dispatch: "window: 1 h, commit: 1 h")["total_cost"], 1e-7);
        foreach (var method in new[] { PlanMethod.Ddp, PlanMethod.Direct })
        {
            Near.Equal(
                cost,
                new Planned(Planned.Yaml(3, Town + assets), new() { Method = method })["total_cost"],
                1e-6
            );
        }
    }

    // The last of 30 t comes from half a MWh at 70 $/MWh in place of 40 $/MWh, whether or not a cap meets the least.
    [Theory]
    [InlineData("{}")]
    [InlineData("{cap: 30 t}")]
    public void ALeastOfEmissionsMakesTheCarbonPriceNegative(string carbon)
    {
        var assets = Town + Plant + ", cost: 70 $/MWh, emissions: 2 t/MWh}\nx: {type: quota, min_emissions: 30 t}";
        Near.Equal(-15, Run(3, assets, more: $"carbon: {carbon}")["carbon.price_per_t"], 1e-6);
        Near.Equal(-15, new Planned(Planned.Yaml(3, assets) + $"\ncarbon: {carbon}\n")["carbon.price_per_t"], 1e-6);
    }

    // From 1 MW it rises by 2 MW an hour, also across windows.
    [Theory]
    [InlineData("")]
    [InlineData(", commitment: {initially_on: true, initial_output: 1 MW}")]
    public void RampLimitsHoldFromTheOutputBefore(string commitment)
    {
        var before = commitment.Length == 0 ? ", initial_output: 1 MW" : "";
        var plant = $"{Plant}, cost: 0 $/MWh, ramp_limits: {{up: 20 %/h{before}}}{commitment}}}";
        Near.Equal(
            [3, 5, 7],
            Run(3, Town + plant, dispatch: "window: 1 h, commit: 1 h").Column("thermal", "output_mw"),
            1e-7
        );
    }

    [Fact]
    public void RampLimitsHoldForTheSumOfACostCurve()
    {
        var curve = "cost_curve: [{up_to: 4 MW, cost: 0 $/MWh}, {up_to: 10 MW, cost: 1 $/MWh}]";
        var plant = $"{Plant}, {curve}, ramp_limits: {{up: 20 %/h, initial_output: 1 MW}}}}";
        Near.Equal([3, 5, 7], Run(3, Town + plant).Column("thermal", "output_mw"), 1e-7);
    }

    // Half of its rating lets it give 5 MW twice. It holds 5 MWh for an hour.
    [Fact]
    public void TheRulesKeepABatterysAvailabilityAndPayForItsLevel()
    {
        var battery = Battery + ", initial_amount: 10 MWh, discharge_availability: 50 %, holding_cost: 3 $/MWh}";
        Near.Equal(1200 - 100 - 300 + 15, new Simulated(Cases.Yaml(3, Town + battery))["total_cost"]);
    }

    [Theory]
    [InlineData(
        "No rule keeps a quota",
        Plant + ", cost: 1 $/MWh}\nx: {type: quota, assets: [plant], max_energy: 1 MWh}"
    )]
    [InlineData("is named 'town'", "x: {type: quota, assets: [town], max_energy: 1 MWh}")]
    [InlineData("Give one of", "x: {type: quota, assets: []}")]
    [InlineData("No rule keeps these", Plant + ", cost: 1 $/MWh, ramp_limits: {up: 1 %/h}}")]
    [InlineData("No rule lets a plant draw", Plant + ", cost: 1 $/MWh, min_load: -1 %}")]
    [InlineData("only gives power", Plant + ", cost: 1 $/MWh, min_load: -1 %, emissions: 1 t/MWh}")]
    [InlineData("Only an optimal dispatch meets", Battery + ", set_points: [{step: 1, power: 1 MW}]}")]
    [InlineData("exceeds 'capacity'", Battery + ", initial_amount: 11 MWh}")]
    [InlineData("cannot stand beside", Battery + ", initial_amount: 1 MWh, final_level: 5 %}")]
    [InlineData("Give one of 'place' and 'bus'", "x: {type: store, capacity: 1 MWh}")]
    public void WhatCannotBeKeptIsRefused(string message, string assets) =>
        Assert.Contains(Cases.Problems(Cases.Yaml(3, Town + assets)), problem =>
            problem.ToString().Contains(message, StringComparison.Ordinal)
        );

    [Fact]
    public void APlanRefusesAHoldingCost() =>
        Assert.Contains(
            "no level to price",
            Assert
                .Throws<InputException>(() => new Planned(Planned.Yaml(3, Town + Battery + ", holding_cost: 1 $/MWh}")))
                .Message
        );
}
