using IesActors.Optimization.Integers;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Gives a whole program to HiGHS.</summary>
internal static class WholeSolve
{
    private const int MostNodes = 2000;

    /// <summary>Null if there is no solution. The duals are those with the whole numbers fixed.</summary>
    /// <exception cref="NoSolutionException">The cost has no lower limit, or the search ran out of work.</exception>
    public static ProvenSolution? Of(LinearProgram program, double gap, CancellationToken cancel)
    {
        var relaxed = program.Copy();
        var integers = Enumerable
            .Range(0, program.Columns.Length)
            .Where(column => program.Columns[column].IsInteger)
            .ToList();
        integers.ForEach(column => relaxed.Columns[column].IsInteger = false);
        using var solver = new Solver(relaxed);
        if (!Solve(solver, cancel))
        {
            return null;
        }

        var bound = solver.Objective;
        if (integers.Count > 0)
        {
            var search = new BranchAndBound(gap * Math.Abs(bound), MostNodes, TimeLimit: null) { IsPlain = true };
            var (best, proven) = search.Solve(program.Copy(), start: null, cancel);
            if (best is null)
            {
                return double.IsPositiveInfinity(proven)
                    ? null
                    : throw new NoSolutionException(
                        "The search found no design of whole steps. Give fewer sizes a 'step'."
                    );
            }

            bound = Math.Max(bound, proven);
            integers.ForEach(column =>
                solver.SetBounds(column, Math.Round(best.Values[column]), Math.Round(best.Values[column]))
            );
            if (!Solve(solver, cancel))
            {
                return null;
            }
        }

        return new(solver.Values, solver.Duals, bound);
    }

    private static bool Solve(Solver solver, CancellationToken cancel)
    {
        var outcome = solver.Solve(cancel: cancel);
        cancel.ThrowIfCancellationRequested();
        return outcome == Outcome.Unbounded
            ? throw new NoSolutionException(
                "The cost has no lower limit. Give limits to grids, supplies and stores that can buy and sell at a profit."
            )
            : outcome == Outcome.Optimal;
    }
}
