using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

/// <summary>Each asset under an optimal dispatch, against answers worked out by hand.</summary>
public class AssetDispatchTests
{
    private const string Oil = "oil: {type: thermal, bus: b, capacity: 99 MW, cost: 100 $/MWh}";

    // 1.25 MWh at 10 $ fill it, and it sells 1 MWh at 50 $. At 30 $ it is full, and the last hour must refill its half.
    [Fact]
    public void ABatteryTradesAndEndsAsFullAsItBegan()
    {
        var run = Run(
            4,
            $$"""
            grid: {type: grid, bus: b, price: {{Prices(10, 30, 50, 20)}} }
            ess: {type: battery, bus: b, capacity: 1 MWh, charge_efficiency: 80 %, initial_level: 50 %}
            """
        );
        Near.Equal([1, 1, 0, 0.5], run.Column("battery", "level_mwh"));
        Near.Equal([(0.625 * 30) - 50, (0.625 * 30) - 50], [run["total_cost"], run["lower_bound"]]);
        Near.Equal([10, 30, 50, 20], run.Column("buses", "price_per_mwh"));
        Near.Equal(25, run.Column("store_values", "value_per_unit")[3]);
    }

    [Fact]
    public void ABatteryDoesNotBurnEnergyAtNegativePrices()
    {
        var run = Run(
            3,
            "grid: {type: grid, bus: b, price: -10 $/MWh}\ness: {type: battery, bus: b, capacity: 1 MWh, charge_efficiency: 50 %}"
        );
        Near.Equal([1, 0, 1], run.Column("battery", "level_mwh"));
        Near.Equal(-30, run["total_cost"]);
    }

    [Theory]
    [InlineData("window: 3 h, commit: 3 h")]
    [InlineData("window: 1 h, commit: 1 h")]
    public void ACyclicStoreChoosesItsStart(string dispatch)
    {
        var run = Run(
            3,
            $"grid: {{type: grid, bus: b, price: {Prices(50, 10, 20)}}}\ness: {{type: battery, bus: b, capacity: 1 MWh, cyclic: true}}",
            dispatch: dispatch
        );
        Near.Equal([0, 1, 1], run.Column("battery", "level_mwh"));
        Near.Equal([-40, 0], [run["total_cost"], run["assets.ess.level_change_mwh"]]);
    }

    [Fact]
    public void AConnectionThatSellsDearerRunsOneWay()
    {
        var run = Run(
            2,
            $$"""
            town: {type: load, bus: b, demand: 1 MW}
            wind: {type: wind_farm, bus: b, capacity: 3 MW, capacity_factor: {values: [0, 1]} }
            grid: {type: grid, bus: b, price: 50 $/MWh, export_price: 80 $/MWh}
            """
        );
        Near.Equal(50 - 160, run["total_cost"]);
    }

    // The first step is free. Coal then climbs 2 MW an hour, and must come down in time for the last hour's 1 MW.
    [Theory]
    [InlineData("window: 5 h, commit: 5 h", "1 h", 1)]
    [InlineData("window: 3 h, commit: 1 h", "1 h", 1)]
    [InlineData("window: 45 min, commit: 15 min", "15 min", 4)]
    public void RampsHoldAcrossWindows(string dispatch, string step, int perHour)
    {
        var run = Run(
            5,
            $$"""
            town: {type: load, bus: b, demand: {{Megawatts(3, 9, 9, 9, 1)}} }
            coal: {type: thermal, bus: b, capacity: 9 MW, cost: 10 $/MWh, ramp_up: {{2 * perHour}} MW/h, ramp_down: {{4
                * perHour}} MW/h}
            {{Oil}}
            """,
            dispatch: dispatch,
            step: step
        );
        Near.Equal([3, 5, 7, 5, 1], run.Column("thermal", "output_mw", "coal"));
    }

    // Coal at 10 + 100 $ comes after oil. Oil starts freely at 3 MW, and then climbs 2 MW an hour.
    [Fact]
    public void TheRulesKnowRampsAndTheCarbonPrice()
    {
        var run = new Simulated(
            Cases.Yaml(
                3,
                $$"""
                town: {type: load, bus: b, demand: {{Megawatts(3, 9, 9)}} }
                coal: {type: thermal, bus: b, capacity: 9 MW, cost: 10 $/MWh, emissions: 1 t/MWh}
                oil: {type: thermal, bus: b, capacity: 9 MW, cost: 100 $/MWh, ramp_up: 2 MW/h}
                """
            ) + "\ncarbon: {price: 100 $/t, cap: 5 t}"
        );
        Near.Equal([3, 5, 7], run.Column("thermal", "output_mw", "oil"));
        Near.Equal([6, 1500 + 660], [run["carbon.emitted_t"], run["total_cost"]]);
        Assert.Contains("against a cap of 5 t", Assert.Single(run.Summary.Warnings));
    }

    // 20 MWh at 1 t/MWh would pass the cap of 15 t, so oil at 0.5 t/MWh gives 10. That costs (100 − 10 − 0.5 · 20) / 0.5 a tonne more.
    [Theory]
    [InlineData("window: 2 h, commit: 2 h")]
    [InlineData("window: 1 h, commit: 1 h")]
    public void ACarbonCapHasItsPrice(string dispatch)
    {
        const string Assets = """
            town: {type: load, bus: b, demand: 10 MW}
            coal: {type: thermal, bus: b, capacity: 10 MW, cost: 10 $/MWh, emissions: 1 t/MWh}
            oil: {type: thermal, bus: b, capacity: 10 MW, cost: 100 $/MWh, emissions: 500 kg/MWh}
            """;
        var yaml = Yaml(
            2,
            Assets,
            more: "carbon: {price: 20 $/t, cap: 0.015 kt}\nplan: {stages: 2, blocks: [1 h]}",
            dispatch: dispatch
        );
        foreach (var summary in new[] { new Simulated(yaml).Summary, new Planned(yaml).Summary })
        {
            Near.Equal(
                [15, 180, 1100 + 300, 300],
                [
                    summary["carbon.emitted_t"],
                    summary["carbon.price_per_t"],
                    summary["total_cost"],
                    summary["costs.carbon"],
                ],
                1e-7
            );
        }
    }

    // The cap lets coal serve 24 of the 48 calm hours. They should be the later ones, in which oil is dearer.
    // Means over several hours would show no calm.
    [Fact]
    public void AShortWindowKeepsCarbonForCalmHoursFarAhead()
    {
        var wind = string.Join(", ", Enumerable.Range(0, 96).Select(step => step % 2 * 2));
        var run = new Simulated(
            Yaml(
                96,
                $$"""
                town: {type: load, bus: b, demand: 1 MW}
                wind: {type: wind_farm, bus: b, available: {values: [{{wind}}], unit: MW} }
                coal: {type: thermal, bus: b, capacity: 1 MW, cost: 10 $/MWh, emissions: 1 t/MWh}
                oil: {type: thermal, bus: b, capacity: 1 MW, cost: {{Prices([
                    .. Enumerable.Range(0, 96).Select(step => step < 48 ? 20.0 : 100),
                ])}} }
                """,
                more: "carbon: {cap: 24 t}",
                dispatch: "window: 2 h, commit: 2 h"
            )
        );
        Near.Equal([24, (24 * 20) + (24 * 10)], [run["carbon.emitted_t"], run["total_cost"]], 1e-7);
    }

    // The outlook of the first windows has means over ten hours, in which wind seems to serve all. So the cap seems worth nothing.
    // Once it is spent, a tonne would save 100 − 10.
    [Fact]
    public void ACarbonCapThatIsSpentTooEarlyIsWarnedOf()
    {
        var run = new Simulated(
            Yaml(
                1000,
                """
                town: {type: load, bus: b, demand: 1 MW}
                wind: {type: wind_farm, bus: b, available: {values: [0, 4], repeat: true, unit: MW} }
                coal: {type: thermal, bus: b, capacity: 1 MW, cost: 10 $/MWh, emissions: 1 t/MWh}
                oil: {type: thermal, bus: b, capacity: 1 MW, cost: 100 $/MWh}
                """,
                more: "carbon: {cap: 100 t}",
                dispatch: "window: 50 h, commit: 50 h"
            )
        );
        Assert.Contains("but up to 90 $/t later", Assert.Single(run.Summary.Warnings));
    }

    // The lake holds 5 MWh. A window of two hours sees the dear hours at the end only through its outlook.
    [Fact]
    public void AShortWindowKeepsWaterForWhatItSeesFarAhead()
    {
        var run = Run(
            100,
            $$"""
            town: {type: load, bus: b, demand: 1 MW}
            coal: {type: thermal, bus: b, capacity: 1 MW, cost: {{Prices([
                .. Enumerable.Range(0, 100).Select(step => step < 80 ? 10.0 : 50),
            ])}} }
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 1 MW, production_ratio: 1 MW/(m3/s)}
            lake: {type: reservoir, max_volume: 36000 m3, initial_volume: 21600 m3, final_volume: 3600 m3}
            """,
            dispatch: "window: 2 h, commit: 1 h"
        );
        Near.Equal([800 + (15 * 50), 3600], [run["total_cost"], run["assets.lake.final_volume_m3"]], 1e-7);
        Assert.True(double.IsNaN(run["lower_bound"]));
    }

    [Fact]
    public void AnAssetWithAStrategyKeepsItsRule()
    {
        var run = Run(
            3,
            $$"""
            town: {type: load, bus: b, demand: 4 MW}
            wind: {type: wind_farm, bus: b, available: {{Megawatts(6, 0, 0)}} }
            dear: {type: thermal, bus: b, capacity: 1 MW, cost: 500 $/MWh, strategy: {rule: set_point, output: {{Megawatts(
                0,
                1,
                0
            )}} } }
            ess: {type: battery, bus: b, capacity: 9 MWh, strategy: {rule: surplus, share: 50 %} }
            grid: {type: grid, bus: b, price: {{Prices(10, 10, 90)}}, max_export: 0 MW}
            """
        );
        Near.Equal([1, 0, 0], run.Column("battery", "level_mwh"));
        Near.Equal([0, 2, 4], run.Column("grid", "import_mw"));
        Near.Equal(500 + 20 + 360, run["total_cost"]);
    }

    // A MWh makes gas worth 40 $. Running through the dear hour at 1 MW loses 20 $; a restart would lose the next hour's 300 $.
    [Fact]
    public void APlantRidesThroughADearHourRatherThanRestart()
    {
        var run = Run(
            4,
            $$"""
            grid: {type: grid, bus: b, price: {{Prices(10, 10, 60, 10)}} }
            ptg: {type: power_to_gas, bus: b, node: n, capacity: 10 MW, efficiency: 100 %, gas_price: 0.4 $/m3, min_load: 10 %, start_up: 1 h}
            """,
            gas: "{heating_value: 0.01 MWh/m3, nodes: {n: {pressure: 5 bar}}}",
            dispatch: "window: 3 h, commit: 1 h"
        );
        Near.Equal([0, 10, 1, 10], run.Column("power_to_gas", "power_mw"));
        Near.Equal([-580, 1], [run["total_cost"], run["assets.ptg.starts"]]);
    }

    // One truck fills in an hour and is away for two.
    [Theory]
    [InlineData("trucks")]
    [InlineData("tank")]
    public void AScheduleWaitsForItsTruck(string outlet)
    {
        var run = Run(
            7,
            $$"""
            wind: {type: wind_farm, bus: b, available: 10 MW}
            ptg: {type: power_to_gas, bus: b, delivers_to: {{outlet}}, capacity: 10 MW, efficiency: 100 %}
            tank: {type: gas_tank, capacity: 500 m3, delivers_to: trucks, outflow: {{(
                outlet == "tank" ? 1000 : 0
            )}} m3/h}
            trucks: {type: cng_fleet, trucks: 1, payload: 1000 m3, distance: 60 km, speed: 60 km/h, gas_price: 1 $/m3}
            """
        );
        Near.Equal([1000, 0, 0, 1000, 0, 0, 1000], run.Column("cng_fleet", "loading_m3_h"));
        Near.Equal(-3000, run["total_cost"]);
    }

    [Fact]
    public void AnInfeasibleWindowNamesTheAssetTheTimeAndTheShortfall()
    {
        var lacking = Failure(() =>
            Run(3, $"town: {{type: load, bus: b, demand: {Megawatts(1, 1, 104)}}}\n{Oil}", power: "{buses: [b]}")
        );
        Assert.Contains("At 2026-01-01T02:00:00+00:00, bus b (town) lacks 5 MW", lacking);
        var dry = Failure(() =>
            Run(
                2,
                "lake: {type: reservoir, inflow: 1 m3/h, max_volume: 99 m3, initial_volume: 0 m3, final_volume: 9 m3}"
            )
        );
        Assert.Contains("At 2026-01-01T02:00:00+00:00, reservoir lake lacks 7 m3", dry);
    }

    [Fact]
    public void ABatteryNeedsACapacityToBeScheduled() =>
        Assert.Contains(
            "'capacity' is missing",
            Assert.Single(Cases.Problems(Yaml(1, "ess: {type: battery, bus: b}"))).Message
        );
}
