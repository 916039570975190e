using System.Numerics;
using CsCheck;
using IesActors.Networks.Power;
using IesActors.Studies.Flows;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Committing;

/// <summary>A dispatch that survives the loss of any one line.</summary>
public class SecurityTests
{
    private const string Secure = "window: 9 h, commit: 9 h, security: n-1";

    private const string CheapAndDear = """
        town: {type: load, bus: b, demand: 150 MW}
        cheap: {type: thermal, bus: a, capacity: 200 MW, cost: 10 $/MWh}
        dear: {type: thermal, bus: b, capacity: 200 MW, cost: 40 $/MWh}
        """;

    private const string TwoLines = """
        {model: dc, buses: [a, b, c], lines: {
          one: {from: a, to: b, reactance: 0.1 pu, capacity: 100 MW, emergency_capacity: 120 MW},
          two: {from: b, to: a, reactance: 0.2 pu, capacity: 70 MW, emergency_capacity: 90 MW},
          spur: {from: b, to: c, reactance: 0.1 pu}}}
        """;

    // Either line must be able to carry all that passes, and the weaker one carries 90 MW.
    [Fact]
    public void TheWeakerOfTwoLinesLimitsBoth()
    {
        var run = Run(1, CheapAndDear, TwoLines, dispatch: Secure);
        double Of(string column, string line) => run.Column("branches", column, line)[0];

        Near.Equal([3300, 3300, 0], [run["total_cost"], run["lower_bound"], run["violations.outage_overload"]]);
        Near.Equal([75, 100], [Of("outage_loading_percent", "one"), Of("outage_loading_percent", "two")]);
        Near.Equal([0, 30], [Of("outage_value_per_mwh", "one"), Of("outage_value_per_mwh", "two")]);
        Near.Equal([2, 1], [Of("worst_outage", "one"), Of("worst_outage", "two")]);
        Near.Equal(
            [10, 40],
            [run.Column("buses", "price_per_mwh", "a")[0], run.Column("buses", "price_per_mwh", "b")[0]]
        );
        Assert.Equal("spur", run.Summary.Texts["security.left_out"]);
    }

    // While the first line is out, losing the second would split the network, so only its capacity binds.
    [Fact]
    public void ALineThatIsOutChangesWhichOutagesCount()
    {
        var lines = TwoLines.Replace("capacity: 100 MW", $"capacity: {Megawatts(100, 0)}", StringComparison.Ordinal);
        var run = Run(2, CheapAndDear, lines, dispatch: Secure);
        Near.Equal([90, 70], run.Column("thermal", "output_mw", "cheap"));
        Assert.Equal("two, spur", run.Summary.Texts["security.left_out"]);
    }

    [Fact]
    public void ALimitThatNoDispatchKeepsIsListed()
    {
        var run = Run(
            1,
            CheapAndDear.Replace("200 MW, cost: 40", "40 MW, cost: 40", StringComparison.Ordinal),
            TwoLines,
            dispatch: Secure
        );
        var violation = Assert.Single(run.Violations);
        Assert.Equal((ViolationKind.OutageOverload, "two"), (violation.Kind, violation.Element));
        Near.Equal([110, 90], [violation.Worst, violation.Limit]);
        Assert.True(double.IsNaN(run["lower_bound"]));
    }

    // Without N-1 the lines would carry all 150 MW. With it, the dear unit must be on, and then gives at least 80 MW.
    [Fact]
    public void SecurityCallsAUnitOn()
    {
        var assets = CheapAndDear.Replace(
            "40 $/MWh}",
            "40 $/MWh, min_output: 80 MW, commitment: {no_load_cost: 5 $/h}}",
            StringComparison.Ordinal
        );
        Near.Equal(
            [1500, 700 + 3200 + 5],
            [Run(1, assets, TwoLines)["total_cost"], Run(1, assets, TwoLines, dispatch: Secure)["total_cost"]]
        );
    }

    // The lines also carry the load's 54 Mvar, which leaves √(90² − 54²) = 72 MW. They are too short to use much themselves.
    [Fact]
    public void AnAcFlowCountsReactivePower()
    {
        var lines = TwoLines
            .Replace(
                "model: dc, buses: [a, b, c]",
                "model: ac, buses: {a: {reference: true}, b: {}, c: {}}",
                StringComparison.Ordinal
            )
            .Replace("reactance: 0.", "reactance: 0.000", StringComparison.Ordinal);
        var run = Run(
            1,
            CheapAndDear.Replace("150 MW", "150 MW, reactive: 54 Mvar", StringComparison.Ordinal),
            lines,
            dispatch: Secure
        );
        Near.Equal(72, run.Column("thermal", "output_mw", "cheap")[0], 1e-3);
        Assert.Empty(run.Violations);
    }

    // PyPSA 0.25.2 gives these, with every limit written out.
    [Theory]
    [InlineData("none", 1_436_310.03)]
    [InlineData("n-1", 1_630_918.29)]
    public void AnRtsDayCostsWhatItDoesInPypsa(string security, double cost)
    {
        var run = new Simulated(LinearRts.Load(Places.Reference("data/rts-gmlc/RTS_Data"), security));
        Assert.Equal(cost, run["total_cost"], 0.02);
        Assert.Equal(security == "none" ? null : "B11, C11", run.Summary.Texts.GetValueOrDefault("security.left_out"));
        Assert.Empty(run.Violations);
    }

    [Fact]
    public void TheFactorsGiveTheFlowsOfTheNetworkWithoutTheLine() => Seeded.Check(40, Gen.Int[0, 1_000_000], seed =>
        {
            var random = new Random(seed);
            Bus[] buses =
            [
                .. Enumerable
                    .Range(0, 8)
                    .Select(i => new Bus($"{i}")
                    {
                        Role = i == 0 ? BusRole.Reference : BusRole.Load,
                        Shunt = random.Next(3),
                    }),
            ];
            Branch Line(int from, int to) =>
                new("", from, to, 0, 0.02 + random.NextDouble())
                {
                    Shift = 0.01 * random.Next(3),
                    Tap = random.Pick(1, 1.05),
                };

            Branch[] lines =
            [
                .. Enumerable.Range(1, 7).Select(bus => Line(random.Next(bus), bus)),
                .. Enumerable.Range(0, 3).Select(_ => Line(random.Next(4), 4 + random.Next(4))),
            ];
            Complex[] injection = [.. buses.Select(_ => new Complex(random.Next(-90, 90), 0))];
            Branch[] Without(int lost) => [.. lines.Select((line, i) => line with { InService = i != lost })];
            double[] Flows(int lost)
            {
                var flow = new DcPowerFlow(new PowerNetwork(100, buses, Without(lost)));
                flow.Solve(injection);
                return [.. lines.Select((_, i) => flow.Flow(i).From.Real)];
            }

            var factors = OutageFactors.Of(new PowerNetwork(100, buses, lines));
            var before = Flows(lost: -1);
            for (var lost = 0; lost < lines.Length; lost++)
            {
                PowerNetwork.FindIslands(buses.Length, Without(lost), out var islands);
                Assert.Equal(islands > 1, factors.Bridges.Contains(lost));
                foreach (var (i, after) in islands > 1 ? [] : Flows(lost).Index().Where(flow => flow.Index != lost))
                {
                    Assert.Equal(after, before[i] + (factors.Share(i, lost) * before[lost]), 1e-7);
                }
            }
        });
}
