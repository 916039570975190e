using System.Runtime.CompilerServices;
using IesActors.Optimization.Restarting;
using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning;

/// <summary>
/// Plans many relatives of one case, each over its whole horizon. Every solve starts from the basis of the case itself,
/// so that no result depends on what was solved before. HiGHS takes what <see cref="DualSimplex"/> leaves.
/// </summary>
internal sealed class WarmPlanner : IDisposable
{
    // All workers of a process share one cold solve of a case.
    private static readonly ConditionalWeakTable<Case, Lazy<(LinearProgram Program, Basis Basis)?>> Starts = [];

    private readonly PlanOptions _options;
    private readonly (LinearProgram Program, Basis Basis)? _start;
    private readonly DualSimplex? _simplex;
    private Solver? _solver;
    private readonly Case _baseline;
    private WholeHorizon? _last;
    private WholeHorizon? _ofBaseline;

    public WarmPlanner(Case baseline, PlanOptions options)
    {
        _baseline = baseline;
        _options = options with { SkipsDdp = true };
        _start = Starts.GetValue(baseline, system => new(() => SolveCold(system))).Value;
        _simplex = _start is var (program, basis) ? DualSimplex.From(program, basis) : null;
    }

    public Summary Solve(Case system, List<Trace>? traces, CancellationToken cancel)
    {
        _last = new WholeHorizon(system, spare: _last);
        return Solve(_last, onlyRowsDiffer: false, traces, cancel);
    }

    /// <summary>For a case that differs from the baseline in nothing but inflows. The program is changed, and not built again.</summary>
    public Summary SolveWithInflowsOf(Case system, List<Trace>? traces, CancellationToken cancel)
    {
        _ofBaseline ??= new WholeHorizon(_baseline);
        _ofBaseline.TakeInflows(system);
        return Solve(_ofBaseline, onlyRowsDiffer: true, traces, cancel);
    }

    public void Dispose() => _solver?.Dispose();

    private Summary Solve(WholeHorizon whole, bool onlyRowsDiffer, List<Trace>? traces, CancellationToken cancel)
    {
        var system = whole.Case;
        var summary = Summary.Of("plan", system.Name);
        (var plan, summary["total_cost"], summary["lower_bound"]) = (
            whole.HasSegments ? null : SolveWarm(whole, onlyRowsDiffer)
        ) ?? PlanAfresh(system, cancel);
        PlanReport.AddCostsAndShortages(summary, whole, plan);
        summary.Warnings.AddRange(PlanReport.OpenEnds(system));
        traces?.AddRange(
            StageFigures
                .Traces(system, whole.Stages[0])
                .Select(trace => new Trace(
                    trace.Name,
                    [.. whole.Stages.Zip(plan, (stage, solution) => trace.Read(stage, stage.Program, solution))]
                ))
        );
        return summary;
    }

    private static (LinearProgram, Basis)? SolveCold(Case baseline)
    {
        var whole = new WholeHorizon(baseline);
        using var solver = whole.HasSegments ? null : new Solver(whole.Program);
        return solver?.Solve() == Outcome.Optimal ? (whole.Program, solver.GetBasis()) : null;
    }

    private (StageSolution[] Plan, double Cost, double Bound)? SolveWarm(WholeHorizon whole, bool onlyRowsDiffer)
    {
        if (
            _simplex is not null
            && (onlyRowsDiffer ? _simplex.TrySolveWithRowsOf(whole.Program) : _simplex.TrySolve(whole.Program))
        )
        {
            return (whole.Split(_simplex.Values, _simplex.Duals), _simplex.Objective, _simplex.Objective);
        }

        if (_start is not var (program, basis) || !(_solver ??= new Solver(program.Copy())).TryAdopt(whole.Program))
        {
            return null;
        }

        _solver.PrepareForShortSolves();
        _solver.RestartFrom(basis);
        return _solver.Solve(mayBeInfeasible: true) == Outcome.Optimal
            ? (whole.Split(_solver), _solver.Objective, _solver.Objective)
            : null;
    }

    private (StageSolution[] Plan, double Cost, double Bound) PlanAfresh(Case system, CancellationToken cancel)
    {
        var result = Planner.RunLocally(system, _options, cancel);
        cancel.ThrowIfCancellationRequested();
        return (result.Plan, result.Summary["total_cost"], result.Summary["lower_bound"]);
    }
}
