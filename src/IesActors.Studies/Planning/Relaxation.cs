namespace IesActors.Studies.Planning;

/// <summary>The whole horizon in one solve, with no pipe held to a segment. It owes nothing to DDP, and so can be solved beside it.</summary>
internal sealed record Relaxation(double Objective, double[] Values, double[] Duals, byte[]? Basis)
{
    // The simplex method takes a pivot for each store and stage, and each pivot looks at all stores.
    private const int StoresForInteriorPoint = 500;

    /// <exception cref="UnsolvedException">The plan is infeasible or unbounded.</exception>
    public static Relaxation Of(WholeHorizon whole, CancellationToken cancel)
    {
        using var solver = new Solver(Segments.SegmentedPlan.ProgramOf(whole).Program);
        if (whole.Stages[0].States.Count >= StoresForInteriorPoint)
        {
            solver.Set("solver", "ipm");
        }

        UnsolvedException.Require(solver.Solve(cancel: cancel), cancel);
        return new(solver.Objective, solver.Values, solver.Duals, solver.HasBasis ? solver.GetBasis().Pack() : null);
    }
}
