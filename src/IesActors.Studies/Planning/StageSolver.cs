using System.Diagnostics.CodeAnalysis;
using IesActors.Studies.Planning.Segments;

namespace IesActors.Studies.Planning;

/// <summary>One stage of a plan without uncertainty, kept warm.</summary>
internal sealed class StageSolver : IDisposable
{
    private const double ExactGap = 1e-4;
    private const double BreachTolerance = 1e-8;

    private readonly StageModel _model;
    private readonly List<Cut> _known = [];
    private StageProgram _stage;
    private Solver _solver;
    private CutPool _cuts;
    private int _earlierRetries;

    public StageSolver(Case system, int stage)
    {
        _model = StageBuilder.Build(system, stage);
        Open(start: null);
    }

    public int CutCount => _known.Count;

    public int Retries => _earlierRetries + _solver.Retries;

    /// <summary>Call it before any trial.</summary>
    public StageFacts Facts() => new(_solver.Solve(), _solver.Objective, _model.PriceCeiling, _stage.InitialLevels);

    public TrialResult Solve(StageOrder order, CancellationToken cancel)
    {
        Array.ForEach(order.NewCuts, _cuts.Add);
        _stage.Price(_solver, order.FutureFloor, order.Penalty);
        return Solve(order.Trial, cancel);
    }

    public WarmStart? WarmStart() => _cuts.ToWarmStart();

    public void Reopen(ReopenOrder order)
    {
        _earlierRetries += _solver.Retries;
        _solver.Dispose();
        _known.AddRange(order.NewCuts);
        Open(order.Start);
    }

    public BlockResult[] PriceBlocks(BlockOrder order, CancellationToken cancel) =>
        BlockPricer.Price(_model, order, cancel);

    public void Dispose() => _solver.Dispose();

    [MemberNotNull(nameof(_stage), nameof(_solver), nameof(_cuts))]
    private void Open(WarmStart? start)
    {
        var program = _model.Program.Copy();
        _stage = new StageProgram(_model, program, furtherStates: []);
        (_solver, _cuts) = CutPool.Open(program, _stage, _known, start);
    }

    private TrialResult Solve(Trial trial, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        _stage.StartFrom(_solver, trial.Levels);
        if (!trial.Exact || _model.Program.Curves.Count == 0)
        {
            UnsolvedException.Require(_cuts.Solve(), cancel);
            return Result(trial);
        }

        var program = _solver.Program.WithBinaries();
        _cuts.Complete(program);
        using var exact = new Solver(program);
        exact.Set("mip_rel_gap", $"{ExactGap}");
        UnsolvedException.Require(exact.Solve(cancel: cancel), cancel);

        // Solving again with the segments fixed gives duals, and weights free of the integrality tolerance.
        var curves = _model.Program.Curves;
        curves.ForEach(curve => curve.Restrict(_solver, curve.SegmentOf(exact.Values)));
        UnsolvedException.Require(_cuts.Solve(), cancel);
        var result = Result(trial) with { Bound = exact.Bound };
        curves.ForEach(curve => curve.Restrict(_solver, 0, curve.Points - 1));
        return result;
    }

    private TrialResult Result(Trial trial) =>
        _stage.Result(_solver, BreachTolerance) with
        {
            Solution = trial.WantsSolution
                ? new(_solver.Values[.._model.Program.Columns.Length], _solver.Duals[.._model.Program.Rows.Length])
                : null,
        };
}

/// <summary>A program of the plan is infeasible or unbounded. The planner finds out why.</summary>
internal sealed class UnsolvedException(Outcome outcome)
    : Exception($"The plan is {outcome.ToString().ToLowerInvariant()}.")
{
    public static void Require(Outcome outcome, CancellationToken cancel)
    {
        cancel.ThrowIfCancellationRequested();
        if (outcome != Outcome.Optimal)
        {
            throw new UnsolvedException(outcome);
        }
    }
}
