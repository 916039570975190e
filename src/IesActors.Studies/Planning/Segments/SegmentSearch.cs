namespace IesActors.Studies.Planning.Segments;

/// <summary>Improves a plan's segments and its bound together, by pricing every block on its stage's solver.</summary>
internal sealed class SegmentSearch(WholeHorizon whole, SegmentedPlan plan, IStageHost host, PlanState state)
{
    private const int MaxNodes = 3000;

    // The master's duals swing widely, so each trial stays close to the best so far.
    private const double Smoothing = 0.85;

    private readonly LagrangianBound _bound = new(whole);
    private readonly int _blocks = whole.Stages.Sum(stage => stage.Periods.Count);
    private double[] _bestDuals = [];
    private double _bestBound = double.NegativeInfinity;
    private int[] _bestSegments = [];
    private double _bestCost = double.PositiveInfinity;

    /// <summary>Starts from the solved relaxation.</summary>
    public async Task Run(int maxRounds, Func<Action, Task> offThread, CancellationToken cancel)
    {
        var duals = _bestDuals = _bound.DualsOf(plan.Solver);
        _bestSegments = [.. plan.Segments];
        await offThread(() => Try(_bestSegments, cancel));
        state.Record("segments");
        for (var round = 0; round < maxRounds && !state.GapIsMet; round++)
        {
            using var span = Telemetry.Start("iteration");
            var blocks = await Price(duals);
            double[]? next = null;
            await offThread(() => next = Learn(duals, blocks, round, cancel));
            state.Record("segments");
            if (next is null)
            {
                return;
            }

            duals = next;
        }
    }

    private Task<BlockResult[][]> Price(double[] duals)
    {
        // A tenth of the gap asked for may go on branches left unexplored.
        var (tolerance, firstCurve) = (Math.Max(1e-9, 0.1 * state.TargetGap) * Math.Abs(state.Lower) / _blocks, 0);
        return Task.WhenAll(
            whole.Stages.Select(
                (model, stage) =>
                    host.PriceBlocks(
                        stage,
                        new(
                            _bound.OfStage(duals, stage),
                            _bestSegments[firstCurve..(firstCurve += model.Program.Curves.Count)],
                            tolerance,
                            MaxNodes
                        )
                    )
            )
        );
    }

    /// <summary>Returns the duals to try next, or null if none can raise the bound much further.</summary>
    private double[]? Learn(double[] duals, BlockResult[][] blocks, int round, CancellationToken cancel)
    {
        var value = _bound.Value(duals, blocks);
        if (double.IsPositiveInfinity(value))
        {
            throw new UnsolvedException(Outcome.Infeasible);
        }

        (_bestDuals, _bestBound) = value > _bestBound ? (duals, value) : (_bestDuals, _bestBound);
        state.Prove(value);
        _bound.Remember(blocks);
        if (state.GapIsMet)
        {
            return null;
        }

        var (segments, at) = ((int[])[.. _bestSegments], 0);
        foreach (var block in blocks.SelectMany(stage => stage))
        {
            if (block is { Gain: > 0, Segments: { } better })
            {
                better.CopyTo(segments, at);
            }

            at += segments.Length / _blocks;
        }

        // A better plan's own duals are the likeliest to prove it.
        if ((!segments.SequenceEqual(_bestSegments) && Try(segments, cancel)) || round == 0 || state.Plan is null)
        {
            Try(_bestSegments, cancel);
            return double.IsFinite(plan.Solver.Objective) ? _bound.DualsOf(plan.Solver) : null;
        }

        return
            _bound.Propose(cancel) is var (proposed, ceiling)
            && PlanState.GapBetween(_bestBound, ceiling) > Math.Max(0.2 * state.TargetGap, 1e-7)
            ? [.. _bestDuals.Zip(proposed, (best, next) => double.Lerp(next, best, Smoothing))]
            : null;
    }

    private bool Try(int[] segments, CancellationToken cancel)
    {
        segments.CopyTo(plan.Segments, 0);
        var cost = plan.Descend(state, cancel);
        var gain = double.IsFinite(cost) ? PlanState.GapBetween(cost, _bestCost) : 0;
        if (gain > 0)
        {
            (_bestCost, _bestSegments) = (cost, [.. plan.Segments]);
        }

        if (gain > 0 && plan.IsFeasible)
        {
            _bound.Remember(whole.Split(plan.Solver));
        }

        return gain > 1e-5;
    }
}
