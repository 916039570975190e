using IesActors.Studies.Planning.Segments;
using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Studies.Planning;

/// <summary>
/// One stage, kept warm. Its stores may break their balances at a penalty, so that it can be solved from any levels.
/// That only relaxes the plan: bounds stay valid, and a plan counts only if it breaks none.
/// </summary>
internal sealed class StageSolver : IDisposable
{
    private const double ExactGap = 1e-4;

    private readonly Case _system;
    private readonly StageModel _model;
    private readonly (int Column, SoftRow Row)[] _breaches;
    private readonly int _future;
    private readonly StageOutcomes? _outcomes;
    private readonly int[] _levels;
    private readonly LinearProgram? _untouched;
    private Solver _solver;
    private CutPool _cuts;
    private int _earlierRetries;
    private BlockPricer? _blocks;
    private Func<StageModel, LinearProgram, StageSolution, double>[]? _traces;

    public StageSolver(Case system, int stage, OutcomeSet? outcomes = null)
    {
        _system = system;
        _model = StageBuilder.Build(system, stage);
        var program = _model.Program.Copy();
        _outcomes = outcomes is null ? null : new StageOutcomes(outcomes, stage, _model, program);
        _breaches =
        [
            .. _model
                .SoftRows.Where(soft => soft.Kind == SoftKind.Store)
                .Select(soft => (CostedProgram.Soften(program, soft.Row, 0, soft.Unit, limit: 0), soft)),
        ];
        _future = program.AddColumn(0, 0, 1, unit: 0);
        _levels = [.. _model.States.Select(state => state.After), .. _outcomes?.InflowColumns ?? []];
        _untouched = outcomes is null ? null : program.Copy();
        _solver = new Solver(program);
        _cuts = new CutPool(_solver, _future, _levels);
    }

    public int CutCount => _cuts.Count;

    public int Retries => _earlierRetries + _solver.Retries;

    /// <summary>Call it before anything else.</summary>
    public StageFacts Start()
    {
        double[] initial =
        [
            .. _model.States.Select(state => state.Initial),
            .. new double[_levels.Length - _model.States.Count],
        ];
        if (_outcomes is null)
        {
            return new(_solver.Solve(), _solver.Objective, _model.PriceCeiling, initial);
        }

        // No risk measure lies below the mean, so the mean of the least costs is a floor under each.
        var least = 0.0;
        foreach (var (outcome, chance) in _outcomes.Facts.Chances.Index())
        {
            _outcomes.Apply(_solver, outcome);
            foreach (var (state, (lower, upper)) in _model.States.Zip(_outcomes.Starts))
            {
                _solver.SetBounds(state.Before, lower, upper);
            }

            if (_solver.Solve() is not Outcome.Optimal and var unsolved)
            {
                return new(
                    unsolved,
                    least,
                    0,
                    initial,
                    _outcomes.Facts with
                    {
                        Unsolvable = _outcomes.CaseOf(outcome),
                    }
                );
            }

            least += chance * _solver.Objective;
        }

        _solver.PrepareForShortSolves();
        return new(Outcome.Optimal, least, _outcomes.PriceCeiling, initial, _outcomes.Facts);
    }

    public TrialResult[] Solve(StageOrder order, CancellationToken cancel)
    {
        Array.ForEach(order.NewCuts, _cuts.Add);
        if (order.Afresh)
        {
            StartAfresh();
        }

        _solver.SetBounds(_future, order.FutureFloor, double.PositiveInfinity);
        foreach (var (first, soft) in _breaches)
        {
            for (var column = first; column < first + 2; column++)
            {
                _solver.SetBounds(column, 0, double.PositiveInfinity);
                _solver.SetCost(column, order.Penalty * soft.Energy);
            }
        }

        return Array.ConvertAll(order.Trials, trial => Solve(trial, cancel));
    }

    public BlockResult[] PriceBlocks(BlockOrder order, CancellationToken cancel)
    {
        _blocks ??= new BlockPricer(_model);
        return _blocks.Price(order, cancel);
    }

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

    private void StartAfresh()
    {
        var program = _untouched ?? throw new InvalidOperationException("Only a stage with outcomes can start afresh.");
        _earlierRetries += _solver.Retries;
        _solver.Dispose();
        _solver = new Solver(program.Copy());
        _solver.PrepareForShortSolves();
        _cuts = _cuts.For(_solver);
    }

    private TrialResult Solve(Trial trial, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        _outcomes?.Apply(_solver, trial.Outcome);
        _outcomes?.SetInflows(_solver, trial.Outcome, trial.Levels.AsSpan(_model.States.Count));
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
        var values = _solver.Values;
        var columns = _model.Program.Columns.Length;
        double[] slopes =
        [
            .. _model.States.Select(state => _solver.ReducedCosts[state.Before]),
            .. _outcomes?.InflowSlopes(_solver, trial.Outcome) ?? [],
        ];
        return new(
            _solver.Objective,
            bound,
            _solver.Program.CostOf(values.AsSpan(0, columns)),
            values[_future],
            slopes,
            Array.ConvertAll(_levels, column => values[column])
        )
        {
            BreachedStore = _breaches
                .FirstOrDefault(breach => values[breach.Column] + values[breach.Column + 1] > 1e-8 * breach.Row.Unit)
                .Row.Name,
            Solution = trial.WantsSolution ? new(values[..columns], _solver.Duals[.._model.Program.Rows.Length]) : null,
            Figures = trial.WantsFigures ? Figures(new(values, _solver.Duals)) : null,
        };
    }

    private double[] Figures(StageSolution solution)
    {
        _traces ??= [.. StageFigures.Traces(_system, _model).Select(trace => trace.Read)];
        return
        [
            .. Trajectory.FiguresOf(_system, _model, _solver.Program, solution),
            .. _traces.Select(read => read(_model, _solver.Program, solution)),
        ];
    }
}

/// <summary>A program of the plan is infeasible or unbounded. The planner finds out why.</summary>
internal sealed class UnsolvedException(Outcome outcome)
    : Exception($"The plan is {outcome.ToString().ToLowerInvariant()}.");
