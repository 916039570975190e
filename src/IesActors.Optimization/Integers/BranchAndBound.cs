namespace IesActors.Optimization.Integers;

/// <summary>One search by HiGHS among the integer columns of a program.</summary>
/// <param name="Gap">In money: it stops once its solution is proven to be this near the least cost.</param>
/// <param name="MostNodes">A fixed amount of work, so that a result does not depend on the machine.</param>
/// <param name="TimeLimit">It stops after this long too.</param>
internal sealed record BranchAndBound(double Gap, int MostNodes, TimeSpan? TimeLimit)
{
    // In a small neighbourhood of a good solution, these take several times as long as the branching that they would save.
    private static readonly (string Option, string Value)[] PlainBranching =
    [
        ("mip_pscost_minreliable", "0"),
        ("mip_allow_restart", "false"),
        ("mip_pool_soft_limit", "1"),
        ("mip_heuristic_run_rens", "false"),
        ("mip_heuristic_run_rins", "false"),
        ("mip_heuristic_run_root_reduced_cost", "false"),
        ("mip_heuristic_run_feasibility_jump", "false"),
    ];

    /// <summary>It leaves out HiGHS's heuristics, its restarts and most of its cuts.</summary>
    public bool IsPlain { get; init; }

    /// <summary>The best solution, if it has one, and a cost that no solution is below, which is infinite if there is none.</summary>
    public (Incumbent? Best, double Bound) Solve(LinearProgram program, double[]? start, CancellationToken cancel)
    {
        using var solver = new Solver(program);
        solver.SetAbsoluteGap(Gap);
        solver.Set("mip_max_nodes", $"{MostNodes}");
        if (TimeLimit is { } limit)
        {
            solver.Set("time_limit", $"{Math.Max(0, limit.TotalSeconds)}");
        }

        foreach (var (option, value) in IsPlain ? PlainBranching : [])
        {
            solver.Set(option, value);
        }

        if (start is not null)
        {
            solver.StartFrom(start);
        }

        // HiGHS may take seconds to notice a cancellation in its search, so the search has a thread that can be left behind.
        var outcome = Task
            .Factory.StartNew(
                () => solver.SolveOrGiveUp(cancel),
                cancel,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .WaitAsync(cancel)
            .GetAwaiter()
            .GetResult();
        cancel.ThrowIfCancellationRequested();
        return (
            double.IsFinite(solver.Objective) ? new(solver.Values, solver.Objective) : null,
            outcome == Outcome.Infeasible ? double.PositiveInfinity : solver.Bound
        );
    }
}
