using CsCheck;
using IesActors.Optimization;
using IesActors.Optimization.Integers;
using static IesActors.Tests.Dispatching.Scheduled;

namespace IesActors.Tests.Committing;

/// <summary>The tight formulation and the search, on synthetic plants.</summary>
public class SearchTests
{
    [Fact]
    public void TheTightFormulationHasTheTextbookOptimum() => Seeded.Check(60, Gen.Int[0, 1_000_000], seed =>
        {
            var (yaml, least) = Draw(seed, plants: 3, hours: 9);
            Near.Equal(least, new Simulated(yaml)["total_cost"], 1e-6);
        });

    [Fact]
    public void TheBoundAndTheGapHoldTheOptimumBetweenThem() => Seeded.Check(15, Gen.Int[0, 1_000_000], seed =>
        {
            var (yaml, least) = Draw(seed, plants: 5, hours: 12);
            var run = new Simulated(yaml.Replace("gap: 1e-8", "gap: 3 %", StringComparison.Ordinal));
            Assert.InRange(least, run["lower_bound"] - 1e-3, run["total_cost"] + 1e-3);
            Assert.InRange(run["gap"], 0, 0.0301);
            Assert.Equal(1 - (run["lower_bound"] / run["total_cost"]), run["gap"], 1e-6);
        });

    // Whatever a window hands on must be enough for the next to finish the same schedule.
    [Fact]
    public void WindowsThatSeeToTheEndCostWhatOneWindowDoes() => Seeded.Check(15, Gen.Int[0, 1_000_000], seed =>
        {
            var (yaml, least) = Draw(seed, plants: 3, hours: 8);
            var run = new Simulated(yaml.Replace("commit: 1000 h", "commit: 1 h", StringComparison.Ordinal));
            Near.Equal([least, 8], [run["total_cost"], run["windows"]], 1e-6);
        });

    [Fact]
    public void ARunRepeatsToTheLastDigit()
    {
        var yaml = Draw(seed: 5, plants: 5, hours: 12).Yaml.Replace("gap: 1e-8", "gap: 1 %", StringComparison.Ordinal);
        Assert.Equal(new Simulated(yaml).Frames, new Simulated(yaml).Frames);
    }

    // Exactly 3 is needed. The relaxation takes three quarters of the 4, which cannot be on at all.
    [Fact]
    public void ADiveTakesTheOtherSideOfARoundingWithNoSolution()
    {
        var program = new LinearProgram();
        int[] sizes = [4, 2, 1];
        var on = sizes.Select(size => program.AddColumn(0, 1, size * (10 - size), 1)).ToArray();
        program.AddRow(3, 3, [.. on.Select(column => new Term(column, sizes[column]))]);
        using var solver = new Solver(program);
        solver.SolveOrGiveUp(CancellationToken.None);
        var found = new Dive(
            solver,
            [.. on.Select(column => new OnOffUnit([column], sizes[column], []))],
            default
        ).Find();
        Near.Equal([0, 1, 1, 16 + 9], [.. found.Values, found.Cost]);
        Assert.All(program.Columns.ToArray(), column => Assert.Equal((0, 1), (column.Lower, column.Upper)));
    }

    [Fact]
    public void ARestrictionHasTheOptimumOfTheProgramWithItsColumnsFixed() =>
        Seeded.Check(200, Gen.Int[0, 1_000_000], seed =>
        {
            var random = new Random(seed);
            var program = new LinearProgram();
            for (var column = 0; column < 10; column++)
            {
                var value = random.Next(3);
                var isFixed = random.Next(2) == 0;
                program.AddColumn(isFixed ? value : 0, isFixed ? value : 2, random.Next(-5, 6), 1);
            }

            for (var row = 0; row < 5; row++)
            {
                var terms = Enumerable
                    .Range(0, 10)
                    .OrderBy(_ => random.Next())
                    .Take(3)
                    .Select(column => new Term(column, random.Next(-2, 3)));
                program.AddRow(random.Pick(double.NegativeInfinity, -2, 0), random.Next(5), [.. terms]);
            }

            var part = new Restriction(new Incidence(program), program.Columns.ToArray(), program.Rows);
            Assert.Equal(
                Least(program),
                part.IsFeasible ? part.FixedCost + Least(part.Program) : double.PositiveInfinity,
                1e-7
            );
        });

    private static double Least(LinearProgram program)
    {
        if (program.Columns.IsEmpty)
        {
            return 0;
        }

        using var solver = new Solver(program);
        solver.SolveOrGiveUp(CancellationToken.None);
        return solver.Objective;
    }

    private static (string Yaml, double Least) Draw(int seed, int plants, int hours)
    {
        var random = new Random(seed);
        double[] demand = [.. Enumerable.Range(0, hours).Select(_ => (double)random.Next(10, 70 * plants))];
        var reserve = random.Pick(0, 15);
        var textbook = new TextbookModel(demand, reserve);
        var assets = $$"""
            town: {type: load, bus: b, demand: {{Megawatts(demand)}}}
            grid: {type: grid, bus: b, price: 300 $/MWh, export_price: 0 $/MWh}
            """;
        for (var i = 0; i < plants; i++)
        {
            var plant = RandomPlant(random);
            textbook.Add(plant);
            assets += $"\nunit{i}: {plant.Yaml}";
        }

        var reserves = reserve > 0 ? $"reserves: {{spin: {{amount: {reserve} MW, shortfall_cost: 100 $/MWh}}}}" : "";
        return (Yaml(hours, assets, more: reserves), textbook.LeastCost());
    }

    private static Plant RandomPlant(Random random)
    {
        var least = random.Next(10, 50);
        var most = least + random.Next(10, 80);
        int Output() => random.Pick(least, most, random.Next(least, most));

        return new(least, most, random.Next(8, 60), Output(), Output(), random.Next(1, 6), random.Next(1, 4))
        {
            Cost = random.Next(10, 80),
            NoLoad = random.Next(900),
            StartCost = random.Next(900),
            ColdAfter = random.Next(2, 6),
            HoursBefore = random.Next(1, 6),
            OutputBefore = random.Next(2) * Output(),
        };
    }
}
