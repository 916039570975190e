using IesActors.Optimization.Restarting;
using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning;

/// <summary>
/// Plans many relatives of one case, each over its whole horizon. Every solve starts from the basis of the case itself,
/// so that no result depends on what was solved before. HiGHS takes what <see cref="DualSimplex"/> leaves.
/// </summary>
internal sealed class WarmPlanner : IDisposable
{
    private readonly PlanOptions _options;
    private readonly Solver? _solver;
    private readonly Basis? _basis;
    private readonly DualSimplex? _simplex;
    private WholeHorizon? _last;

    public WarmPlanner(Case baseline, PlanOptions options)
    {
        _options = options with { SkipsDdp = true };
        if (new WholeHorizon(baseline) is { HasSegments: false } whole)
        {
            _solver = new Solver(whole.Program);
            _basis = _solver.Solve() == Outcome.Optimal ? _solver.GetBasis() : null;
            _simplex = _basis is null ? null : DualSimplex.From(whole.Program, _basis);
            _solver.PrepareForShortSolves();
        }
    }

    public Summary Solve(Case system, List<Trace>? traces, CancellationToken cancel)
    {
        var whole = _last = new WholeHorizon(system, spare: _last);
        var summary = Summary.Of("plan", system.Name);
        StageSolution[] plan;
        if (!whole.HasSegments && _simplex?.TrySolve(whole.Program) == true)
        {
            (plan, summary["total_cost"], summary["lower_bound"]) = (whole.Split(_simplex.Values, _simplex.Duals), _simplex.Objective, _simplex.Objective);
        }
        else if (_basis is not null && !whole.HasSegments && _solver!.TryAdopt(whole.Program) && SolveWarm(_solver, _basis))
        {
            (plan, summary["total_cost"], summary["lower_bound"]) = (whole.Split(_solver), _solver.Objective, _solver.Objective);
        }
        else
        {
            var result = Planner.RunLocally(system, _options, cancel);
            cancel.ThrowIfCancellationRequested();
            (plan, summary["total_cost"], summary["lower_bound"]) = (result.Plan, result.Summary["total_cost"], result.Summary["lower_bound"]);
        }

        PlanReport.AddCostsAndShortages(summary, whole, plan);
        traces?.AddRange(StageFigures.Traces(system, whole.Stages[0])
            .Select(trace => new Trace(trace.Name, [.. whole.Stages.Zip(plan, (stage, solution) => trace.Read(stage, stage.Program, solution))])));
        return summary;
    }

    public void Dispose() => _solver?.Dispose();

    private static bool SolveWarm(Solver solver, Basis basis)
    {
        solver.RestartFrom(basis);
        return solver.Solve(mayBeInfeasible: true) == Outcome.Optimal;
    }
}
