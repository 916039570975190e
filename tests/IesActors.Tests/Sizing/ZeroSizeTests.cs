using IesActors.Studies.Economics;
using IesActors.Studies.Planning;

namespace IesActors.Tests.Sizing;

/// <summary>An asset of size zero changes nothing: the town buys 2 MW at 10 and 90 $/MWh, and the city 100 m³/h at 1 $.</summary>
public class ZeroSizeTests
{
    private const double CostWithout = (2 * (10 + 90)) + (2 * 100);
    private const string Unit = "commitment: {min_up: 2 h, start_cost: 5 $, no_load_cost: 3 $/h, initially_on: true}";
    private const string Wind = "wind_speed: 9 m/s, power_curve: {speeds: [3 m/s, 12 m/s], power: [0 MW, 2 MW]}";
    private const string Plant = "ptg: {type: power_to_gas, bus: b, delivers_to: x, capacity: 1 MW, efficiency: 70 %}";
    private const string Boiler = "input: {bus: b}, outputs: {heat: {place: heat} }, capacity: 0 MW";
    private const string Places = "places: {site: {carrier: hydrogen}, heat: {carrier: heat} }";
    private const string Lake = "lake: {type: reservoir, inflow: 1 m3/s, max_volume: 0 m3, initial_volume: 0 m3}";

    // The keys of the asset, the unit of its price if its size is then zero, and an asset that it needs.
    private static readonly (string Keys, string Price, string Other)[] Assets =
    [
        ("load, bus: b, demand: 0 MW", "", ""),
        ("gas_load, node: n, demand: 0 m3/h", "", ""),
        ("grid, bus: b, price: 1 $/MWh, export_price: 99 $/MWh, max_import: 0 MW, max_export: 0 MW", "", ""),
        ("gas_supply, node: n, max_rate: 0 m3/h", "", ""),
        ("wind_farm, bus: b, capacity: 0 MW, capacity_factor: 50 %", "$/kW", ""),
        ("wind_farm, bus: b, capacity: 0 MW, capacity_factor: 50 %, curtailed: 1 MW, min_output: 1 MW", "$/kW", ""),
        ("wind_farm, bus: b, capacity: 0 MW, available: 1 MW", "$/kW", ""),
        ($"wind_farm, bus: b, capacity: 0 MW, {Wind}", "$/kW", ""),
        ($"wind_farm, bus: b, units: 0, {Wind}", "$", ""),
        ("solar_farm, bus: b, capacity: 0 MW, capacity_factor: 50 %", "$/kW", ""),
        ("solar_farm, bus: b, capacity: 0 MW, irradiance: 800 W/m2, temperature: 20 C", "$/kW", ""),
        ("solar_farm, bus: b, units: 0, available: 1 MW", "$/kW", ""),
        ("renewable, bus: b, capacity: 0 MW, capacity_factor: 50 %", "$/kW", ""),
        ("renewable, bus: b, available: 0 MW", "$/kW", ""),
        ("battery, bus: b, capacity: 0 MWh", "$/kWh", ""),
        ("battery, bus: b, capacity: 0 MWh, max_charge: 0 MW, max_discharge: 0 MW, cyclic: true", "$/kW", ""),
        ("battery, bus: b, capacity: 0 MWh, charge_efficiency: 90 %, strategy: {rule: optimal}", "$/kWh", ""),
        ("battery, bus: b, capacity: 1 MWh, max_charge: 0 MW", "", ""),
        ("battery, bus: b, capacity: 1 MWh, max_discharge: 0 MW", "", ""),
        ("battery, bus: b, capacity: 1 MWh, power: 0 MW", "", ""),
        ("battery, bus: b, power: 1 MW, duration: 0 h, discharge_efficiency: 90 %", "$/kWh", ""),
        ("battery, bus: b, power: 0 MW, duration: 4 h, standing_loss: 1 %/h, fade: {cycle_life: 99}", "$/kW", ""),
        ("thermal, bus: b, capacity: 0 MW, cost: 1 $/MWh, ramp_up: 1 MW/h", "$/kW", ""),
        ("thermal, bus: b, capacity: 0 MW, cost_curve: [{up_to: 1 MW, cost: 1 $/MWh}]", "$/kW", ""),
        ("thermal, bus: b, capacity: 0 MW, cost: 1 $/MWh, strategy: {rule: set_point, output: 1 MW}", "$/kW", ""),
        ($"thermal, bus: b, capacity: 0 MW, cost: 1 $/MWh, {Unit}", "$/kW", ""),
        ("gas_plant, bus: b, node: n, capacity: 0 MW, heat_rate: 1 m3/MWh, backup_cost: 2 $/MWh", "$/kW", ""),
        ($"gas_plant, bus: b, node: n, capacity: 0 MW, heat_rate: 1 m3/MWh, {Unit}", "$/kW", ""),
        ("reservoir, inflow: 1 m3/s, max_volume: 0 m3, initial_volume: 0 m3", "", ""),
        ("hydro, bus: b, reservoir: lake, capacity: 0 MW, production_ratio: 1 MW/(m3/s)", "$/kW", Lake),
        ("power_to_gas, bus: b, node: n, capacity: 0 MW, efficiency: 70 %, min_load: 20 %, start_up: 1 h", "$/kW", ""),
        ("power_to_gas, bus: b, node: n, capacity: 0 MW, efficiency: 70 %, strategy: {rule: optimal}", "$/kW", ""),
        ($"power_to_gas, bus: b, node: n, capacity: 0 MW, efficiency: 70 %, {Unit}", "$/kW", ""),
        ("gas_tank, capacity: 0 m3, node: n, outflow: 9 m3/h", "$/m3", ""),
        ("gas_tank, capacity: 0 m3, cyclic: true", "$/m3", Plant),
        ("cng_fleet, trucks: 0, payload: 9 m3, distance: 9 km, speed: 9 km/h, node: n", "$", Plant),
        ("gas_storage, node: n, max_volume: 0 m3, cyclic: true", "$/m3", ""),
        ("gas_storage, node: n, max_volume: 9 m3, initial_volume: 0 m3, max_injection: 0 m3/h", "", ""),
        ("gas_storage, node: n, max_volume: 9 m3, initial_volume: 9 m3, max_withdrawal: 0 m3/h", "", ""),
    ];

    // No rule runs these.
    private static readonly (string Keys, string Price, string Other)[] Scheduled =
    [
        ($"converter, {Boiler}, min_load: 50 %, ramp_up: 1 MW/h", "$/kW", ""),
        ($"converter, {Boiler}, min_load: -100 %, ramp_limits: {{up: 10 %/h}}", "$/kW", ""),
        ($"converter, {Boiler}, min_load: 50 %, {Unit}", "$/kW", ""),
        ("store, place: site, capacity: 0 kg", "$/kg", ""),
        (
            "store, place: heat, capacity: 0 MWh, cyclic: true, charge_efficiency: 90 %, standing_loss: 1 %/h",
            "$/kWh",
            ""
        ),
        ("store, place: heat, capacity: 9 MWh, max_charge: 0 MW, max_discharge: 0 MW", "", ""),
        ("store, bus: b, capacity: 0 MWh, min_level: -100 %, initial_amount: 0 MWh", "$/kWh", ""),
        ("supply, place: site, capacity: 0 kg/h, cost: -1 $/kg, min_load: 50 %", "$/(kg/h)", ""),
        ($"supply, place: heat, capacity: 0 MW, {Unit}", "$/kW", ""),
        ("demand, place: heat, demand: 0 MW", "", ""),
        ("demand, place: site, demand: 0 kg/h, price: 9 $/kg", "", ""),
        ("electrolyser, bus: b, place: site, capacity: 0 MW, consumption: 50 kWh/kg, min_load: 20 %", "$/kW", ""),
        ($"electrolyser, bus: b, place: site, capacity: 0 MW, efficiency: 70 %, {Unit}", "$/kW", ""),
        ("fuel_cell, bus: b, place: site, capacity: 0 MW, efficiency: 50 %, min_load: 20 %", "$/kW", ""),
        ($"thermal, bus: b, capacity: 0 MW, cost: 1 $/MWh, ramp_limits: {{up: 10 %/h}}, {Unit}", "$/kW", ""),
        (
            "quota, assets: [plant], max_energy: 0 MWh",
            "",
            "plant: {type: thermal, bus: b, capacity: 1 MW, cost: 1 $/MWh}"
        ),
        ("quota, min_emissions: 0 t", "", ""),
    ];

    public static TheoryData<string, string, string> Rows => [.. Assets, .. Scheduled];

    [Fact]
    public void ADispatchWithNothingToDecideCostsNothing() =>
        Assert.Equal(
            0,
            Dispatching.Scheduled.Run(2, "home: {type: load, bus: b, demand: 0 MW}", power: "{buses: [b]}", gas: "{}")[
                "total_cost"
            ]
        );

    [Theory]
    [MemberData(nameof(Rows))]
    public void InEveryStudy(string keys, string price, string other)
    {
        var investment = $", investment: {{all: {{cost: 5 {price}, fixed_cost: 7 $, life: 9 a, interest: 5 %}}}}";
        var assets = $$"""
            town: {type: load, bus: b, demand: 2 MW}
            market: {type: grid, bus: b, price: {values: [10, 90], unit: $/MWh}, max_import: 9 MW, max_export: 9 MW}
            city: {type: gas_load, node: n, demand: 100 m3/h}
            well: {type: gas_supply, node: n, cost: 1 $/m3}
            x: {type: {{keys}}{{(price.Length > 0 ? investment : "")}} }
            {{other}}
            """;
        string[] dispatches = ["{method: optimal}", "{method: optimal, window: 1 h, commit: 1 h}"];
        var isScheduled = Array.Exists(Scheduled, asset => asset.Keys == keys);
        var places = isScheduled ? Places : "";
        foreach (
            var dispatch in isScheduled || keys.Contains(Unit, StringComparison.Ordinal)
                ? dispatches
                : [.. dispatches, "{}"]
        )
        {
            var run = new Simulated($"{Cases.Yaml(2, assets)}\ndispatch: {dispatch}\n{places}");
            AssertNothingChanges(run.Summary);
            Assert.DoesNotContain(run.Frames, double.IsInfinity);
            var appraised = Appraisal.AddTo(run.Summary, run.Case, TestContext.Current.CancellationToken);
            Near.Equal(0, appraised.Numbers.GetValueOrDefault("economics.npv"), 1e-3);
        }

        foreach (var method in new[] { PlanMethod.Ddp, PlanMethod.Direct })
        {
            AssertNothingChanges(
                new Planned($"{Planned.Yaml(2, assets)}\n{places}", new() { Method = method }).Summary
            );
        }
    }

    private static void AssertNothingChanges(Summary summary)
    {
        Near.Equal([CostWithout, 0], [summary["total_cost"], summary["economics.annual_annuities"]], 1e-7);

        var figures = summary.Numbers.Where(figure => figure.Key.Split('.')[0] is "assets" or "economics" or "costs");
        Assert.All(figures, figure => Assert.True(double.IsFinite(figure.Value), figure.Key));
    }
}
