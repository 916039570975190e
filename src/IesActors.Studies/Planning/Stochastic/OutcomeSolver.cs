namespace IesActors.Studies.Planning.Stochastic;

/// <summary>One stage of a stochastic plan. It remembers no solve, so any number of threads may use it at once.</summary>
internal sealed class OutcomeSolver
{
    // A level that is safe to within the solver's tolerance leaves that much to the next stage's penalty.
    private const double BreachTolerance = 1e-6;

    private readonly Case _system;
    private readonly StageModel _model;
    private readonly LinearProgram _program;
    private readonly StageOutcomes _outcomes;
    private readonly StageProgram _stage;
    private readonly int _firstSafeRow;
    private readonly Func<StageModel, LinearProgram, StageSolution, double>[] _traces;

    public OutcomeSolver(OutcomeSet outcomes, int stage)
    {
        _system = outcomes.Cases[0];
        _model = StageBuilder.Build(_system, stage);
        _program = _model.Program.Copy();
        _outcomes = new StageOutcomes(outcomes, stage, _model, _program);
        _stage = new StageProgram(_model, _program, _outcomes.InflowColumns);
        _traces = [.. StageFigures.Traces(_system, _model).Select(trace => trace.Read)];
        _firstSafeRow = _program.Rows.Length;
        foreach (var group in _outcomes.Groups)
        {
            _program.AddRow(double.NegativeInfinity, double.PositiveInfinity, group.Level);
        }
    }

    // No risk measure lies below the mean, so the mean of the least costs is a floor under each.
    public StageFacts Facts()
    {
        using var solver = new Solver(_program.Copy());
        var facts = _outcomes.Facts;
        var least = 0.0;
        foreach (var (outcome, chance) in facts.Chances.Index())
        {
            _outcomes.Apply(solver, outcome);
            foreach (var (state, (lower, upper)) in _model.States.Zip(_outcomes.Starts))
            {
                solver.SetBounds(state.Before, lower, upper);
            }

            if (solver.Solve() is not Outcome.Optimal and var unsolved)
            {
                facts = facts with { Unsolvable = _outcomes.CaseOf(outcome) };
                return new(unsolved, least, 0, _stage.InitialLevels, facts);
            }

            least += chance * solver.Objective;
        }

        facts = facts with { Start = solver.HasBasis ? new(solver.GetBasis().Pack(), Rows: [], Known: 0) : null };
        return new(Outcome.Optimal, least, _outcomes.PriceCeiling, _stage.InitialLevels, facts);
    }

    public BatchResult Solve(TrialBatch batch, List<Cut> cuts, CancellationToken cancel)
    {
        var (solver, pool) = CutPool.Open(_program.Copy(), _stage, cuts, batch.Start);
        using (solver)
        {
            solver.PrepareForShortSolves();

            // Nearly parallel cuts spoil updated factors, and a level would then pass for safe that is not.
            solver.EndOnFreshFactors();
            _stage.Price(solver, batch.FutureFloor, batch.Penalty);
            foreach (var (group, level) in batch.SafeLevels.Index())
            {
                solver.SetRow(_firstSafeRow + group, new(level, double.PositiveInfinity));
            }

            var results = Array.ConvertAll(batch.Trials, trial => Solve(solver, pool, trial, cancel));
            return new(results, pool.ToWarmStart(), solver.Retries);
        }
    }

    private TrialResult Solve(Solver solver, CutPool cuts, Trial trial, CancellationToken cancel)
    {
        _outcomes.Apply(solver, trial.Outcome);
        _outcomes.SetInflows(solver, trial.Outcome, trial.Levels.AsSpan(_model.States.Count));
        _stage.StartFrom(solver, trial.Levels);
        UnsolvedException.Require(cuts.Solve(), cancel);
        var result = _stage.Result(solver, BreachTolerance);
        return result with
        {
            Slopes = [.. result.Slopes, .. _outcomes.InflowSlopes(solver, trial.Outcome)],
            Figures = trial.WantsFigures ? Figures(solver.Program, new(solver.Values, solver.Duals)) : null,
        };
    }

    private double[] Figures(LinearProgram priced, StageSolution solution) =>
        [
            .. Trajectory.FiguresOf(_system, _model, priced, solution),
            .. _traces.Select(read => read(_model, priced, solution)),
        ];
}
