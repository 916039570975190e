using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Sizing;

public class OptimalDispatchTests
{
    [Fact]
    public void ABatteryBuysLowAndSellsHighAcrossWindows()
    {
        var run = Battery(
            [10, 30, 20, 50, 5, 6],
            "charge_efficiency: 80 %, strategy: {rule: optimal, window: 3 h, commit: 1 h}"
        );
        Near.Equal([1, 0, 1, 0, 0, 0], run.Column("battery", "level_mwh"));
        Near.Equal(30 + 50 - (1.25 * 30), run["assets.grid.export_revenue"] - run["assets.grid.import_cost"]);
    }

    [Fact]
    public void ABatteryDoesNotBurnEnergyWithinAStepAtNegativePrices() =>
        Near.Equal(
            [1, 0, 1],
            Battery([-10, -10, -10], "charge_efficiency: 50 %, strategy: {rule: optimal}")
                .Column("battery", "level_mwh")
        );

    // At its minimum of 20 MW the plant would buy 1,000 $ of power an hour for 200 $ of gas. No line leads to the price of −200 $.
    [Fact]
    public void APriceOnAnotherIslandChangesNoSchedule() =>
        Near.Equal(
            [0, 0],
            new Simulated(
                Yaml(
                    2,
                    """
                    grid: {type: grid, bus: b, price: 100 $/MWh, max_export: 0 MW}
                    wind: {type: wind_farm, bus: b, available: 10 MW}
                    maker: {type: power_to_gas, bus: b, node: n, capacity: 20 MW, min_load: 100 %, efficiency: 100 %, gas_price: 0.1 $/m3, strategy: {rule: optimal}}
                    far_grid: {type: grid, bus: far, price: -200 $/MWh}
                    """,
                    power: "{buses: [b, far]}",
                    gas: "{heating_value: 0.01 MWh/m3, nodes: {n: {pressure: 5 bar}}}"
                )
            ).Column("power_to_gas", "power_mw")
        );

    // A MWh makes 100 m³, which earn 0.5 $ each less 0.1 $ for the trip.
    [Fact]
    public void TheMarginalRuleBuysUpToWhatTheGasEarns() =>
        Near.Equal([10, 2], Plant([39, 41], 2, "strategy: {rule: marginal_value}").Column("power_to_gas", "power_mw"));

    // Topping 2 MW of free wind up to the minimum of 3 MW pays while 3·40 > 1·price.
    [Fact]
    public void TheOptimumTopsUpToTheMinimumLoadWhenThatPays() =>
        Near.Equal(
            [10, 3, 0],
            Plant([39, 110, 130], 2, "min_load: 30 %, strategy: {rule: optimal}").Column("power_to_gas", "power_mw")
        );

    // Running through the dear hour at 1 MW loses 20 $; a restart would lose the next hour's 300 $.
    [Fact]
    public void TheOptimumRidesThroughADearHourRatherThanRestart() =>
        Near.Equal(
            [0, 10, 1, 10],
            Plant(
                    [10, 10, 60, 10],
                    0,
                    "min_load: 10 %, start_up: 1 h, strategy: {rule: optimal, window: 3 h, commit: 1 h}"
                )
                .Column("power_to_gas", "power_mw")
        );

    [Fact]
    public void RampsCarryOverFromOneWindowToTheNext() =>
        Near.Equal(
            [4, 8, 10, 5, 0],
            Plant(
                    [10, 10, 10, 45, 500],
                    0,
                    "ramp_up: 4 MW/h, ramp_down: 5 MW/h, strategy: {rule: optimal, window: 3 h, commit: 1 h}"
                )
                .Column("power_to_gas", "power_mw")
        );

    [Fact]
    public void WithTheWholeRunInViewNoRuleEarnsMore() => Seeded.Check(15, random =>
        {
            double[] prices = [.. Enumerable.Range(0, 24).Select(_ => random.Between(-10, 90))];
            var (wind, limits) = (
                random.Between(0, 6),
                $"min_load: {random.Between(0, 0.4)}, ramp_up: {random.Between(2, 12)} MW/h, ramp_down: {random.Between(2, 12)} MW/h, start_up: {random.Next(3)} h"
            );
            double Profit(string strategy) =>
                Plant(prices, wind, $"{limits}, strategy: {strategy}")["economics.annual_profit"];
            Assert.True(
                Profit("{rule: optimal}")
                    >= Math.Max(Profit("{rule: marginal_value}"), Profit("{buy_below: 14 $/MWh}")) - 1
            );
        });

    private static Simulated Battery(double[] prices, string keys) =>
        new(
            Yaml(
                prices.Length,
                $"grid: {{type: grid, bus: b, price: {Values("$/MWh", prices)}}}\ne: {{type: battery, bus: b, capacity: 1 MWh, {keys}}}"
            )
        );

    private static Simulated Plant(double[] prices, double curtailed, string keys) =>
        new(
            Yaml(
                prices.Length,
                $$"""
                w: {type: wind_farm, bus: b, curtailed: {{curtailed}} MW}
                grid: {type: grid, bus: b, price: {{Values("$/MWh", prices)}}}
                f: {type: cng_fleet, trucks: 3, payload: 1000 m3, distance: 10 km, speed: 60 km/h, running_cost: 5 $/km, gas_price: 0.5 $/m3}
                p: {type: power_to_gas, bus: b, delivers_to: f, capacity: 10 MW, efficiency: 100 %, {{keys}}}
                """
            )
        );
}
