using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning;

/// <summary>
/// Plans many relatives of one case, each over its whole horizon. Every solve starts from the basis of the case itself,
/// so that no result depends on what was solved before.
/// </summary>
internal sealed class WarmPlanner : IDisposable
{
    private const int MostTraces = 40;

    private readonly PlanOptions _options;
    private readonly Solver? _solver;
    private readonly Basis? _basis;

    public WarmPlanner(Case baseline, PlanOptions options)
    {
        _options = options with { SkipsDdp = true };
        if (new WholeHorizon(baseline) is { HasSegments: false } whole)
        {
            _solver = new Solver(whole.Program);
            _basis = _solver.Solve() == Outcome.Optimal ? _solver.GetBasis() : null;
            _solver.PrepareForShortSolves();
        }
    }

    public Summary Solve(Case system, List<Trace>? traces, CancellationToken cancel)
    {
        var whole = new WholeHorizon(system);
        var summary = Summary.Of("plan", system.Name);
        StageSolution[] plan;
        if (_basis is not null && !whole.HasSegments && _solver!.TryAdopt(whole.Program) && SolveWarm(_solver, _basis))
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
        traces?.Add(new("stage_cost", [.. whole.Stages.Zip(plan, (stage, solution) => stage.Program.CostOf(solution.Values) / stage.Discount)]));
        traces?.AddRange(Traces(whole, plan).Take(MostTraces));
        return summary;
    }

    public void Dispose() => _solver?.Dispose();

    private static bool SolveWarm(Solver solver, Basis basis)
    {
        solver.RestartFrom(basis);
        return solver.Solve(mayBeInfeasible: true) == Outcome.Optimal;
    }

    private static IEnumerable<Trace> Traces(WholeHorizon whole, StageSolution[] plan)
    {
        var (first, horizon) = (whole.Stages[0], (StageHorizon)whole.Case.Horizon);
        foreach (var (i, state) in first.States.Index())
        {
            var store = whole.Case.Asset(first.SoftRows.Find(soft => soft.Row == state.Balance).Name);
            yield return new($"{store.Name}.{(store.AtBus is null ? "volume_m3" : "level_mwh")}", [.. whole.Stages.Zip(plan, (stage, solution) => solution.Values[stage.States[i].After])]);
        }

        // A stage's mean price at a place is the sum of its duals over the stage's hours.
        foreach (var place in first.SoftRows.Where(soft => soft is { Kind: SoftKind.Bus or SoftKind.Node, Block: 0 }).OrderBy(soft => soft.Kind))
        {
            yield return new($"{place.Name}.{(place.Kind == SoftKind.Bus ? "price_per_mwh" : "price_per_m3")}", [.. whole.Stages.Zip(plan, (stage, solution) =>
                stage.Blocks.Sum(block => solution.Duals[block.Rows.Start.Value + place.Row - first.Blocks[0].Rows.Start.Value]) / (stage.Discount * horizon.StageHours))]);
        }
    }
}
