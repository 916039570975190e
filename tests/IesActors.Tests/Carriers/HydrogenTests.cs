using static IesActors.Tests.Carriers.CarrierTests;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Carriers;

/// <summary>Hydrogen in kg. At 120 MJ/kg, a MWh is 30 kg.</summary>
public class HydrogenTests
{
    private const string Site = "places: {site: {carrier: hydrogen}}";

    // 10 MW at 50 kWh/kg are 200 kg/h. The fuel cell gives 15 kWh/kg, so 3 MW of the 5 MW load, and the grid gives the rest.
    private static string RoundTrip(string electrolyser, string fuelCell, string tank) =>
        $$"""
            grid: {type: grid, bus: b, price: {{Prices(10, 200)}} }
            load: {type: load, bus: b, demand: {{Megawatts(0, 5)}} }
            stack: {type: electrolyser, bus: b, place: site, capacity: 10 MW, cost: 1 $/MWh, {{electrolyser}} }
            cell: {type: fuel_cell, bus: b, place: site, capacity: 4 MW, {{fuelCell}} }
            tank: {type: store, place: site, capacity: {{tank}} }
            """;

    [Theory]
    [InlineData("consumption: 50 kWh/kg", "yield: 15 kWh/kg", "0.3 t")]
    [InlineData("efficiency: 66.66666666666667 %", "efficiency: 45 %", "10 MWh")]
    public void PowerGoesRoundThroughHydrogen(string electrolyser, string fuelCell, string tank)
    {
        var run = Costing((10 * 11) + (2 * 200), Run(2, RoundTrip(electrolyser, fuelCell, tank), more: Site));
        Near.Equal(200, run["assets.stack.produced_kg"]);
        Near.Equal(200, run["assets.cell.consumed_kg"]);
        Near.Equal([200, 0], run.Column("store", "level_kg"));
        Near.Equal([200.0 / 30, 0], run.Column("store", "level_mwh"));
        Near.Equal([3, 3], run.Column("places", "price_per_kg"));
        Near.Equal([90, 90], run.Column("places", "price_per_mwh"));
    }

    [Theory]
    [InlineData(2, "[1 h]")]
    [InlineData(1, "[1 h, 1 h]")]
    public void APlanCarriesHydrogenBetweenStagesAndBlocks(int stages, string blocks)
    {
        var assets = RoundTrip("consumption: 50 kWh/kg", "yield: 15 kWh/kg", "300 kg");
        var plan = new Planned(Planned.Yaml(stages, assets, blocks) + $"\n{Site}");
        Near.Equal(510, plan["total_cost"], 1e-6);
        Near.Equal(200, plan["assets.stack.hydrogen_kg"], 1e-6);
        Near.Equal([3, 3], plan.Column("places", "price_per_kg"), 1e-6);
        Near.Equal(stages == 2 ? [200, 0] : [0], plan.Column("hydrogen_levels", "level_kg"), 1e-6);
    }

    // 60 kg/h are delivered, at 4 $/kg and 10 kg of CO2 for each at 50 $/t. The other 30 kg/h are short, at 9 $/kg.
    [Theory]
    [InlineData("60 kg/h", "4 $/kg", "10 kg/kg", "2.16 t/d", "9 $/kg")]
    [InlineData("2 MW", "120 $/MWh", "0.3 t/MWh", "3 MW", "270 $/MWh")]
    [InlineData("{values: [120], unit: kg}", "4000 $/t", "10 t/t", "{values: [6], unit: MWh}", "9 $/kg")]
    public void MassAndEnergyStandForEachOther(
        string capacity,
        string cost,
        string emissions,
        string demand,
        string shortage
    )
    {
        var assets = $$"""
            trucks: {type: supply, place: site, capacity: {{capacity}}, cost: {{cost}}, emissions: {{emissions}} }
            works: {type: demand, place: site, demand: {{demand}} }
            """;
        var more = $"places: {{site: {{carrier: H2, shortage_cost: {shortage}}}}}\ncarbon: {{price: 50 $/t}}";
        var run = Costing((120 * 4.5) + (60 * 9), Run(1, assets, more: more, step: "2 h"));
        Near.Equal(120, run["assets.trucks.supplied_kg"]);
        Near.Equal(120, run["assets.works.delivered_kg"]);
        Near.Equal(60, run["places.site.unserved_kg"]);
        Near.Equal(1.2, run["carbon.emitted_t"]);
    }

    // A MWh makes 20 kg, worth 100 $. In the second hour the wind is below the least load, and in the third power is worth more.
    [Fact]
    public void AnElectrolyserStopsBelowItsLeastLoadAndSellsToABuyer()
    {
        var assets = $$"""
            wind: {type: wind_farm, bus: b, available: {{Megawatts(12, 1, 8)}} }
            grid: {type: grid, bus: b, max_import: 0 MW, price: {{Prices(30, 30, 150)}} }
            stack: {type: electrolyser, bus: b, place: site, capacity: 10 MW, consumption: 50 kWh/kg, min_load: 20 %}
            buyer: {type: demand, place: site, price: 5 $/kg}
            """;
        var run = Costing(-1000 - (3 * 30) - (8 * 150), Run(3, assets, more: Site));
        Near.Equal([10, 0, 0], run.Column("electrolyser", "power_mw"));
        Near.Equal(-1000, run["costs.carrier_sales"]);
    }

    [Fact]
    public void AnElectrolyserMayUseCurtailedWind()
    {
        var assets = """
            wind: {type: wind_farm, bus: b, curtailed: 6 MW}
            grid: {type: grid, bus: b, price: 500 $/MWh}
            stack: {type: electrolyser, bus: b, place: site, capacity: 4 MW, consumption: 50 kWh/kg}
            buyer: {type: demand, place: site, price: 5 $/kg}
            """;
        Near.Equal([4], Costing(-400, Run(1, assets, more: Site)).Column("wind_farm", "output_mw"));
    }

    // Without interest, an annuity is the price over the life.
    [Fact]
    public void InvestmentsArePricedByMassOrEnergy()
    {
        var assets = """
            tank: {type: store, place: site, capacity: 3 t, max_charge: 60 kg/h, investment: {
              a: {cost: 500 $/kg, life: 10 a, interest: 0 %}, b: {cost: 1 $/kWh, life: 10 a, interest: 0 %},
              c: {cost: 100 $/kW, life: 10 a, interest: 0 %}}}
            """;
        Near.Equal((1.5e6 + 1e5 + 2e5) / 10, Run(1, assets, more: Site)["economics.annual_annuities"]);
    }

    // Hydrogen weighs 0.08994 kg/m³ as an ideal gas at 0 °C, so 10 % by volume are 100 m³/h, or 8.994 kg/h, beside 900 m³/h of gas.
    // They hold the energy of 29.98 m³ of that gas, so the demand is 929.98 m³/h.
    [Theory]
    [InlineData("s", "")]
    [InlineData("t", "")]
    [InlineData("m", ", one_way: true")]
    public void BlendingKeepsToItsShareByVolume(string node, string oneWay)
    {
        var assets = Blended($"stack: {{type: electrolyser, bus: b, node: {node}, capacity: 5 MW, efficiency: 60 %}}");
        var run = Run(1, assets, gas: Pipeline(oneWay));
        Near.Equal(8.994, run["assets.stack.produced_kg"], 1e-4);
        Near.Equal(900, run["total_cost"], 1e-5);
        var plan = new Planned(Planned.Yaml(1, assets, gas: Pipeline(oneWay)));
        Near.Equal(8.994, plan["assets.stack.hydrogen_kg"], 1e-4);
    }

    [Fact]
    public void AConverterBlendsHydrogenFromAPlace()
    {
        var assets = Blended(
            """
            source: {type: supply, place: site}
            valve: {type: converter, input: {place: site}, capacity: 50 kg/h, outputs: {grid: {node: t, hydrogen: true}}}
            """
        );
        Near.Equal(8.994, Run(1, assets, gas: Pipeline(""), more: Site)["assets.source.supplied_kg"], 1e-4);
    }

    [Theory]
    [InlineData("m", "one_way: true")]
    [InlineData("x", "gas.nodes.x.max_hydrogen")]
    public void BlendingNeedsALimitAndGasToMixWith(string node, string message)
    {
        var assets = Blended($"stack: {{type: electrolyser, bus: b, node: {node}, capacity: 5 MW, efficiency: 60 %}}");
        Assert.Contains(message, Assert.Single(Cases.Problems(Yaml(1, assets, gas: Pipeline("")))).Message);
    }

    private static string Blended(string feeder) =>
        $$"""
            wind: {type: wind_farm, bus: b, available: 5 MW}
            well: {type: gas_supply, node: s, cost: 1 $/m3}
            town: {type: gas_load, node: t, demand: 929.98 m3/h}
            {{feeder}}
            """;

    private static string Pipeline(string oneWay) =>
        "{heating_value: 0.01 MWh/m3, nodes: {s: {max_hydrogen: 10 %}, m: {max_hydrogen: 10 %}, t: {max_hydrogen: 10 %}, x: {}}, "
        + $"pipes: {{first: {{from: s, to: m}}, second: {{from: m, to: t{oneWay}}}}}}}";
}
