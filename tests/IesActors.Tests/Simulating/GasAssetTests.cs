using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Simulating;

/// <summary>Gas holds 36 MJ/m³ here, so a lossless power-to-gas plant makes 100 m³ of each MWh.</summary>
public class GasAssetTests
{
    private const string Fleet =
        "type: cng_fleet, payload: 1000 m3, distance: 15 km, speed: 60 km/h, unloading: 30 min";

    [Fact]
    public void TheCurtailedWindRuleBuysOnlyUnderItsPrice()
    {
        var run = Plant(
            [0.5, 0.5, 4, 4, 15],
            ", min_load: 10 %, strategy: {buy_below: 20 $/MWh}",
            prices: [10, 20, 10, 30, 10]
        );
        Near.Equal([10, 0, 10, 4, 10], run.Column("power_to_gas", "power_mw"));
        Near.Equal([9.5, 0, 6, 0, 0], run.Column("grid", "import_mw"));
        Near.Equal([3400, 18.5 / 24], [run["assets.p.gas_produced_m3"], run["assets.w.curtailed_used_share"]]);
    }

    [Fact]
    public void RampsLimitTheRiseAndBuyTheFall()
    {
        var run = Plant([10, 10, 10, 0, 0, 0, 0], ", min_load: 20 %, ramp_up: 4 MW/h, ramp_down: 3 MW/h");
        Near.Equal([4, 8, 10, 7, 4, 0, 0], run.Column("power_to_gas", "power_mw"));
        Near.Equal(11, run["assets.grid.imported_mwh"]);
    }

    [Fact]
    public void EveryStartTakesItsTime() =>
        Near.Equal(
            [0, 5, 10, 0, 0, 5],
            Plant([10, 10, 10, 0, 10, 10], ", start_up: 90 min").Column("power_to_gas", "power_mw")
        );

    [Fact]
    public void WindThatCannotBeExportedCountsAsCurtailed()
    {
        var run = new Simulated(
            Yaml(
                1,
                """
                w: {type: wind_farm, bus: b, available: 20 MW}
                grid: {type: grid, bus: b, max_export: 5 MW}
                p: {type: power_to_gas, bus: b, delivers_to: t, capacity: 10 MW, efficiency: 100 %}
                t: {type: gas_tank, capacity: 9000 m3}
                """
            )
        );
        Near.Equal(
            [5, 15, 10],
            [run["assets.grid.exported_mwh"], run["assets.w.curtailed_mwh"], run["assets.p.curtailed_used_mwh"]]
        );
    }

    [Fact]
    public void ABatteryFeedsTheGasDemandUntilItIsEmpty()
    {
        var run = new Simulated(
            Yaml(
                3,
                """
                e: {type: battery, bus: b, capacity: 10 MWh, initial_level: 100 %}
                p: {type: power_to_gas, bus: b, node: n, capacity: 10 MW, efficiency: 50 %, strategy: {rule: gas_demand, serves: kiln, battery: e}}
                kiln: {type: gas_load, node: n, demand: 200 m3/h}
                """
            )
        );
        Near.Equal([4, 4, 2], run.Column("power_to_gas", "from_battery_mw"));
        Near.Equal([0, 0, 100], run.Column("gas_load", "unserved_m3_h"));
    }

    // A truck fills in an hour and is away for an hour, whatever the step.
    [Theory]
    [InlineData(1, "15 min", 24, 3000)]
    [InlineData(1, "6 h", 1, 3000)]
    [InlineData(2, "40 min", 9, 6000)]
    [InlineData(0, "6 h", 1, 0)]
    public void ProductionStopsWithNoTruckAtThePlant(int trucks, string step, int steps, double produced) =>
        Near.Equal(produced, Trucks(steps, step, $"f: {{{Fleet}, trucks: {trucks}}}")["assets.p.gas_produced_m3"]);

    [Fact]
    public void ATruckLoadsDrivesUnloadsAndReturns()
    {
        var run = Trucks(10, "12 min", $"f: {{{Fleet}, trucks: 1}}");
        Near.Equal(
            [200, 400, 600, 800, 1000, 1000, 700, 300, 0, 0],
            [.. run.Column("cng_fleet", "at_plant_m3").Zip(run.Column("cng_fleet", "on_road_m3"), (a, b) => a + b)]
        );
        var states = run.Column("cng_fleet", "state");
        Assert.Equal([1, 2, 3, 3, 4], [states[3], .. states[5..9]]);
    }

    // The truck takes 1000 m³ every two hours, and the tank keeps what is made meanwhile until it is full.
    [Fact]
    public void ATankKeepsThePlantRunning() =>
        Near.Equal(
            [0, 1000, 1000, 1500],
            Trucks(
                    4,
                    "1 h",
                    $"f: {{type: gas_tank, capacity: 1500 m3, outflow: 1000 m3/h, delivers_to: road}}\nroad: {{{Fleet}, trucks: 1}}"
                )
                .Column("gas_tank", "volume_m3")
        );

    [Fact]
    public void ProfitIsAYearsMarginLessAnnuitiesAndUpkeep()
    {
        var run = Trucks(
            2,
            "1 h",
            $"f: {{{Fleet}, trucks: 2, running_cost: 2 $/km, gas_price: 0.5 $/m3, investment: {{cab: {{cost: 2100 $, life: 2 a, interest: 10 %, upkeep: 1 %}}}}}}"
        );

        // An hour earns 500 $ and drives 30 km. Two yearly payments of 1210 $ repay 2100 $ at 10 %.
        Near.Equal((440 * 8760) - (2 * (1210 + 21)), run["economics.annual_profit"]);
    }

    // The pipe brings at most 10·√(50² − 1.01325²) m³/h, and the homes come first.
    [Fact]
    public void AGasShortageCutsThePowerPlantWhichFallsBackOnLiquidFuel()
    {
        var run = new Simulated(
            Yaml(
                1,
                """
                town: {type: load, bus: b, demand: 5 MW}
                homes: {type: gas_load, node: n, demand: 300 m3/h}
                gt: {type: gas_plant, bus: b, node: n, capacity: 10 MW, heat_rate: 100 m3/MWh, backup_cost: 200 $/MWh}
                """,
                gas: "{nodes: {s: {pressure: 50 bar}, n: {min_pressure: 20 bar}}, pipes: {q: {from: s, to: n, conductance: 10 m3/h/bar}}}"
            )
        );
        var onGas = ((10 * Math.Sqrt(2500 - (1.01325 * 1.01325))) - 300) / 100;
        Near.Equal(
            [5 - onGas, 0, 0, 1],
            [
                run["assets.gt.on_backup_mwh"],
                run["gas.shortage_m3"],
                run["power.unserved_mwh"],
                run["violations.pressure_low"],
            ],
            1e-7
        );
    }

    [Fact]
    public void ASupplyBehindAOneWayPipeIsCalledThoughItIsDearer()
    {
        var run = new Simulated(
            Yaml(
                1,
                "homes: {type: gas_load, node: s, demand: 30 m3/h}\ndear: {type: gas_supply, node: s, cost: 2 $/m3}\ncheap: {type: gas_supply, node: n, cost: 1 $/m3}",
                gas: "{nodes: {s: {}, n: {pressure: 5 bar}}, pipes: {q: {from: s, to: n, one_way: true}}}"
            )
        );
        Near.Equal(
            [30, 0, 0],
            [run["assets.dear.supplied_m3"], run["assets.cheap.supplied_m3"], run["gas.shortage_m3"]]
        );
    }

    [Fact]
    public void AStorageBuysUnderItsValueAndSellsAbove() =>
        Near.Equal(
            [60, 100, 60],
            new Simulated(
                Yaml(
                    3,
                    $$"""
                    homes: {type: gas_load, node: n, demand: 40 m3/h}
                    well: {type: gas_supply, node: n, max_rate: 100 m3/h, cost: {{Values("$/m3", 1, 1, 3)}}}
                    cavern: {type: gas_storage, node: n, max_volume: 100 m3, initial_volume: 0 m3, gas_value: 2 $/m3}
                    """
                )
            ).Column("gas_storage", "volume_m3")
        );

    private static Simulated Plant(double[] curtailed, string keys, double[] prices = null) =>
        new(
            Yaml(
                curtailed.Length,
                $$"""
                w: {type: wind_farm, bus: b, curtailed: {{Values("MW", curtailed)}}}
                grid: {type: grid, bus: b, price: {{(prices is null ? "50 $/MWh" : Values("$/MWh", prices))}}}
                t: {type: gas_tank, capacity: 1e6 m3}
                p: {type: power_to_gas, bus: b, delivers_to: t, capacity: 10 MW, efficiency: 100 %{{keys}}}
                """
            )
        );

    private static Simulated Trucks(int steps, string step, string receiver) =>
        new(
            Yaml(
                steps,
                "w: {type: wind_farm, bus: b, curtailed: 10 MW}\np: {type: power_to_gas, bus: b, delivers_to: f, capacity: 10 MW, efficiency: 100 %}\n"
                    + receiver,
                step
            )
        );
}
