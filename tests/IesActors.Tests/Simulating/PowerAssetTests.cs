using IesActors.Studies.Flows;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Simulating;

public class PowerAssetTests
{
    private const string TwoBuses =
        "{buses: [a, b], lines: {l: {from: a, to: b, resistance: 0.1 pu, reactance: 1e-9 pu, capacity: 60 MW}}}";

    // Surpluses of +10, −4, −10 and +2 MW.
    private static readonly string Town = $$"""
        town: {type: load, bus: b, demand: 10 MW}
        wind: {type: wind_farm, bus: b, units: 2, available: {{Values("MW", 10, 3, 0, 6)}}}
        grid: {type: grid, bus: b, price: {{Values("$/MWh", 10, 20, 50, 10)}}}

        """;

    // Plants of 1 MW cost 0 to 199 $/MWh, in no order. The cheapest 120 and half of the next one run.
    [Fact]
    public void ALongMeritOrderTakesTheCheapestFirst()
    {
        var plants = Enumerable
            .Range(0, 200)
            .Select(i => $"p{i}: {{type: thermal, bus: b, capacity: 1 MW, cost: {i * 77 % 200} $/MWh}}");
        var run = new Simulated(
            Cases.Yaml(2, string.Join('\n', [.. plants, "l: {type: load, bus: b, demand: 120.5 MW}"]))
        );
        Assert.All(Enumerable.Range(0, 200), i =>
            Near.Equal(2 * Math.Clamp(120.5 - (i * 77 % 200), 0, 1), run[$"assets.p{i}.generated_mwh"])
        );
    }

    [Fact]
    public void TheSurplusRuleSizesAnUnlimitedBattery()
    {
        var run = new Simulated(Yaml(4, Town + "e: {type: battery, bus: b, strategy: {rule: surplus, share: 50 %}}"));
        Near.Equal([5, 3, -2, -1], run.Column("battery", "level_mwh"));
        Near.Equal(
            [7, 2, 7, 290, 6],
            [
                run["assets.e.required_energy_mwh"],
                run["assets.e.required_initial_energy_mwh"],
                run["assets.grid.imported_mwh"],
                run["assets.grid.import_cost"],
                run["assets.grid.exported_mwh"],
            ]
        );
    }

    [Fact]
    public void ThePriceRuleDischargesOnlyAboveItsPrice() =>
        Near.Equal(
            [0, 0, 5, 0],
            new Simulated(
                Yaml(4, Town + "e: {type: battery, bus: b, strategy: {share: 50 %, discharge_above: 20 $/MWh}}")
            ).Column("battery", "discharge_mw")
        );

    [Fact]
    public void ABatteryKeepsToItsLimitsAndEfficiencies()
    {
        var run = new Simulated(
            Yaml(
                4,
                Town
                    + "e: {type: battery, bus: b, capacity: 3 MWh, max_discharge: 2 MW, charge_efficiency: 75 %, discharge_efficiency: 50 %}",
                "30 min"
            )
        );
        Near.Equal([8, 0, 0, 2], run.Column("battery", "charge_mw"));
        Near.Equal([0, 2, 1, 0], run.Column("battery", "discharge_mw"));
    }

    [Fact]
    public void TheMeritOrderTakesTheCheapestFirstAndShedsTheRest()
    {
        var run = new Simulated(
            Yaml(
                4,
                $$"""
                town: {type: load, bus: b, demand: {{Values("MW", 4, 12, 27, 50)}}}
                coal: {type: thermal, bus: b, capacity: 10 MW, cost_curve: [{up_to: 5 MW, cost: 10 $/MWh}, {up_to: 10 MW, cost: 50 $/MWh}]}
                ccgt: {type: gas_plant, bus: b, node: n, capacity: 10 MW, heat_rate: 200 m3/MWh}
                well: {type: gas_supply, node: n, cost: 0.2 $/m3}
                grid: {type: grid, bus: b, price: 45 $/MWh, max_import: 10 MW}
                """
            )
        );
        Near.Equal([4, 5, 7, 10], run.Column("thermal", "output_mw"));
        Near.Equal([0, 7, 10, 10], run.Column("gas_plant", "output_mw"));
        Near.Equal([0, 0, 0, 20], run.Column("load", "unserved_mw"));
        Near.Equal([540, 27 * 40], [run["assets.coal.running_cost"], run["assets.well.supply_cost"]]);
        Assert.Contains("at bus b", Assert.Single(run.Summary.Warnings));
    }

    [Fact]
    public void ACascadeUsesItsWaterTwiceInAStep()
    {
        var run = new Simulated(
            Yaml(
                2,
                """
                town: {type: load, bus: b, demand: 30 MW}
                upper: {type: reservoir, max_volume: 54000 m3, initial_volume: 54000 m3, downstream: lower}
                lower: {type: reservoir, max_volume: 0 m3, initial_volume: 0 m3}
                dam: {type: hydro, bus: b, reservoir: upper, capacity: 10 MW, production_ratio: 1 MW/(m3/s)}
                weir: {type: hydro, bus: b, reservoir: lower, capacity: 4 MW, production_ratio: 0.5 MW/(m3/s)}
                oil: {type: thermal, bus: b, capacity: 30 MW, cost: 100 $/MWh}
                """
            )
        );
        Near.Equal([14, 7.5], run.Column("hydro", "output_mw"));
        Near.Equal([2, 0], run.Column("reservoir", "spilled_m3_s", "lower"));
    }

    // V·(1 − V)/0.1 = 0.9 pu gives V = 0.9, so the line takes 100 MW and loses 10.
    [Theory]
    [InlineData("{type: grid, bus: a}", "assets.source.imported_mwh")]
    [InlineData("{type: thermal, bus: a, capacity: 200 MW, cost: 1 $/MWh}", "assets.source.generated_mwh")]
    [InlineData("{type: battery, bus: a}", "assets.source.discharged_mwh")]
    public void TheMarginalSupplierPaysTheLosses(string source, string figure)
    {
        var run = new Simulated(
            Yaml(1, $"town: {{type: load, bus: b, demand: 90 MW}}\nsource: {source}", power: TwoBuses)
        );
        Near.Equal([100, 10, 0], [run[figure], run["power.losses_mwh"], run["power.unserved_mwh"]], 1e-7);
    }

    [Fact]
    public void ViolationsAreListedAsUnbrokenRuns()
    {
        var run = new Simulated(
            Yaml(
                4,
                $"town: {{type: load, bus: b, demand: {Values("MW", 10, 90, 160, 10)}}}\ngrid: {{type: grid, bus: a}}",
                power: TwoBuses
            )
        );
        Assert.Equal(
            [(ViolationKind.VoltageLow, "b", 2, 1), (ViolationKind.LineOverload, "l", 1, 2)],
            run.Violations.Select(v => (v.Kind, v.Element, v.FirstStep, v.Steps))
        );
        Near.Equal([0.8, 200], [.. run.Violations.Select(violation => violation.Worst)], 1e-7);
    }

    [Fact]
    public void DivergenceNamesTheTimeAndTheBus() =>
        Assert.Matches(
            "2026-01-01T01:00.*bus b",
            Assert
                .Throws<NoSolutionException>(() =>
                    Studies.Simulating.Simulation.RunPacked(
                        Source(
                                Yaml(
                                    2,
                                    $"town: {{type: load, bus: b, demand: {Values("MW", 10, 300)}}}\ngrid: {{type: grid, bus: a}}",
                                    power: TwoBuses
                                )
                            )
                            .Load(Study.Simulate),
                        cancel: TestContext.Current.CancellationToken
                    )
                )
                .Message
        );

    // 8 m/s at 10 m is 12 m/s at 100 m over z₀ = 0.1 m. Air of 0.729 × 1.225 kg/m³ makes that 10.8 m/s.
    [Fact]
    public void WindFollowsTheProfileTheDensityAndTheCurve() =>
        Near.Equal(
            [0, 1.56, 0],
            new Simulated(
                Yaml(
                    3,
                    $$$"""
                    w: {type: wind_farm, bus: b, wind_speed: {{{Values(
                        "m/s",
                        2,
                        8,
                        20
                    )}}}, measured_at: 10 m, hub_height: 100 m, roughness: 0.1 m, air_density: 0.893025 kg/m3,
                        power_curve: {speeds: [3 m/s, 13 m/s, 25 m/s], power: [0 kW, 2 MW, 2 MW]}}
                    """
                )
            ).Column("wind_farm", "available_mw")
        );

    // At 800 W/m² and 20 °C the cells are at 45 °C. At 1000 W/m² in frost, the inverter clips.
    [Fact]
    public void SunFollowsIrradianceAndTemperature() =>
        Near.Equal(
            [0.8 * 0.906 * 0.86 * 0.96, 1 / 1.2],
            new Simulated(
                Yaml(
                    2,
                    $"s: {{type: solar_farm, bus: b, capacity: 1 MW, irradiance: {Values("W/m2", 800, 1000)}, temperature: {Values("°C", 20, -20)}}}"
                )
            ).Column("solar_farm", "available_mw")
        );

    // windpowerlib's own example.
    [Fact]
    public void WindMatchesWindpowerlib() =>
        Near.Equal(
            1882.757,
            Year(
                "weather/windpowerlib_weather.csv",
                """
                w: {type: wind_farm, bus: b, measured_at: 80 m, hub_height: 105 m, roughness: 0.15 m,
                    wind_speed: {file: data.csv, column: wind_speed 80, header_rows: 2, unit: m/s},
                    power_curve: {speeds: [0 m/s, 3 m/s, 5 m/s, 10 m/s, 15 m/s, 25 m/s], power: [0 kW, 26 kW, 180 kW, 1500 kW, 3000 kW, 3000 kW]}}
                """
            )["assets.w.full_load_hours"],
            3e-7
        );

    [Fact]
    public void SunIsWithinTwoPercentOfPvWatts() =>
        Near.Equal(
            6.02367124,
            Year(
                "weather/pvwatts_8760_rackmount.csv",
                """
                s: {type: solar_farm, bus: b, capacity: 4 kW, losses: 14.08 %,
                    irradiance: {file: data.csv, column: Plane of Array Irradiance (W/m^2), unit: W/m2},
                    temperature: {file: data.csv, column: Ambient Temperature (C), unit: °C}}
                """
            )["assets.s.available_mwh"],
            0.02
        );

    [Theory]
    [InlineData("kalman")]
    [InlineData("least_squares")]
    public void APeakerCoversOnlyWhatTheForecastMisses(string method)
    {
        var load = Enumerable
            .Range(0, 72)
            .Select(hour =>
                10
                + (3 * Math.Sin(hour * Math.PI / 12))
                + Math.Cos(hour * Math.PI / 6)
                + (hour == 60 ? 2.5 : 0)
                + (hour == 65 ? 9 : 0)
            );
        Near.Equal(
            [
                .. Enumerable
                    .Range(0, 72)
                    .Select(hour =>
                        hour == 60 ? 2.5
                        : hour == 65 ? 4
                        : 0
                    ),
            ],
            Peaker(load, $"forecast: {method}").Column("gas_plant", "output_mw"),
            1e-5
        );
    }

    // With no harmonics, least squares is the window's mean. A Kalman filter's gain settles at k = (√(q² + 4q) − q) / 2.
    [Fact]
    public void ForecastsFollowAStepInTheLoadAsTheoryHasIt()
    {
        var load = Enumerable.Range(0, 1008).Select(hour => hour < 960 ? 10.0 : 16).ToList();
        var (q, options) = (1.0 / 48 / 48, "harmonics: 0, window: 48 h");
        Near.Equal(13, Peaker(load, $"forecast: least_squares, {options}").Column("gas_plant", "forecast_mw")[^1]);
        Near.Equal(
            16 - (6 * Math.Pow(1 - ((Math.Sqrt((q * q) + (4 * q)) - q) / 2), 24)),
            Peaker(load, $"forecast: kalman, {options}").Column("gas_plant", "forecast_mw")[^1],
            1e-7
        );
    }

    private static Simulated Peaker(IEnumerable<double> load, string options) =>
        new(
            Yaml(
                load.Count(),
                $$$"""
                town: {type: load, bus: b, demand: {{{Values("MW", load)}}}}
                grid: {type: grid, bus: b}
                well: {type: gas_supply, node: n}
                gpg: {type: gas_plant, bus: b, node: n, capacity: 4 MW, heat_rate: 250 m3/MWh, strategy: {rule: peak_forecast, loads: town, {{{options}}}}}
                """
            )
        );

    private static Simulated Year(string file, string asset) =>
        new(
            Yaml(8760, asset),
            new IesActors.Input.Files.CaseFile(
                "data.csv",
                System.IO.File.ReadAllBytes(Places.Reference($"data/series/{file}"))
            )
        );
}
