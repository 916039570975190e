using IesActors.Input.Files;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Assets.Reservoirs;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;
using MathNet.Numerics.Statistics;
using static IesActors.Tests.Support.Cases;

namespace IesActors.Tests.Scenarios;

public class UncertaintyTests
{
    private const string TwoLoads =
        "x: {type: load, bus: b, demand: 1 MW}\ny: {type: load, bus: b, demand: 1 MW}\ngrid: {type: grid, bus: b, price: 1 $/MWh}";

    // A Weibull of shape 2 has σ/μ = √(4/π − 1) and median μ·√(4·ln 2/π). A lognormal has median μ/√(1 + σ²/μ²).
    [Theory]
    [InlineData("{values: [3, 0], probabilities: [0.6, 0.4]}", 1.8, 1.4697, 3)]
    [InlineData("{distribution: normal, mean: 2, std: 0.3}", 2, 0.3, 2)]
    [InlineData("{distribution: lognormal, std: 0.5}", 1, 0.5, 0.8944)]
    [InlineData("{distribution: weibull, shape: 2}", 1, 0.5227, 0.9394)]
    public void FactorsHaveTheirMoments(string factor, double mean, double std, double median)
    {
        var draws = Demand(Draw(40_000, $"s: {{applies_to: assets.x.demand, per: step, factor: {factor}}}"), "x");
        Near.Equal([mean, std, median], [draws.Mean(), draws.StandardDeviation(), draws.Median()], 0.015);
    }

    [Fact]
    public void FactorsKeepTheirCorrelations()
    {
        const string Keys = "per: step, autocorrelation: 0.8, factor: {distribution: normal, std: 0.1}";
        var system = Draw(
            40_000,
            $"s: {{applies_to: assets.x.demand, {Keys}}}, t: {{applies_to: assets.y.demand, correlated_with: s, correlation: -0.6, {Keys}}}"
        );
        var (x, y) = (Demand(system, "x"), Demand(system, "y"));
        Near.Equal(
            [0.8, 0.8, -0.6, 0.1],
            [
                Correlation.Pearson(x[1..], x[..^1]),
                Correlation.Pearson(y[1..], y[..^1]),
                Correlation.Pearson(x, y),
                y.StandardDeviation(),
            ],
            0.02
        );
    }

    [Fact]
    public void ADrawDependsOnlyOnTheSeedTheSourceAndTheScenario()
    {
        const string Source = "s: {applies_to: assets.x.demand, per: step, factor: {distribution: normal, std: 0.1}}";
        var alone = Demand(Draw(9, Source), "x");
        Assert.Equal(
            alone,
            Demand(Draw(9, $"a: {{applies_to: assets.y.demand, factor: {{values: [1, 2]}}}}, {Source}"), "x")
        );
        Assert.NotEqual(alone, Demand(Draw(9, Source, scenario: 2), "x"));
        Assert.NotEqual(alone, Demand(Draw(9, Source, seed: 2), "x"));
    }

    [Fact]
    public void DaysAreDrawnWholeFromNearbyAndTogether()
    {
        var series = Values("MW", Enumerable.Range(0, 240).Select(step => (double)step));
        var system = Draw(
            240,
            "s: {applies_to: [assets.x.demand, assets.y.demand], days_within: 2 d}",
            TwoLoads.Replace("1 MW", series, StringComparison.Ordinal)
        );
        var shifts = Demand(system, "x")
            .Select((value, step) => (value - step) / 24)
            .Chunk(24)
            .Select(day => Assert.Single(day.Distinct()))
            .ToList();
        Assert.All(shifts, shift => Assert.True(double.IsInteger(shift) && Math.Abs(shift) <= 2));
        Assert.True(shifts.Distinct().Count() > 1);
        Assert.Equal(Demand(system, "x"), Demand(system, "y"));
    }

    [Fact]
    public void YearsAreReadByTheirStampsOrTheirColumn()
    {
        var stamped = File(
            "h.csv",
            "t,v\n2024-01-01 00:00,4\n2024-01-01 01:00,4\n2025-01-01 00:00,5\n2026-01-01 00:00,6"
        );
        const string Load = "x: {type: load, bus: b, demand: {file: h.csv, column: v, unit: MW, time: t}}";
        Assert.Equal(
            [4.0, 5],
            Enumerable
                .Range(1, 20)
                .Select(n =>
                    Demand(
                        Draw(1, "s: {applies_to: assets.x.demand, years: [2024, 2025]}", Load, n, files: stamped),
                        "x"
                    )[0]
                )
                .Distinct()
                .Order()
        );
        Assert.Contains(
            "2023",
            Assert
                .Throws<InputException>(() =>
                    Draw(1, "s: {applies_to: assets.x.demand, years: [2023]}", Load, files: stamped)
                )
                .Message
        );

        var source = Source(
            Planned.Yaml(2, "x: {type: load, bus: b, demand: {file: h.csv, column: v, unit: MW, where: {year: 1}}}")
                + "\nuncertainty: {s: {applies_to: assets.x.demand, per: stage, years: [1, 2]}}",
            File("h.csv", "year,stage,v\n1,1,11\n1,2,12\n2,1,21\n2,2,22")
        );
        var uncertainty = new Uncertainty(source, Study.Plan);
        Assert.Equal(
            [23.0, 33, 43],
            Enumerable
                .Range(1, 30)
                .Select(n => Demand(source.Load(Study.Plan, adjustments: uncertainty.Draw(1, n)), "x").Sum())
                .Distinct()
                .Order()
        );
    }

    // An element is out for repair / (failure + repair) of the time, for about the repair time at once.
    [Theory]
    [InlineData("assets.grid", "power.unserved_mwh")]
    [InlineData("power.lines.l", "power.unserved_mwh")]
    [InlineData("gas.pipes.q", "gas.shortage_m3")]
    [InlineData("gas.compressors.k", "gas.shortage_m3")]
    public void OutagesCutOffWhatLiesBehindThem(string element, string figure)
    {
        var source = Source(
            Yaml(
                40_000,
                "x: {type: load, bus: b, demand: 1 MW}\ngrid: {type: grid, bus: a}\ny: {type: gas_load, node: n, demand: 1 m3/h}",
                power: "{buses: [a, b], lines: {l: {from: a, to: b, reactance: 0.1 pu}}}",
                gas: "{nodes: {s: {pressure: 9 bar}, m: {}, n: {}}, compressors: {k: {from: s, to: m}}, pipes: {q: {from: m, to: n, conductance: 9 m3/h/bar}}}"
            ) + $"\nuncertainty: {{s: {{applies_to: {element}, outage: {{time_to_failure: 40 h, repair_time: 10 h}}}}}}"
        );
        var run = new Simulated(
            source.Load(Study.Simulate, adjustments: new Uncertainty(source, Study.Simulate).Draw(1, 1))
        );
        var unserved = figure.StartsWith("power", StringComparison.Ordinal)
            ? run.Column("load", "unserved_mw")
            : run.Column("gas_load", "unserved_m3_h");
        Near.Equal(0.2, run[figure] / 40_000, 0.02);
        Near.Equal(
            10.6,
            run[figure] / unserved.Zip(unserved.Skip(1)).Count(pair => pair.First < pair.Second - 0.5),
            0.1
        );
    }

    [Theory]
    [InlineData("applies_to: assets.x.demnd, factor: {values: [1]}", "Did you mean 'assets.x.demand'")]
    [InlineData("applies_to: assets.x, outage: {time_to_failure: 1 h, repair_time: 1 h}", "no plant")]
    [InlineData("applies_to: assets.x.demand, per: stage, factor: {values: [1]}", "A simulation draws")]
    [InlineData("applies_to: assets.x.demand, factor: {values: [1, 2], probabilities: [0.5, 0.6]}", "add up to 1")]
    [InlineData("applies_to: assets.x.demand, factor: {values: [1]}, correlated_with: s, correlation: 0.5", "circle")]
    [InlineData("applies_to: assets.x.demand, years: [2020]", "from a file")]
    public void ABadSourceIsBadInput(string keys, string hint) =>
        Assert.Contains(hint, Assert.Throws<InputException>(() => Draw(1, $"s: {{{keys}}}")).Message);

    // For 1 to 100: σ = √(100·101/12), t = 1.98422, and the outer five values have the means 3 and 98.
    [Fact]
    public void StatisticsMatchAHandCalculation() =>
        Near.Equal(
            [50.5, 29.01149, 50.5 - 5.75651, 50.5 + 5.75651, 5.95, 50.5, 95.05, 3, 98, 1, 100, 100],
            Studies.Scenarios.Statistics.Of(Enumerable.Range(1, 100).Select(value => (double)value).Append(double.NaN)),
            1e-6
        );

    [Fact]
    public void AWarmScenarioIsThePlanOfItsDrawWhateverCameBefore()
    {
        var source = CaseSource.Open(Places.Example("three-bus"));
        var uncertainty = new Uncertainty(source, Study.Plan);
        using ScenarioRunner fresh = new(source, Study.Plan, uncertainty.Base, uncertainty, new()),
            used = new(source, Study.Plan, uncertainty.Base, uncertainty, new());
        string[] keys = ["total_cost", "costs.gas_supply"];
        var seventh = ScenarioBatch.Run(fresh, keys, 1, 7, 1, TestContext.Current.CancellationToken).Results[0];
        var again = ScenarioBatch.Run(used, keys, 1, 1, 7, TestContext.Current.CancellationToken).Results[^1];
        Assert.Equal(seventh.Figures, again.Figures);
        Assert.Equal(seventh.Traces.SelectMany(trace => trace.Values), again.Traces.SelectMany(trace => trace.Values));
        Near.Equal(
            Planner.RunLocally(fresh.Load(null, 1, 7), new(), TestContext.Current.CancellationToken).Summary[
                "total_cost"
            ],
            seventh.Figures[0],
            1e-8
        );
    }

    [Theory]
    [InlineData("[assets.V3.inflow]", true)]
    [InlineData("[assets.V3.inflow, assets.LE1.demand]", false)]
    [InlineData("[assets.V3.max_volume]", false)]
    public void OnlyInflowsAreChangedInPlace(string paths, bool isInPlace)
    {
        var drawn = $"uncertainty={{u: {{applies_to: {paths}, per: block, factor: {{values: [0.9, 1.3]}}}}}}";
        var source = CaseSource.Open(Places.Example("three-bus"), drawn);
        Assert.Equal(isInPlace, new Uncertainty(source, Study.Plan).DrawsOnlyInflows);
    }

    [Theory]
    [InlineData("three-bus")]
    [InlineData("argentina")]
    public void AProgramWithChangedInflowsIsTheOneThatWouldBeBuilt(string example)
    {
        var lakes = CaseSource.Open(Places.Example(example)).Load(Study.Plan).Assets.OfType<Reservoir>();
        var paths = string.Join(", ", lakes.Where(lake => lake.Has("inflow")).Select(lake => $"{lake.Path}.inflow"));
        var drawn = $"uncertainty={{u: {{applies_to: [{paths}], per: stage, factor: {{values: [0, 0.7, 2]}}}}}}";
        var source = CaseSource.Open(Places.Example(example), drawn);
        var uncertainty = new Uncertainty(source, Study.Plan);
        var changed = new WholeHorizon(uncertainty.Base);
        foreach (var scenario in new[] { 1, 2 })
        {
            var system = source.Load(Study.Plan, adjustments: uncertainty.Draw(1, scenario));
            var built = new WholeHorizon(system).Program;
            changed.TakeInflows(system);
            Assert.True(changed.Program.HasMatrixOf(built) && changed.Program.Columns.SequenceEqual(built.Columns));
            Assert.All(
                built.Rows.ToArray().Zip(changed.Program.Rows.ToArray()).Where(row => row.First != row.Second),
                row =>
                {
                    Assert.Equal(row.First.Lower, row.Second.Lower, tolerance: 1e-4);
                    Assert.Equal(row.First.Upper, row.Second.Upper, tolerance: 1e-4);
                }
            );
        }
    }

    // Demand is 1 or, one time in four, 5 MW. Own power costs 40 $ a MW whether used or not, and imports 100 $/MWh.
    [Theory]
    [InlineData("economics.annual_profit", 1)]
    [InlineData("statistics.economics.annual_profit.p5", 5)]
    public void SizingTakesAMeanOrAPercentile(string objective, int units) =>
        Assert.Equal(
            units,
            Sizer.RunLocally(
                Source(
                    Yaml(
                        1,
                        """
                        x: {type: load, bus: b, demand: 1 MW}
                        grid: {type: grid, bus: b, price: 100 $/MWh}
                        own: {type: wind_farm, bus: b, available: 1 MW, investment: {all: {cost: 350400 $, life: 1 a, interest: 0 %}} }
                        """
                    )
                        + $"\nuncertainty: {{s: {{applies_to: assets.x.demand, factor: {{values: [1, 1, 1, 5]}}}}}}\nsize: {{maximize: {objective}, vary: {{assets.own.units: {{from: 0, to: 6}}}}}}"
                ),
                scenarios: 200
            )["best.assets.own.units"]
        );

    private static double[] Demand(Case system, string load) =>
        [.. Enumerable.Range(0, system.Horizon.Periods).Select(step => ((Load)system.Asset(load)).Demand[step])];

    private static Case Draw(
        int steps,
        string sources,
        string assets = TwoLoads,
        int scenario = 1,
        long seed = 1,
        params CaseFile[] files
    )
    {
        var source = Source(Yaml(steps, assets) + $"\nuncertainty: {{{sources}}}", files);
        var uncertainty = new Uncertainty(source, Study.Simulate);
        return source.Load(Study.Simulate, adjustments: uncertainty.Draw(seed, scenario), baseline: uncertainty.Base);
    }
}
