namespace IesActors.Studies.Planning;

/// <summary>
/// One stage, kept warm. Its stores may break their balances at a penalty, so that it can be solved from any levels.
/// That only relaxes the plan: bounds stay valid, and a plan counts only if it breaks none.
/// </summary>
internal sealed class StageSolver : IDisposable
{
    private const double ExactGap = 1e-4;

    private readonly StageModel _model;
    private readonly Solver _solver;
    private readonly (int Column, SoftRow Row)[] _breaches;
    private readonly int _future;
    private readonly CutPool _cuts;
    private BlockPricer? _blocks;

    public StageSolver(Case system, int stage)
    {
        _model = StageBuilder.Build(system, stage);
        var program = _model.Program.Copy();
        _breaches = [.. _model.SoftRows.Where(soft => soft.Kind == SoftKind.Store).Select(soft => (StageModel.Soften(program, soft.Row, 0, soft.Unit, limit: 0), soft))];
        _future = program.AddColumn(0, 0, 1, unit: 0);
        _solver = new Solver(program);
        _cuts = new CutPool(_solver, _future, [.. _model.States.Select(state => state.After)]);
    }

    public int CutCount => _cuts.Count;

    public int Retries => _solver.Retries;

    /// <summary>Call it before anything else.</summary>
    public StageFacts Start() => new(_solver.Solve(), _solver.Objective, _model.PriceCeiling, [.. _model.States.Select(state => state.Initial)]);

    public TrialResult[] Solve(StageOrder order, CancellationToken cancel)
    {
        _solver.SetBounds(_future, order.FutureFloor, double.PositiveInfinity);
        foreach (var (first, soft) in _breaches)
        {
            for (var column = first; column < first + 2; column++)
            {
                _solver.SetBounds(column, 0, double.PositiveInfinity);
                _solver.SetCost(column, order.Penalty * soft.Energy);
            }
        }

        Array.ForEach(order.NewCuts, _cuts.Add);
        return Array.ConvertAll(order.Trials, trial => Solve(trial, cancel));
    }

    public BlockResult[] PriceBlocks(BlockOrder order, CancellationToken cancel) => (_blocks ??= new BlockPricer(_model)).Price(order, cancel);

    public void Dispose()
    {
        _solver.Dispose();
        _blocks?.Dispose();
    }

    private static void Require(Outcome outcome, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (outcome != Outcome.Optimal)
        {
            throw new UnsolvedException(outcome);
        }
    }

    private TrialResult Solve(Trial trial, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        foreach (var (i, state) in _model.States.Index())
        {
            _solver.SetBounds(state.Before, trial.Levels[i], trial.Levels[i]);
        }

        if (!trial.Exact || _model.Program.Curves.Count == 0)
        {
            Require(_cuts.Solve(CancellationToken.None), cancel);
            return Result(trial, _solver.Bound);
        }

        var program = _solver.Program.WithBinaries();
        _cuts.Complete(program);
        using var exact = new Solver(program);
        exact.Set("mip_rel_gap", $"{ExactGap}");
        Require(exact.Solve(cancel: cancel), cancel);

        // Solving again with the segments fixed gives duals, and weights free of the integrality tolerance.
        var curves = _model.Program.Curves;
        curves.ForEach(curve => curve.Restrict(_solver, curve.SegmentOf(exact.Values)));
        Require(_cuts.Solve(CancellationToken.None), cancel);
        var result = Result(trial, exact.Bound);
        curves.ForEach(curve => curve.Restrict(_solver, 0, curve.Points - 1));
        return result;
    }

    private TrialResult Result(Trial trial, double bound)
    {
        var (values, columns) = (_solver.Values, _model.Program.Columns.Length);
        return new(
            _solver.Objective,
            bound,
            _model.Program.CostOf(values),
            values[_future],
            _breaches.Any(breach => values[breach.Column] + values[breach.Column + 1] > 1e-8 * breach.Row.Unit),
            [.. _model.States.Select(state => _solver.ReducedCosts[state.Before])],
            [.. _model.States.Select(state => values[state.After])],
            trial.WantsSolution ? new(values[..columns], _solver.Duals[.._model.Program.Rows.Length]) : null);
    }
}

/// <summary>A program of the plan is infeasible or unbounded. The planner finds out why.</summary>
internal sealed class UnsolvedException(Outcome outcome) : Exception($"The plan is {outcome.ToString().ToLowerInvariant()}.");
