using System.Text.RegularExpressions;
using CsCheck;
using IesActors.Tests.Simulating;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Sizing;

public partial class BooksPropertyTests
{
    private const int Steps = 12;
    private const string Bought = "investment: {all: {fixed_cost: 1 $, life: 1 a, interest: 0 %}}";

    private static readonly Gen<double> Share = Gen.Int[0, 100].Select(percent => percent / 100.0);
    private static readonly Gen<double[]> Profile = Share.Array[Steps];

    [Fact]
    public void AtFlatPricesNoStoreEarnsAnything() =>
        Seeded.Check(60, Gen.Select(Gen.Int[0, 4], Share, Share, Profile, Profile), draw =>
        {
            var (kind, level, loss, load, wind) = draw;
            string[] stores =
            [
                $"type: battery, bus: b, capacity: 3 MWh, initial_level: {level}, charge_efficiency: {1 - (loss / 2)}, discharge_efficiency: {1 - (loss / 3)}",
                "type: battery, bus: b",
                $"type: battery, bus: b, capacity: 3 MWh, initial_level: {level}, strategy: {{rule: optimal}}",
                $"type: gas_storage, node: n, max_volume: 300 m3, initial_volume: {300 * level} m3, gas_value: {loss} $/m3",
                $"type: gas_tank, node: n, capacity: 300 m3, initial_volume: {300 * level} m3, outflow: {100 * loss} m3/h",
            ];
            var run = BooksTests.Appraised(
                Yaml(
                    Steps,
                    $$"""
                    town: {type: load, bus: b, demand: {{Values("MW", load)}} }
                    wind: {type: wind_farm, bus: b, available: {{Values("MW", wind)}} }
                    grid: {type: grid, bus: b, price: 70 $/MWh}
                    homes: {type: gas_load, node: n, demand: {{Values("dam3/h", load)}} }
                    well: {type: gas_supply, node: n, cost: 0.5 $/m3}
                    store: { {{stores[kind]}}, {{Bought}} }
                    """
                )
            );
            var margin = run["economics.annual_margin"];
            Assert.InRange(margin, kind == 0 && loss > 0 ? double.NegativeInfinity : -1e-3, 1e-3);
        });

    [Fact]
    public void SplittingAFarmIntoUnitsChangesNothing() =>
        Seeded.Check(20, Gen.Select(Gen.Int[2, 60], Profile, Profile), draw =>
        {
            var (units, load, wind) = draw;
            string Case(int count) =>
                Yaml(
                    Steps,
                    $$"""
                    town: {type: load, bus: b, demand: {{Values(
                        "MW",
                        load.Select((share, i) => (10 * share) + (i / 1e3))
                    )}} }
                    oil: {type: thermal, bus: b, capacity: 4 MW, cost: 100 $/MWh}
                    wind: {type: wind_farm, bus: b, units: {{count}}, available: {{Values(
                        "MW",
                        wind.Select(share => 10 * share / count)
                    )}},
                      investment: {all: {cost: 900 $/kW, life: 20 a, interest: 5 %} } }
                    """,
                    power: "{buses: [b], shortage_cost: 1000 $/MWh}"
                ) + "\nplan: {stages: 2, blocks: [2 h, 4 h], from_series: true}";

            SameMoney(BooksTests.Appraised(Case(1)), BooksTests.Appraised(Case(units)));
            SameMoney(new Planned(Case(1)).Summary, new Planned(Case(units)).Summary);
        });

    // Rules act in the order of the names, so the assets keep theirs. Buses and nodes take the reverse order.
    [Fact]
    public void RenamingPlacesChangesNothing() => Seeded.Check(20, Gen.Int, seed =>
        {
            var yaml = RandomSystems.Yaml(new Random(seed), new Random(0));
            var renamed = Place().Replace(yaml, name => $"{name.Groups[1].Value}{'9' - name.Groups[2].Value[0]}");
            SameMoney(new Simulated(yaml).Summary, new Simulated(renamed).Summary, 1e-5);
        });

    [Fact]
    public void AnIslandChangesNothingElsewhere() => Seeded.Check(20, Gen.Select(Gen.Int, Gen.Int[-200, 200]), draw =>
        {
            var yaml = RandomSystems.Yaml(new Random(draw.Item1), new Random(0));
            var joined = yaml.Replace("buses: {", "buses: {far: {}, ", StringComparison.Ordinal)
                .Replace(
                    "assets: {",
                    $"assets: {{far_grid: {{type: grid, bus: far, price: {draw.Item2} $/MWh}}, ",
                    StringComparison.Ordinal
                );
            SameMoney(new Simulated(yaml).Summary, new Simulated(joined).Summary, 1e-7);
        });

    // With one place, no stores and a block for each step, the merit order is the least-cost dispatch.
    [Fact]
    public void PlanAndSimulationAgreeOnTheCostOfTheSameDispatch() =>
        Seeded.Check(25, Gen.Select(Profile, Profile, Profile), draw =>
        {
            var (load, wind, gas) = draw;
            var yaml =
                Yaml(
                    Steps,
                    $$"""
                    town: {type: load, bus: b, demand: {{Values("MW", load.Select(share => 30 * share))}} }
                    wind: {type: wind_farm, bus: b, available: {{Values("MW", wind.Select(share => 8 * share))}} }
                    coal: {type: thermal, bus: b, capacity: 6 MW, cost_curve: [{up_to: 3 MW, cost: 30 $/MWh}, {up_to: 6 MW, cost: 70 $/MWh}]}
                    ccgt: {type: gas_plant, bus: b, node: n, capacity: 4 MW, heat_rate: 200 m3/MWh, cost: 4 $/MWh}
                    grid: {type: grid, bus: b, price: 90 $/MWh, export_price: 10 $/MWh, max_import: 2 MW, max_export: 1 MW}
                    well: {type: gas_supply, node: n, cost: 0.25 $/m3}
                    far: {type: gas_supply, node: m, cost: 0.1 $/m3, max_rate: 500 m3/h}
                    homes: {type: gas_load, node: m, demand: {{Values("dam3/h", gas)}} }
                    lake: {type: reservoir, inflow: 1 m3/s, max_volume: 0 m3, initial_volume: 0 m3, spill_cost: 0.01 $/m3}
                    """,
                    power: "{buses: [b], shortage_cost: 1000 $/MWh, shortage_tiers: [{share: 20 %, cost: 500 $/MWh}, {share: 10 %, cost: 300 $/MWh}]}",
                    gas: "{nodes: [n, m], shortage_cost: 3 $/m3}"
                ) + $"\nplan: {{stages: {Steps}, blocks: [1 h]}}";
            SameMoney(new Planned(yaml).Summary, new Simulated(yaml).Summary, 1e-7);
        });

    private static void SameMoney(Summary expected, Summary actual, double tolerance = 1e-9)
    {
        var money = expected.Numbers.Where(figure =>
            figure.Key.Split('.')[0] is "total_cost" or "costs" or "economics" && double.IsFinite(figure.Value)
        );
        Assert.NotEmpty(money);
        Assert.All(money, figure => Near.Equal(figure.Value, actual[figure.Key], tolerance, figure.Key));
    }

    [GeneratedRegex(@"\b([bn])(\d)\b")]
    private static partial Regex Place();
}
