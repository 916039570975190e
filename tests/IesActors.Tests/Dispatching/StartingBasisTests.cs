using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Optimization;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Simulating;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Dispatching;

/// <summary>Windows that start from smaller programs, against HiGHS on the whole program from nothing.</summary>
public class StartingBasisTests
{
    private const int Side = 12;
    private const int Steps = 16;
    private const string Shedding = "shortage_cost: 1000 $/MWh, ";

    public static TheoryData<string, string, string> Variants =>
        new()
        {
            { "", "", Shedding },
            // Ramps and a cyclic store link the steps in other ways.
            {
                """
                    slow: {type: thermal, bus: b40, capacity: 90 MW, cost: 3 $/MWh, ramp_up: 7 MW/h, ramp_down: 9 MW/h}
                    round: {type: battery, bus: b77, power: 30 MW, capacity: 100 MWh, charge_efficiency: 0.9, cyclic: true}
                    """,
                "",
                Shedding
            },
            // A bus is an island for some steps, and a line shifts the phase.
            {
                """
                    far: {type: load, bus: spur, demand: 5 MW}
                    near: {type: thermal, bus: spur, capacity: 9 MW, cost: 70 $/MWh}
                    """,
                $"spur: {{from: b0, to: spur, reactance: 0.1 pu, capacity: {InSteps(step => step % 5 < 2 ? 0 : 20)}}}, "
                    + "shifter: {from: b3, to: b100, reactance: 0.4 pu, shift: 3 deg, capacity: 25 MW}, ",
                Shedding
            },
            // The last step has no solution unless the store was filled for it, which no step would do by itself.
            {
                $$"""
                    far: {type: load, bus: spur, demand: {{InSteps(step => step == Steps - 1 ? 30 : 1)}} }
                    keep: {type: battery, bus: spur, power: 40 MW, capacity: 60 MWh, initial_level: 0 %, charge_efficiency: 0.9}
                    """,
                "spur: {from: b0, to: spur, reactance: 0.1 pu, capacity: 4 MW}, ",
                ""
            },
        };

    [Theory]
    [MemberData(nameof(Variants))]
    public void CostAndPricesAreThoseOfTheWholeProgram(string assets, string lines, string shedding)
    {
        var window = WindowOf(Lattice(assets, lines, shedding));
        using var plain = new Solver(window.Program.Copy());
        Assert.Equal(Outcome.Optimal, plain.Solve(cancel: TestContext.Current.CancellationToken));

        using var solver = new WindowSolver(window, Steps, gap: 0, null, TestContext.Current.CancellationToken);
        solver.Solve(start: null);

        Near.Equal(plain.Objective, solver.Bound);
        var buses = window.Periods.SelectMany(step =>
            Enumerable.Range(0, Side * Side).Select(bus => step.Bus($"b{bus}").Row)
        );
        var prices = buses.Select(row => plain.Duals[row]).ToList();
        Near.Equal(prices, [.. buses.Select(row => solver.Duals[row])], 1e-6);
        Assert.True(prices.Max() - prices.Min() > 20, "The lines must be congested.");
        Assert.InRange(solver.Pivots, 0, plain.Iterations / 100);
    }

    // The spur's 10 MW come through a line of 4 MW, or not at all.
    [Fact]
    public void ALimitThatCannotBeKeptIsStillBrokenAndNoMore()
    {
        var window = WindowOf(
            Lattice(
                $"far: {{type: load, bus: spur, demand: {InSteps(step => step == 3 ? 10 : 1)}}}",
                "spur: {from: b0, to: spur, reactance: 0.1 pu, capacity: 4 MW}, ",
                shedding: ""
            )
        );
        using var solver = new WindowSolver(window, Steps, gap: 0, null, TestContext.Current.CancellationToken);
        solver.Solve(start: null);
        var breach = Assert.Single(solver.Broken);
        Assert.Equal(("spur", 3), (breach.Soft.Name, breach.Soft.Period));
        Near.Equal(6, Math.Abs(breach.Amount), 1e-6);
    }

    // The store must be filled in the cheap first weeks for the dear last ones, which no week would do by itself.
    [Fact]
    public void ALongWindowCostsWhatTheWholeProgramDoes()
    {
        const int Hours = 700;
        var random = new Random(1);
        var prices = Enumerable.Range(0, Hours).Select(hour => 10 + (hour / 20.0) + (40 * random.NextDouble()));
        var window = WindowOf(
            Yaml(
                Hours,
                $$"""
                town: {type: load, bus: b, demand: 30 MW}
                grid: {type: grid, bus: b, price: {{Prices([.. prices])}} }
                daily: {type: battery, bus: b, power: 9 MW, capacity: 20 MWh, charge_efficiency: 0.9}
                seasonal: {type: battery, bus: b, power: 2 MW, capacity: 400 MWh, charge_efficiency: 0.6, cyclic: true}
                """
            )
        );
        using var plain = new Solver(window.Program.Copy());
        plain.Solve(cancel: TestContext.Current.CancellationToken);
        using var solver = new WindowSolver(window, Hours, gap: 0, null, TestContext.Current.CancellationToken);
        solver.Solve(start: null);
        Near.Equal(plain.Objective, solver.Bound);
        Assert.InRange(solver.Pivots, 1, plain.Iterations / 2);
    }

    private static string InSteps(Func<int, double> megawatts) =>
        Megawatts([.. Enumerable.Range(0, Steps).Select(megawatts)]);

    private static WindowBuilder WindowOf(string yaml)
    {
        var system = Cases.Source(yaml).Load(Study.Simulate);
        var actors = new PackedActors(system).Group;
        var offers = new Offer[actors.Count];
        actors.Exchange(-1, new Dispatch[actors.Count], offers, new double[actors.Readings]);
        return new WindowLayout(system, policy: null).Build(new WindowContext(system, offers), step: 0);
    }

    // Each bus can serve itself, but the plants get dearer from one corner to the other. Random costs make the prices unique.
    private static string Lattice(string moreAssets, string moreLines, string shedding)
    {
        var random = new Random(1);
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        string Line(int from, int to) =>
            $"l{from}_{to}: {{from: b{from}, to: b{to}, reactance: {Between(0.05, 0.2)} pu, capacity: {Between(15, 60)} MW}}";

        var buses = Enumerable.Range(0, Side * Side).ToList();
        List<string> assets = [moreAssets];
        foreach (var bus in buses)
        {
            var demand = InSteps(step => Between(8, 10) * (1 + (0.6 * Math.Sin(step / 2.5))));
            assets.Add($"load{bus}: {{type: load, bus: b{bus}, demand: {demand}}}");
            assets.Add(
                $"plant{bus}: {{type: thermal, bus: b{bus}, capacity: 25 MW, cost: {Between(5, 30) + (bus / 2.0)} $/MWh}}"
            );
            if (bus % 19 == 0)
            {
                assets.Add(
                    $"store{bus}: {{type: battery, bus: b{bus}, power: 13 MW, capacity: 41 MWh, initial_level: 17 %, charge_efficiency: 0.93}}"
                );
            }
        }

        var names = buses.Select(bus => $"b{bus}").Concat(moreLines.Length > 0 ? ["spur"] : []);
        var lines = buses
            .Where(bus => (bus + 1) % Side > 0)
            .Select(bus => Line(bus, bus + 1))
            .Concat(buses.SkipLast(Side).Select(bus => Line(bus, bus + Side)));
        return Yaml(
            Steps,
            string.Join('\n', assets),
            $"{{model: dc, {shedding}buses: [{string.Join(", ", names)}], lines: {{{moreLines}{string.Join(", ", lines)}}}}}"
        );
    }
}
