namespace IesActors.Tests.Simulating;

/// <summary>Random cases with every asset type on both networks.</summary>
internal static class RandomSystems
{
    public const int Steps = 30;

    /// <summary>The first generator makes the system; the second only shuffles its declarations.</summary>
    public static string Yaml(Random random, Random order)
    {
        var (buses, nodes) = (random.Next(1, 6), random.Next(1, 6));
        string Bus() => $"b{random.Next(buses)}";
        string Node() => $"n{random.Next(nodes)}";
        string Varying(string unit, double low, double high) =>
            Cases.Values(unit, Enumerable.Range(0, Steps).Select(_ => Math.Max(0, random.Between(low, high))).ToList());
        string Maybe(double chance, string keys) => random.Chance(chance) ? $", {keys}" : "";
        IEnumerable<(int From, int To)> Mesh(int count) =>
            [
                .. Enumerable.Range(1, count - 1).Select(i => (random.Next(i), i)),
                .. count > 2 && random.Chance(0.5) ? [(0, count - 1)] : Array.Empty<(int, int)>(),
            ];
        string Section(IEnumerable<string> entries) =>
            "{" + string.Join(",\n    ", entries.ToList().OrderBy(_ => order.Next())) + "}";

        var hasGrid = random.Chance(0.7);
        string Priced(string keys) => hasGrid ? Maybe(0.6, keys) : "";
        List<string> assets =
        [
            $"homes: {{type: load, bus: {Bus()}, demand: {Varying("MW", 2, 20)}, power_factor: 0.95}}",
            $"mill: {{type: load, bus: {Bus()}, demand: {Varying("MW", -3, 10)}}}",
            $"wind: {{type: wind_farm, bus: {Bus()}, available: {Varying("MW", -10, 30)}}}",
            $"spilt: {{type: wind_farm, bus: {Bus()}, curtailed: {Varying("MW", -5, 10)}}}",
            $"sun: {{type: solar_farm, bus: {Bus()}, units: 2, available: {Varying("MW", -5, 8)}}}",
            $"ess1: {{type: battery, bus: {Bus()}, capacity: 20 MWh, max_charge: 8 MW, charge_efficiency: 92 %, discharge_efficiency: 95 %, strategy: {{share: {random.Between(0, 1)}{Priced("discharge_above: 40 $/MWh")}}}}}",
            $"ess2: {{type: battery, bus: {Bus()}, capacity: 5 MWh, initial_level: 50 %}}",
            $"coal: {{type: thermal, bus: {Bus()}, capacity: 6 MW, cost_curve: [{{up_to: 3 MW, cost: 30 $/MWh}}, {{up_to: 6 MW, cost: 70 $/MWh}}]{Maybe(0.5, "min_output: 2 MW")}}}",
            $"ccgt: {{type: gas_plant, bus: {Bus()}, node: {Node()}, capacity: 12 MW, heat_rate: 200 m3/MWh{Maybe(0.5, "backup_cost: 150 $/MWh")}}}",
            $"peaker: {{type: gas_plant, bus: {Bus()}, node: {Node()}, capacity: 3 MW, heat_rate: 300 m3/MWh, strategy: {{rule: set_point, output: {Varying("MW", -3, 4)}}}}}",
            $"upper: {{type: reservoir, inflow: {Varying("m3/s", -2, 8)}, min_volume: 1000 m3, max_volume: 40000 m3, initial_volume: 20000 m3, downstream: lower}}",
            "lower: {type: reservoir, inflow: 1 m3/s, max_volume: 0 m3, initial_volume: 0 m3}",
            $"dam: {{type: hydro, bus: {Bus()}, reservoir: upper, capacity: 5 MW, production_ratio: 0.8 MW/(m3/s), water_value: {random.Between(0, 80)} $/MWh}}",
            $"weir: {{type: hydro, bus: {Bus()}, reservoir: lower, capacity: 2 MW, production_ratio: 0.4 MW/(m3/s)}}",
            $"ptg1: {{type: power_to_gas, bus: {Bus()}, delivers_to: {random.Pick("tank", "trucks")}, capacity: 6 MW, efficiency: 70 %, min_load: 10 %"
                + $"{Maybe(0.5, "ramp_up: 4 MW/h, ramp_down: 3 MW/h, start_up: 20 min")}, strategy: {{rule: curtailed_wind{Priced("buy_below: 25 $/MWh")}}}}}",
            $"ptg2: {{type: power_to_gas, bus: {Bus()}, node: {Node()}, capacity: 8 MW, efficiency: 60 %, strategy: {{rule: gas_demand, serves: peaker{Maybe(0.7, "battery: ess1")}}}}}",
            $"tank: {{type: gas_tank, capacity: 500 m3, {random.Pick("delivers_to: trucks", $"node: {Node()}, outflow: 150 m3/h")}}}",
            $"trucks: {{type: cng_fleet, trucks: {random.Next(0, 4)}, payload: {random.Between(100, 900)} m3, distance: {random.Between(0, 90)} km, speed: 60 km/h{Maybe(0.7, "unloading: 25 min")}{Maybe(0.5, $"node: {Node()}")}}}",
            $"city: {{type: gas_load, node: {Node()}, demand: {Varying("m3/h", -300, 2000)}}}",
            $"kiln: {{type: gas_load, node: {Node()}, demand: {Varying("m3/h", -300, 800)}}}",
            $"well: {{type: gas_supply, node: {Node()}, max_rate: {random.Between(200, 3000)} m3/h, cost: 0.1 $/m3{Maybe(0.3, "min_rate: 200 m3/h")}}}",
            $"lng: {{type: gas_supply, node: {Node()}, max_rate: 800 m3/h, cost: 0.4 $/m3}}",
            $"cavern: {{type: gas_storage, node: {Node()}, max_injection: 300 m3/h, max_withdrawal: 500 m3/h, max_volume: 3000 m3, initial_volume: 1000 m3{Maybe(0.5, "gas_value: 0.2 $/m3")}}}",
        ];
        assets.AddRange(
            hasGrid
                ?
                [
                    $"grid: {{type: grid, bus: {Bus()}, price: {Varying("$/MWh", 0, 100)}{Maybe(0.5, "max_import: 5 MW, max_export: 3 MW")}}}",
                ]
                : []
        );

        var lines = Mesh(buses)
            .Select(
                (ends, i) =>
                    $"l{i}: {{from: b{ends.From}, to: b{ends.To}, resistance: {random.Between(0, 0.05)} pu, reactance: {random.Between(0.02, 0.15)} pu}}"
            )
            .ToList();
        var links = Mesh(nodes)
            .Select(
                (ends, i) =>
                    (Text: $"q{i}: {{from: n{ends.From}, to: n{ends.To}", Compresses: i == 1 && random.Chance(0.5))
            )
            .ToList();
        var pipes = links
            .Where(link => !link.Compresses)
            .Select(link =>
                $"{link.Text}, conductance: {random.Between(30, 400)} m3/h/bar{Maybe(0.2, "one_way: true")}}}"
            )
            .ToList();
        var held = random.Chance(0.6) ? "pressure: 30 bar" : "";
        return $$"""
            format: 1
            time: {start: 2026-01-01T00:00Z, step: {{random.Pick("15 min", "1 h", "3 h")}}, steps: {{Steps}}}
            power:
              model: {{random.Pick("ac", "ac", "dc")}}
              buses: {{Section(Enumerable.Range(0, buses).Select(i => $"b{i}: {{}}"))}}
              lines: {{Section(lines)}}
            gas:
              heating_value: 36 MJ/m3
              nodes: {{Section(Enumerable.Range(0, nodes).Select(i => $"n{i}: {{{(i == 0 ? held : "")}}}"))}}
              pipes: {{Section(pipes)}}
              compressors: {{Section(
                links.Where(link => link.Compresses).Select(link => link.Text + ", max_ratio: 1.3, fuel: 2 %}")
            )}}
            assets: {{Section(assets)}}
            """;
    }
}
