using IesActors.Studies.Economics;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Sizing;

/// <summary>Cases whose money is known by hand.</summary>
public sealed class BooksTests : IDisposable
{
    private const string Plant = "investment: {plant: {cost: 1000 $/kW, life: 20 a, interest: 5 %}}";
    private const string Priced = "{buses: [b], shortage_cost: 1000 $/MWh}";
    private const string Hydrogen = "{heating_value: 0.01 MWh/m3, nodes: [n]}";

    private const string WindAgainstOil = $$"""
        town: {type: load, bus: b, demand: 10 MW}
        oil: {type: thermal, bus: b, capacity: 10 MW, cost: 200 $/MWh}
        wind: {type: wind_farm, bus: b, units: 1, capacity: 2 MW, available: 1 MW, {{Plant}} }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Ten turbines cost 20 M$, and save 17.52 M$ a year for 20 years at 5 %.
    [Fact]
    public void SizingForProfitCountsTheFuel()
    {
        var summary = SizeWind("maximize: economics.annual_profit");
        Near.Equal([10, 198_337_925], [summary["best.assets.wind.units"], summary["economics.npv"]], 1e-8);
        Assert.Contains(summary.Warnings, warning => warning.Contains("ranked by economics.annual_system_profit"));
        Assert.Equal(0, SizeWind("maximize: economics.annual_profit, as_named: true")["best.assets.wind.units"]);
    }

    [Theory]
    [InlineData("simple_payback_years")]
    [InlineData("discounted_payback_years")]
    [InlineData("paper_payback_years")]
    public void NothingBuiltHasNoPayback(string figure) =>
        Assert.InRange(SizeWind($"minimize: economics.{figure}")["best.assets.wind.units"], 1, 10);

    [Fact]
    public void NothingBuiltCostsNothing()
    {
        var run = Appraised(
            Yaml(
                1,
                "wind: {type: wind_farm, bus: b, units: 0, available: 1 MW, investment: {road: {fixed_cost: 9 $, life: 1 a, interest: 0 %}}}"
            )
        );
        Assert.Equal(0, run["economics.capital_cost"]);
    }

    // 10 MW would save 87,600 $ a year, against an annuity of 802,426 $.
    [Fact]
    public void SizingByAPlanCountsTheInvestment()
    {
        var assets = $$"""
            town: {type: load, bus: b, demand: 10 MW}
            old: {type: thermal, bus: b, capacity: 10 MW, cost: 50 $/MWh}
            new: {type: thermal, bus: b, capacity: 10 MW, cost: 49 $/MWh, {{Plant}} }
            """;
        var yaml =
            Planned.Yaml(1, assets, "[8760 h]")
            + "\nsize: {minimize: total_cost, vary: {assets.new.capacity: {from: 0 MW, to: 12 MW, step: 2 MW}}}";
        var summary = Sizer.RunLocally(Source(yaml));
        Near.Equal([0, 4_380_000], [summary["best.assets.new.capacity_mw"], summary["objective"]]);
        Near.Equal(4_292_400 + 802_426, new Planned(yaml)["economics.annual_cost"], 1e-7);
    }

    [Fact]
    public void CapitalFollowsTheSizeBuiltAndThePriceDrawn()
    {
        var assets = $$"""
            grid: {type: grid, bus: b, price: 50 $/MWh}
            wind: {type: wind_farm, bus: b, available: {{Values("MW", 10, 0)}}, {{Plant}} }
            oil: {type: thermal, bus: b, capacity: 10 MW, cost: 10 $/MWh, {{Plant}} }
            """;
        var source = Source(
            Yaml(2, assets)
                + """

                uncertainty:
                  weather: {applies_to: [assets.wind.available], factor: {values: [0.5, 1.5]}}
                  trip: {applies_to: [assets.oil], outage: {time_to_failure: 100 h, repair_time: 100 h}}
                  steel: {applies_to: [assets.oil.investment.plant.cost], factor: {values: [2]}}
                """
        );
        var uncertainty = new Uncertainty(source, Study.Simulate);
        using var runner = new ScenarioRunner(source, Study.Simulate, uncertainty.Base, uncertainty, new());
        for (var scenario = 1; scenario <= 8; scenario++)
        {
            var run = runner.Solve(
                runner.Load(null, 1, scenario),
                appraise: true,
                null,
                TestContext.Current.CancellationToken
            );
            Near.Equal([1e7, 2e7], [run["assets.wind.capital_cost"], run["assets.oil.capital_cost"]]);
        }
    }

    [Fact]
    public void APlanPaysForThePeakThatItsBlocksHide()
    {
        var yaml =
            Yaml(2, $"wind: {{type: wind_farm, bus: b, available: {Values("MW", 10, 0)}, {Plant} }}")
            + "\nplan: {stages: 1, blocks: [2 h], from_series: true}";
        Near.Equal(802_426, new Planned(yaml)["economics.annual_annuities"], 1e-6);
    }

    [Theory]
    [InlineData("capacity: 10 MWh, initial_level: 100 %", 2e6)]
    [InlineData("max_discharge: 1 MW", 4.8e6)]
    public void ABatteryCannotSellItsFirstChargeEveryDay(string keys, double capital)
    {
        var run = Appraised(
            Yaml(
                24,
                $$"""
                town: {type: load, bus: b, demand: 1 MW}
                grid: {type: grid, bus: b, price: 100 $/MWh}
                store: {type: battery, bus: b, {{keys}}, investment: {cells: {cost: 200 $/kWh, life: 10 a, interest: 5 %} } }
                """
            )
        );
        Near.Equal(-capital, run["economics.npv"]);
        Assert.Contains(run.Warnings, warning => warning.Contains("stored before"));
    }

    // The two plants give 6 MW, but the river brings only enough for 1.5 MW. That alone can be had all year.
    [Fact]
    public void ACascadeEarnsWhatItsRiverBrings()
    {
        var run = Appraised(
            Yaml(
                10,
                $$"""
                town: {type: load, bus: b, demand: 20 MW}
                oil: {type: thermal, bus: b, capacity: 20 MW, cost: 100 $/MWh}
                upper: {type: reservoir, inflow: 1 m3/s, max_volume: 9 hm3, initial_volume: 5 hm3, downstream: lower}
                lower: {type: reservoir, max_volume: 0 m3, initial_volume: 0 m3}
                dam: {type: hydro, bus: b, reservoir: upper, capacity: 4 MW, production_ratio: 1 MW/(m3/s), {{Plant}} }
                weir: {type: hydro, bus: b, reservoir: lower, capacity: 2 MW, production_ratio: 0.5 MW/(m3/s), {{Plant}} }
                """
            )
        );
        Near.Equal(
            [60, 1.5 * 100 * 8760],
            [run["assets.dam.generated_mwh"] + run["assets.weir.generated_mwh"], run["economics.annual_margin"]]
        );
    }

    // The plant makes 50 m³/h, which saves the well 0.3 $/m³ however it is priced and delivered.
    [Theory]
    [InlineData("node: n, gas_price: 0.3 $/m3", "")]
    [InlineData("node: n, gas_price: 0.9 $/m3", "")]
    [InlineData(
        "delivers_to: tank",
        "tank: {type: gas_tank, capacity: 0 m3, node: n, outflow: 99 m3/h, gas_price: 0.3 $/m3}"
    )]
    [InlineData(
        "delivers_to: f",
        "f: {type: cng_fleet, trucks: 1, payload: 50 m3, distance: 0 km, speed: 1 km/h, node: n, gas_price: 0.3 $/m3}"
    )]
    public void GasThatSavesASupplyIsNotAlsoSold(string outlet, string carrier)
    {
        var yaml = Yaml(10, Maker(outlet, 100) + "\n" + carrier, gas: Hydrogen) + "\nplan: {stages: 1, blocks: [10 h]}";
        var run = Appraised(yaml);
        Near.Equal([150, 150], [run["total_cost"], new Planned(yaml)["total_cost"]]);
        Near.Equal([131_400, -485_364], [run["economics.annual_margin"], run["economics.npv"]], 1e-6);
    }

    // Of 50 m³/h, the homes take 20, and 30 leave through the held node.
    [Fact]
    public void GasThatLeavesTheSystemIsSold()
    {
        var run = Appraised(
            Yaml(
                1,
                Maker("node: n, gas_price: 0.5 $/m3", 20),
                gas: "{heating_value: 0.01 MWh/m3, nodes: {n: {pressure: 5 bar}}}"
            )
        );
        Near.Equal(((20 * 0.3) + (30 * 0.5)) * 8760, run["economics.annual_margin"]);
    }

    // A connection that exports dearer than it imports: 1 MW is bought at 50 $, or 2 MW are sold at 80 $ with the wind.
    [Theory]
    [InlineData(", max_import: 20 MW, max_export: 20 MW", 0, 500)]
    [InlineData("", 0, 500)]
    [InlineData("", 3, -1600)]
    [InlineData(", max_import: 20 MW, max_export: 20 MW", 3, -1600)]
    public void AConnectionNeverImportsAndExportsAtOnce(string limits, double wind, double cost)
    {
        var yaml = Yaml(10, FeedIn(limits, wind)) + "\nplan: {stages: 1, blocks: [10 h]}";
        Near.Equal([cost, cost], [new Planned(yaml)["total_cost"], new Simulated(yaml)["total_cost"]]);
    }

    [Fact]
    public void SddpRefusesAConnectionThatItWouldRunBothWays()
    {
        var path = _scratch.Write(
            "case.yaml",
            Planned.Yaml(2, FeedIn("", 3))
                + "\nuncertainty: {u: {applies_to: assets.town.demand, per: stage, factor: {values: [1, 2]}}}"
        );
        Assert.Contains(
            "sells dearer",
            Child.Ies("plan", path, "--method", "sddp", "--out", _scratch["plan"]).Exits(2).Errors
        );
    }

    // Net load is 0, 100, −10 and 90 MW: the first block holds steps 2 and 4.
    [Fact]
    public void BlocksAreRankedByAllUnitsOfAFarm()
    {
        var assets = $$"""
            town: {type: load, bus: b, demand: {{Values("MW", 100, 100, 90, 90)}} }
            wind: {type: wind_farm, bus: b, units: 50, available: {{Values("MW", 2, 0, 2, 0)}} }
            oil: {type: thermal, bus: b, capacity: 50 MW, cost: 100 $/MWh}
            """;
        var plan = new Planned(
            Yaml(4, assets, power: Priced) + "\nplan: {stages: 1, blocks: [2 h, 2 h], from_series: true}"
        );
        Near.Equal([100_000, 90], [plan["total_cost"], plan["power.unserved_mwh"]]);
    }

    // The lake has no inflow, so over a year a plant on it can save nothing.
    [Theory]
    [InlineData("plan")]
    [InlineData("simulate")]
    public void NoDesignLivesOnAFullLake(string study)
    {
        var yaml = Yaml(
            4,
            $$"""
            town: {type: load, bus: b, demand: 2 MW}
            oil: {type: thermal, bus: b, capacity: 2 MW, cost: 50 $/MWh}
            lake: {type: reservoir, max_volume: 1 hm3, initial_volume: 1 hm3}
            dam: {type: hydro, bus: b, reservoir: lake, capacity: 1 MW, production_ratio: 1 MW/(m3/s), {{Plant}} }
            """
        );
        var size =
            $"size: {{study: {study}, maximize: economics.annual_system_profit, vary: {{assets.dam.capacity: {{from: 0 MW, to: 2 MW, step: 1 MW}}}}}}";
        var summary = Sizer.RunLocally(Source($"{yaml}\nplan: {{stages: 1, blocks: [4 h]}}\n{size}"));
        Near.Equal([0, -876_000], [summary["best.assets.dam.capacity_mw"], summary["objective"]]);
    }

    [Theory]
    [InlineData("minimize: total_cost")]
    [InlineData("maximize: economics.annual_profit")]
    public void NoObjectiveBuysABatteryForItsFirstCharge(string objective)
    {
        var yaml =
            Yaml(
                4,
                """
                town: {type: load, bus: b, demand: 1 MW}
                grid: {type: grid, bus: b, price: 100 $/MWh}
                store: {type: battery, bus: b, capacity: 1 MWh, initial_level: 100 %, investment: {cells: {cost: 200 $/kWh, life: 10 a, interest: 5 %}}}
                """
            ) + $"\nsize: {{{objective}, vary: {{assets.store.capacity: {{from: 1 MWh, to: 6 MWh, step: 1 MWh}}}}}}";
        Assert.Equal(1, Sizer.RunLocally(Source(yaml))["best.assets.store.capacity_mwh"]);
    }

    // The well gives 100 m³/h at 1 $, and the rest of two peaks of 200 m³/h costs 10 $.
    [Fact]
    public void GasDemandRanksStepsOfEqualLoad()
    {
        var assets =
            $"homes: {{type: gas_load, node: n, demand: {Values("m3/h", 200, 0, 200, 0)}}}\nwell: {{type: gas_supply, node: n, max_rate: 100 m3/h, cost: 1 $/m3}}";
        var plan = new Planned(
            Yaml(4, assets, gas: "{nodes: [n], shortage_cost: 10 $/m3}")
                + "\nplan: {stages: 1, blocks: [2 h, 2 h], from_series: true}"
        );
        Near.Equal(2200, plan["total_cost"]);
    }

    [Fact]
    public void APlanWarnsOfAnOutageThatItsBlocksHide()
    {
        var power =
            $"{{buses: [a, b], lines: {{tie: {{from: a, to: b, reactance: 0.1 pu, capacity: {Values("MW", 9, 0)}}}}}}}";
        var plan = new Planned(
            Yaml(2, "town: {type: load, bus: b, demand: 0 MW}", power: power)
                + "\nplan: {stages: 1, blocks: [2 h], from_series: true}"
        );
        Assert.Contains("tie is out of service in some steps", Assert.Single(plan.Summary.Warnings));
    }

    // The plant makes 2,000 m³/h for two hours, and the cell then burns 600 and 1,200.
    [Theory]
    [InlineData("{pressure: 30 bar}")]
    [InlineData("{}")]
    public void ATankKeepsWhatNothingNeeds(string node)
    {
        var assets = $$"""
            wind: {type: wind_farm, bus: b, available: {{Values("MW", 11, 11, 0, 0)}} }
            homes: {type: load, bus: b, demand: {{Values("MW", 1, 1, 1, 2)}} }
            ptg: {type: power_to_gas, bus: b, capacity: 10 MW, efficiency: 60 %, delivers_to: tank}
            tank: {type: gas_tank, capacity: 10000 m3, node: n, outflow: 2000 m3/h}
            cell: {type: gas_plant, bus: b, node: n, capacity: 3 MW, heat_rate: 600 m3/MWh}
            """;
        var run = new Simulated(Yaml(4, assets, gas: $"{{heating_value: 3 kWh/m3, nodes: {{n: {node}}}}}"));
        Near.Equal([2000, 4000, 3400, 2200], run.Column("gas_tank", "volume_m3"));
        Near.Equal([0, 0, 0, 0], run.Column("nodes", "balancing_m3_h"));
    }

    internal static Summary Appraised(string yaml)
    {
        var run = new Simulated(yaml);
        return Appraisal.AddTo(run.Summary, run.Case, TestContext.Current.CancellationToken);
    }

    private static Summary SizeWind(string objective) =>
        Sizer.RunLocally(
            Source(
                Yaml(2, WindAgainstOil, power: Priced)
                    + $"\nsize: {{{objective}, vary: {{assets.wind.units: {{from: 0, to: 12}}}}}}"
            )
        );

    private static string Maker(string outlet, double demand) =>
        $$"""
            wind: {type: wind_farm, bus: b, available: 1 MW}
            homes: {type: gas_load, node: n, demand: {{demand}} m3/h}
            well: {type: gas_supply, node: n, cost: 0.3 $/m3}
            maker: {type: power_to_gas, bus: b, {{outlet}}, capacity: 1 MW, efficiency: 50 %,
              investment: {plant: {cost: 1500 $/kW, life: 10 a, interest: 5 %} } }
            """;

    private static string FeedIn(string limits, double wind) =>
        $$"""
            town: {type: load, bus: b, demand: 1 MW}
            wind: {type: wind_farm, bus: b, available: {{wind}} MW}
            grid: {type: grid, bus: b, price: 50 $/MWh, export_price: 80 $/MWh{{limits}} }
            """;
}
