using IesActors.Optimization;
using IesActors.Optimization.Restarting;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;

namespace IesActors.Tests.Planning;

/// <summary>Our restarts against HiGHS from nothing.</summary>
public class DualSimplexTests
{
    [Fact]
    public void AgreesWithHighsOnRelativesOfRandomPlans()
    {
        var (solvable, solved) = (0, 0);
        Seeded.Check(40, random =>
        {
            var original = new WholeHorizon(
                Cases.Source(new RandomPlan(random, pressures: random.Chance(0.5)).Yaml()).Load(Study.Plan)
            ).Program;
            var simplex = Start(original);
            for (var i = 0; i < 8; i++)
            {
                var relative = Disturbed(original, random, reprice: i % 2 == 1);
                using var highs = new Solver(relative.Copy());
                solvable += highs.Solve(cancel: TestContext.Current.CancellationToken) == Outcome.Optimal ? 1 : 0;
                if (simplex.TrySolve(relative))
                {
                    solved++;
                    Near.Equal(
                        [highs.Objective, highs.Objective],
                        [simplex.Objective, relative.CostOf(simplex.Values)],
                        1e-7
                    );
                }
            }
        });
        Assert.InRange(solvable, 100, int.MaxValue);
        Assert.InRange(solved, 0.97 * solvable, solvable);
    }

    // Two plants of 60 MW at 10 and 30 $/MWh serve a load.
    [Fact]
    public void SolvesByMeritOrderAndLeavesWhatItCannotProve()
    {
        static LinearProgram Serving(double load, double yield = 1)
        {
            var program = new LinearProgram();
            program.AddRow(
                load,
                load,
                new(program.AddColumn(0, 60, 10, 1), yield),
                new(program.AddColumn(0, 60, 30, 1), 1)
            );
            return program;
        }

        var simplex = Start(Serving(50));
        Assert.True(simplex.TrySolve(Serving(100)));
        Near.Equal([1800, 60, 40, 30], [simplex.Objective, .. simplex.Values, .. simplex.Duals]);
        Assert.False(simplex.TrySolve(Serving(121)));
        Assert.False(simplex.TrySolve(Serving(50, yield: 2)));
        Assert.True(simplex.TrySolveWithRowsOf(Serving(70)));
        Near.Equal([900, 60, 10, 30], [simplex.Objective, .. simplex.Values, .. simplex.Duals]);
    }

    [Fact]
    public void NoScenarioDependsOnTheOnesBefore()
    {
        var source = CaseSource.Open(Places.Reference("cases/national-wet-dry/case.yaml"));
        var uncertainty = new Uncertainty(source, Study.Plan);
        var (simplex, programs) = (
            Start(new WholeHorizon(uncertainty.Base).Program),
            Enumerable
                .Range(1, 6)
                .Select(n => new WholeHorizon(source.Load(Study.Plan, adjustments: uncertainty.Draw(1, n))).Program)
                .ToList()
        );
        double[] Solve(LinearProgram program) =>
            simplex.TrySolve(program) ? [simplex.Objective, .. simplex.Values, .. simplex.Duals] : null;
        var forwards = programs.ConvertAll(Solve);
        Assert.Equal(forwards, Enumerable.Reverse(programs).Select(Solve).ToList().AsEnumerable().Reverse());
        foreach (var (program, solution) in programs.Zip(forwards))
        {
            using var highs = new Solver(program);
            highs.Solve(cancel: TestContext.Current.CancellationToken);
            Near.Equal(highs.Objective, solution[0], 1e-9);
        }
    }

    // What our restart leaves goes to a HiGHS that one worker has used before and another has not.
    [Fact]
    public void ARestartOfHighsForgetsEarlierSolves() => Seeded.Check(10, random =>
        {
            var original = new WholeHorizon(
                Cases.Source(new RandomPlan(random, pressures: false).Yaml()).Load(Study.Plan)
            ).Program;
            using Solver cold = new(original.Copy()),
                used = new(original.Copy()),
                fresh = new(original.Copy());
            cold.Solve(cancel: TestContext.Current.CancellationToken);
            double[] Restart(Solver solver, LinearProgram relative)
            {
                Assert.True(solver.TryAdopt(relative));
                solver.PrepareForShortSolves();
                solver.RestartFrom(cold.GetBasis());
                return solver.Solve(mayBeInfeasible: true, TestContext.Current.CancellationToken) == Outcome.Optimal
                    ? [solver.Objective, .. solver.Values, .. solver.Duals]
                    : [];
            }

            Restart(used, Disturbed(original, random, reprice: true));
            var last = Disturbed(original, random, reprice: true);
            Assert.Equal(Restart(fresh, last), Restart(used, last));
        });

    private static DualSimplex Start(LinearProgram program)
    {
        using var highs = new Solver(program.Copy());
        Assert.Equal(Outcome.Optimal, highs.Solve(cancel: TestContext.Current.CancellationToken));
        return DualSimplex.From(program, highs.GetBasis());
    }

    private static LinearProgram Disturbed(LinearProgram original, Random random, bool reprice)
    {
        var program = original.Copy();
        foreach (ref var column in program.Columns)
        {
            column.Upper =
                column.Lower == 0 && random.Chance(0.1) ? column.Upper * random.Between(0.6, 1.5) : column.Upper;
            column.Cost *= reprice ? random.Between(0.5, 2) : 1;
        }

        foreach (ref var row in program.Rows)
        {
            row =
                row.Lower != 1 && random.Between(0.7, 1.2) is var factor
                    ? new(row.Lower * factor, row.Upper * factor)
                    : row;
        }

        return program;
    }
}
