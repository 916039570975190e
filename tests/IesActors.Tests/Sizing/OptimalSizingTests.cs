using IesActors.Grains;
using IesActors.Optimization.Decomposing;
using IesActors.Studies;
using IesActors.Studies.Sizing;
using IesActors.Studies.Sizing.Optimal;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Sizing;

/// <summary>Sizes as variables of one program, against answers worked out by hand. Costs are for a mean hour.</summary>
public class OptimalSizingTests
{
    private const double Year = 8760;

    // A MW of wind costs 60 $ an hour. Up to 4 MW it saves (100 + 50) / 2 $, and from there to 8 MW only 50 / 2 $.
    private static readonly string Wind = $$"""
        town: {type: load, bus: b, demand: 4 MW}
        oil: {type: thermal, bus: b, capacity: 9 MW, cost: 100 $/MWh, emissions: 1 t/MWh}
        wind: {type: wind_farm, bus: b, capacity: 0 MW, capacity_factor: {values: [1, 0.5]}, {{Hourly(60)}} }
        """;

    [Fact]
    public void APlantGrowsUntilItEarnsOnlyItsCost()
    {
        var best = Size(Wind, "assets.wind.capacity: {from: 0 MW, to: 20 MW}");
        Near.Equal(
            [4, 340 * Year, 340 * Year, 200, 240 * Year, 240 * Year],
            [
                best["best.assets.wind.capacity_mw"],
                best["objective"],
                best["lower_bound"],
                best["total_cost"],
                best["assets.wind.annual_revenue"],
                best["assets.wind.annual_fixed_cost"],
            ]
        );
        Assert.Equal((0, 0), (best["gap"], best["simulation.difference"]));
    }

    // Oil sets the second hour's price. The first hour's pays the rest of what a MW of wind costs: 120 $ less 50 $.
    [Fact]
    public void TheProgramsOwnDispatchAndPricesAreWritten()
    {
        var table = Size(Wind, "assets.wind.capacity: {from: 0 MW, to: 20 MW}").Tables.Single();
        IEnumerable<double> Column(string name) =>
            table.Rows.Select(row => row.Values[Array.IndexOf(table.Columns, name) - 1]);

        Near.Equal([4, 2], [.. Column("assets.wind.b.power_mw")]);
        Near.Equal([0, 2], [.. Column("assets.oil.b.power_mw")]);
        Near.Equal([-4, -4], [.. Column("assets.town.b.power_mw")]);
        Near.Equal([70, 100], [.. Column("buses.b.price_per_mwh")]);
    }

    // Each further MW costs 120 $ in the two hours, saves 50 $ of oil, and avoids half a tonne.
    [Fact]
    public void ACarbonCapGetsThePriceOfTheLastTonneAvoided()
    {
        var best = Size(Wind, "assets.wind.capacity: {from: 0 MW, to: 20 MW}", more: "carbon: {cap: 1 t}");
        Near.Equal(
            [6, 1, 140],
            [best["best.assets.wind.capacity_mw"], best["carbon.emitted_t"], best["carbon.price_per_t"]]
        );
        Assert.Equal(0, best["assets.wind.annual_rent"], 1e-3);
    }

    [Theory]
    [InlineData("power.renewable_share: {min: 0.875}", "power.renewable_share", 0.875, 6)]
    [InlineData("carbon.emitted_t: {max: 0.5}", "carbon.emitted_t", 0.5, 7)]
    public void ALimitCallsForMoreOfIt(string limit, string figure, double value, double capacity)
    {
        var best = Size(
            Wind,
            "assets.wind.capacity: {from: 0 MW, to: 20 MW}",
            $"subject_to: {{{limit}, power.unserved_share: {{max: 0}}}}"
        );
        Near.Equal(
            [capacity, value, value],
            [best["best.assets.wind.capacity_mw"], best[figure], best[$"simulation.{figure}"]]
        );
    }

    // 3 MW cost 180 + 175 $, 5 MW 300 + 75 $, and 6 MW 360 + 50 $.
    [Theory]
    [InlineData("{from: 0 MW, to: 20 MW, step: 3 MW}", 3, 355)]
    [InlineData("{values: [5 MW, 6 MW, 20 MW]}", 5, 375)]
    public void StepsAndValuesAreKept(string range, double capacity, double cost)
    {
        var best = Size(Wind, $"assets.wind.capacity: {range}");
        Near.Equal([capacity, cost * Year], [best["best.assets.wind.capacity_mw"], best["objective"]]);
    }

    [Fact]
    public void AFarmHasWholeUnits() =>
        Assert.Equal(
            1,
            Size(Wind.Replace("capacity: 0 MW", "capacity: 3 MW"), "assets.wind.units: {from: 0, to: 9}")[
                "best.assets.wind.units"
            ]
        );

    // The best plant saves 60 $ an hour, which a fixed cost of 70 $ takes away. What exists is free.
    [Theory]
    [InlineData("fixed_cost: 438000 $", 4, 390)]
    [InlineData("fixed_cost: 613200 $", 0, 400)]
    [InlineData("existing: 5 MW", 5, 75)]
    [InlineData("existing: 1 MW, fixed_cost: 613200 $", 1, 325)]
    public void FixedCostsAndExistingCapacityCount(string keys, double capacity, double cost)
    {
        var best = Size(Wind.Replace("life:", $"{keys}, life:"), "assets.wind.capacity: {from: 0 MW, to: 20 MW}");
        Near.Equal([capacity, cost * Year], [best["best.assets.wind.capacity_mw"], best["objective"]], 1e-7);
    }

    // To give 4 MW it takes 5 MW, which sets its price per MW. The 4 MWh are four fifths of its capacity.
    [Theory]
    [InlineData("cyclic: true")]
    [InlineData("initial_level: 20 %")]
    public void ABatteryPaysForItsLargerRating(string start)
    {
        var best = Size(
            $$$"""
            town: {type: load, bus: b, demand: {{{Megawatts(0, 4)}}}}
            grid: {type: grid, bus: b, price: {{{Prices(10, 500)}}}, export_price: 0 $/MWh}
            store: {type: battery, bus: b, capacity: 1 MWh, max_charge: 1 MW, max_discharge: 1 MW, charge_efficiency: 80 %, min_level: 20 %, {{{start}}},
              investment: {cells: {cost: 8760 $/MWh, life: 1 a, interest: 0 %}, inverter: {cost: 17520 $/MW, life: 1 a, interest: 0 %} } }
            """,
            "assets.store.capacity: {from: 0 MWh, to: 50 MWh}, assets.store.max_charge: {from: 0 MW, to: 30 MW}, assets.store.max_discharge: {from: 0 MW, to: 20 MW}"
        );
        Near.Equal(
            [5, 5, (25 + 5 + 10) * Year],
            [best["best.assets.store.capacity_mwh"], best["best.assets.store.max_charge_mw"], best["objective"]]
        );
        Near.Equal([0, 0], [best["gap"], best["simulation.difference"]]);
    }

    // A MW of line costs 20 $ an hour, and saves 30 $ in each hour that it is used. Only 2 MW are used in both.
    [Theory]
    [InlineData("lines", "from: b, to: a, reactance: 0.1 pu")]
    [InlineData("links", "from: a, to: b")]
    public void ALineOrLinkIsSized(string kind, string keys)
    {
        var best = Size(
            $$"""
            town: {type: load, bus: b, demand: {{Megawatts(2, 6)}}}
            cheap: {type: thermal, bus: a, capacity: 9 MW, cost: 10 $/MWh}
            dear: {type: thermal, bus: b, capacity: 9 MW, cost: 40 $/MWh}
            """,
            $"power.{kind}.tie.capacity: {{from: 0 MW, to: 9 MW}}",
            power: $"{{model: dc, buses: [a, b], {kind}: {{tie: {{{keys}, capacity: 1 MW, {Hourly(20)} }}}}}}"
        );
        var cost = (40 + 20 + 80) * Year;
        Near.Equal(
            [2, cost, cost],
            [best[$"best.power.{kind}.tie.capacity_mw"], best["objective"], best["simulation.economics.annual_cost"]]
        );
    }

    [Fact]
    public void APipeIsSized()
    {
        var best = Size(
            """
            city: {type: gas_load, node: n, demand: {values: [200, 600], unit: m3/h}}
            well: {type: gas_supply, node: field, cost: 0.1 $/m3}
            lng: {type: gas_supply, node: n, cost: 0.4 $/m3}
            """,
            "gas.pipes.main.capacity: {from: 0 m3/h, to: 900 m3/h}",
            gas: "{nodes: [field, n], pipes: {main: {from: field, to: n, capacity: 1 m3/h, investment: {all: {cost: 1752 $/(m3/h), life: 1 a, interest: 0 %}}}}}"
        );
        Near.Equal([200, 140 * Year], [best["best.gas.pipes.main.capacity_m3_h"], best["objective"]]);
    }

    // It makes both hours' 200 kg in the cheap one, from 10 MW, and the tank keeps half of that.
    [Fact]
    public void AnElectrolyserAndItsTankAreSized()
    {
        var best = Size(
            $$$"""
            grid: {type: grid, bus: b, price: {{{Prices(10, 100)}}}}
            factory: {type: demand, place: site, demand: 100 kg/h}
            maker: {type: electrolyser, bus: b, place: site, capacity: 0 MW, consumption: 50 kWh/kg, {{{Hourly(5)}}} }
            tank: {type: store, place: site, capacity: 0 kg, min_level: 20 %, investment: {all: {cost: 876 $/kg, life: 1 a, interest: 0 %} } }
            """,
            "assets.maker.capacity: {from: 0 MW, to: 40 MW}, assets.tank.capacity: {from: 0 kg, to: 900 kg}",
            more: "places: {site: {carrier: hydrogen}}"
        );
        Near.Equal(
            [10, 125, (50 + 50 + 12.5) * Year, 0],
            [
                best["best.assets.maker.capacity_mw"],
                best["best.assets.tank.capacity_kg"],
                best["objective"],
                best["simulation.difference"],
            ]
        );
    }

    // The plant must have room for the load and the reserve.
    [Fact]
    public void ReserveNeedsCapacityToo() =>
        Near.Equal(
            7,
            Size(
                $"town: {{type: load, bus: b, demand: 4 MW}}\noil: {{type: thermal, bus: b, capacity: 0 MW, cost: 100 $/MWh, {Hourly(5)} }}",
                "assets.oil.capacity: {from: 0 MW, to: 20 MW}",
                more: "reserves: {spin: {amount: 3 MW}}"
            )["best.assets.oil.capacity_mw"]
        );

    // Half on, the program pays half of the no-load cost. The full simulation pays it all.
    [Fact]
    public void TheFullSimulationShowsWhatCommitmentAdds()
    {
        var assets = Wind.Replace("capacity: 9 MW", "capacity: 4 MW, commitment: {no_load_cost: 20 $/h}");
        var best = Size(assets, "assets.wind.capacity: {from: 0 MW, to: 20 MW}");
        Near.Equal([345 * Year, 5.0 / 345], [best["objective"], best["simulation.difference"]]);
    }

    // At the top of its range it would be a fifth on. As built it is wholly on, so the bound leaves a gap.
    [Fact]
    public void ACostThatDoesNotFollowItsSizeWidensTheGap()
    {
        var best = Size(
            $"town: {{type: load, bus: b, demand: 4 MW}}\noil: {{type: thermal, bus: b, capacity: 1 MW, cost: 10 $/MWh, commitment: {{no_load_cost: 50 $/h}}, {Hourly(5)} }}",
            "assets.oil.capacity: {from: 0 MW, to: 20 MW}"
        );
        Near.Equal([110 * Year, 70 * Year], [best["objective"], best["lower_bound"]]);
        Assert.Contains(best.Warnings, warning => warning.Contains("proven gap is 36.4 %", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("assets.oil.cost: {from: 1 $/MWh, to: 9 $/MWh}", "", "is no size")]
    [InlineData(
        "assets.wind.capacity: {from: 0 MW, to: 9 MW}",
        "subject_to: {economics.npv: {min: 0}}",
        "can limit only"
    )]
    [InlineData(
        "assets.wind.capacity: {from: 0 MW, to: 9 MW}",
        "minimize: carbon.emitted_t",
        "minimises economics.annual_cost"
    )]
    public void WhatIsNotLinearIsRefused(string vary, string keys, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Size(Wind, vary, keys)).Problems[0].Message);

    [Fact]
    public void RangesThatHoldNoDesignAreNamed() =>
        Assert.Contains(
            "raise 'carbon.cap'",
            Assert
                .Throws<NoSolutionException>(() =>
                    Size(
                        Wind,
                        "assets.wind.capacity: {from: 0 MW, to: 5 MW}",
                        power: "{buses: [b]}",
                        more: "carbon: {cap: 0 t}"
                    )
                )
                .Message
        );

    // Three synthetic weeks, linked by a battery, a cavern, a ramp and perhaps a cap, a limit, whole steps or scenarios.
    [Fact]
    public void WeeksAndCutsReachTheOptimumOfTheWholeProgram() => Seeded.Check(8, random =>
        {
            var (yaml, scenarios) = ThreeWeeks(random);
            Progress last = null;
            Summary Solve(bool decomposes) =>
                new OptimalSizer(
                    new SizingProblem(Cases.Source(yaml), scenarios),
                    seed: 1,
                    Workers.InTurn,
                    CancellationToken.None
                )
                {
                    Decomposes = decomposes,
                    Report = progress => last = progress,
                }
                    .Run()
                    .Result;

            var whole = Solve(decomposes: false);
            var parts = Solve(decomposes: true);
            Assert.Equal((1, 3 * Math.Max(1, scenarios)), (whole["blocks"], parts["blocks"]));
            Assert.InRange(parts["objective"], whole["lower_bound"] * (1 - 1e-7), whole["objective"] * 1.00051);
            Assert.InRange(parts["lower_bound"], parts["objective"] * 0.99949, whole["objective"] * (1 + 1e-7));

            // The bounds that the live view shows hold in every round.
            Assert.NotEmpty(last.Lower);
            Assert.All(last.Lower, lower => Assert.True(lower <= whole["objective"] * (1 + 1e-7)));
            Assert.All(last.Upper, upper => Assert.True(upper >= whole["lower_bound"] * (1 - 1e-7)));
        });

    [Fact]
    public void ASizingGoesOnFromAnyCheckpointToTheSameBytes() => Seeded.Check(3, random =>
        {
            var (yaml, scenarios) = ThreeWeeks(random);
            var problem = new SizingProblem(Cases.Source(yaml), scenarios);
            string Solve(ICheckpoints checkpoints) =>
                Convert.ToBase64String(
                    Parcel.ToJson(
                        new OptimalSizer(problem, seed: 1, Workers.InTurn, CancellationToken.None)
                        {
                            Decomposes = true,
                            Checkpoints = checkpoints,
                        }
                            .Run()
                            .Result
                    )
                );

            var first = new EveryCheckpoint();
            var whole = Solve(first);
            var count = first.Saved.Count;
            foreach (var place in new[] { random.Next(count / 2), random.Next(count / 2, count), count - 1 })
            {
                var again = new EveryCheckpoint(first.Saved[place]);
                Assert.Equal(whole, Solve(again));
                Assert.True(again.Saved.Count <= count - place, "Finished work is not done again.");
            }
        });

    private static string Hourly(double cost) =>
        $"investment: {{all: {{cost: {cost * Year} $/MW, life: 1 a, interest: 0 %}}}}";

    private static Summary Size(
        string assets,
        string vary,
        string keys = "",
        string power = OneBus,
        string gas = OneNode,
        string more = ""
    ) =>
        Sizer.RunLocally(
            Cases.Source(Yaml(2, assets, power, gas, $"{more}\nsize: {{method: optimal, vary: {{{vary}}}, {keys}}}"))
        );

    private static (string Yaml, int Scenarios) ThreeWeeks(Random random)
    {
        const int Steps = 126;
        string Varying(string unit, Func<int, double> value) =>
            Cases.Values(unit, Enumerable.Range(0, Steps).Select(value).ToList());

        var assets = $$$"""
            town: {type: load, bus: b, demand: {{{Varying("MW", _ => random.Between(4, 10))}}}}
            wind: {type: wind_farm, bus: b, capacity: 0 MW, capacity_factor: {{{Varying("'%'", step =>
                random.Between(0, step < 60 ? 100 : 30)
            )}}}, {{{Hourly(12)}}} }
            plant: {type: gas_plant, bus: b, node: n, capacity: 0 MW, heat_rate: 200 m3/MWh, ramp_up: 1 MW/h, {{{Hourly(
                8
            )}}} }
            maker: {type: power_to_gas, bus: b, node: n, capacity: 0 MW, efficiency: 60 %, {{{Hourly(4)}}} }
            well: {type: gas_supply, node: n, cost: 0.4 $/m3, emissions: 2 kg/m3}
            cavern: {type: gas_storage, node: n, max_injection: 900 m3/h, max_withdrawal: 2000 m3/h, max_volume: 90000 m3, cyclic: true}
            store: {type: battery, bus: b, power: 0 MW, duration: 8 h, charge_efficiency: 90 %, initial_level: 50 %, {{{Hourly(
                9
            )}}} }
            """;
        var more = $$$"""
            carbon: {{{random.Pick("{price: 20 $/t}", "{cap: 300 t}")}}}
            uncertainty: {load: {applies_to: assets.town.demand, factor: {values: [0.8, 1.1]} } }
            size:
              method: optimal
              subject_to: {power.renewable_share: {min: {{{random.Pick(0, 0.75)}}} } }
              vary:
                assets.wind.capacity: {from: 0 MW, to: 120 MW{{{random.Pick("", ", step: 5 MW")}}} }
                assets.plant.capacity: {from: 0 MW, to: 20 MW}
                assets.maker.capacity: {from: 0 MW, to: 20 MW}
                assets.store.power: {from: 0 MW, to: 40 MW}
            """;
        return (
            Yaml(Steps, assets, random.Pick(OneBus, "{buses: [b]}"), more: more, step: "4 h")
                .Replace("gap: 1e-8", "gap: 1 %"),
            random.Pick(0, 0, 2)
        );
    }
}
