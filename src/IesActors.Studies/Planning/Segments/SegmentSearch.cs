namespace IesActors.Studies.Planning.Segments;

/// <summary>Where the search stands between two rounds. Basis is that of the whole horizon, packed.</summary>
internal sealed record SearchState(List<BlockColumn> Columns)
{
    public int Round { get; set; }

    /// <summary>Those to try next.</summary>
    public double[] Duals { get; set; } = [];

    public double[] BestDuals { get; set; } = [];

    public double BestBound { get; set; } = double.NegativeInfinity;

    public int[] BestSegments { get; set; } = [];

    public double BestCost { get; set; } = double.PositiveInfinity;

    public byte[]? Basis { get; set; }
}

/// <summary>Improves a plan's segments and its bound together, by pricing every block on its stage's grain.</summary>
internal sealed class SegmentSearch : IDisposable
{
    private const int MaxNodes = 3000;

    // The master's duals swing widely, so each trial stays close to the best so far.
    private const double Smoothing = 0.85;

    private readonly WholeHorizon _whole;
    private readonly IStageHost _host;
    private readonly PlanState _state;
    private readonly SearchState _at;
    private readonly LagrangianBound _bound;
    private readonly int _blocks;
    private SegmentedPlan? _plan;

    public SegmentSearch(WholeHorizon whole, IStageHost host, PlanState state, SearchState? saved)
    {
        _whole = whole;
        _host = host;
        _state = state;
        _at = saved ?? new(Columns: []);
        _bound = new(whole, _at.Columns);
        _blocks = whole.Stages.Sum(stage => stage.Periods.Count);
    }

    private SegmentedPlan Plan => _plan ??= new(_whole, _at.Basis);

    /// <summary>Begins with the segments in which the relaxation's flows fall.</summary>
    public void Begin(Relaxation relaxation, CancellationToken cancel)
    {
        _at.Duals = _bound.DualsOf(relaxation.Duals);
        _at.BestDuals = _at.Duals;
        _at.BestSegments = [.. _whole.Program.Curves.Select(curve => curve.SegmentOf(relaxation.Values))];
        _at.Basis = relaxation.Basis;
        Try(_at.BestSegments, cancel);
    }

    /// <summary>Calls <paramref name="pause"/> before each round.</summary>
    public async Task Run(
        int maxRounds,
        Func<Action, Task> offThread,
        Func<SearchState, Task> pause,
        CancellationToken cancel
    )
    {
        for (; _at.Round < maxRounds && !_state.GapIsMet; _at.Round++)
        {
            ClosePlan();
            await pause(_at);
            using var span = Telemetry.Start("iteration");
            var blocks = await Price(_at.Duals);
            double[]? next = null;
            await offThread(() => next = Learn(_at.Duals, blocks, _at.Round, cancel));
            _state.Record("segments");
            if (next is null)
            {
                return;
            }

            _at.Duals = next;
        }
    }

    public void Dispose() => _plan?.Dispose();

    // A warm solver remembers more than its basis, so none is carried from one round to the next.
    private void ClosePlan()
    {
        if (_plan?.Solver.HasBasis == true)
        {
            _at.Basis = _plan.Solver.GetBasis().Pack();
        }

        _plan?.Dispose();
        _plan = null;
    }

    private Task<BlockResult[][]> Price(double[] duals)
    {
        // A tenth of the gap asked for may go on branches left unexplored.
        var (tolerance, firstCurve) = (Math.Max(1e-9, 0.1 * _state.TargetGap) * Math.Abs(_state.Lower) / _blocks, 0);
        return Task.WhenAll(
            _whole.Stages.Select(
                (model, stage) =>
                    _host.PriceBlocks(
                        stage,
                        new(
                            _bound.OfStage(duals, stage),
                            _at.BestSegments[firstCurve..(firstCurve += model.Program.Curves.Count)],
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

        if (value > _at.BestBound)
        {
            _at.BestDuals = duals;
            _at.BestBound = value;
        }

        _state.Prove(value);
        _bound.Remember(blocks);
        if (_state.GapIsMet)
        {
            return null;
        }

        var (segments, at) = ((int[])[.. _at.BestSegments], 0);
        foreach (var block in blocks.SelectMany(stage => stage))
        {
            if (block is { Gain: > 0, Segments: { } better })
            {
                better.CopyTo(segments, at);
            }

            at += segments.Length / _blocks;
        }

        // A better plan's own duals are the likeliest to prove it.
        if ((!segments.SequenceEqual(_at.BestSegments) && Try(segments, cancel)) || round == 0 || _state.Plan is null)
        {
            Try(_at.BestSegments, cancel);
            return double.IsFinite(Plan.Solver.Objective) ? _bound.DualsOf(Plan.Solver.Duals) : null;
        }

        return
            _bound.Propose(cancel) is var (proposed, ceiling)
            && PlanState.GapBetween(_at.BestBound, ceiling) > Math.Max(0.2 * _state.TargetGap, 1e-7)
            ? [.. _at.BestDuals.Zip(proposed, (best, next) => double.Lerp(next, best, Smoothing))]
            : null;
    }

    private bool Try(int[] segments, CancellationToken cancel)
    {
        segments.CopyTo(Plan.Segments, 0);
        var cost = Plan.Descend(_state, cancel);
        var gain = double.IsFinite(cost) ? PlanState.GapBetween(cost, _at.BestCost) : 0;
        if (gain > 0)
        {
            _at.BestCost = cost;
            _at.BestSegments = [.. Plan.Segments];
        }

        if (gain > 0 && Plan.IsFeasible)
        {
            _bound.Remember(_whole.Split(Plan.Solver));
        }

        return gain > 1e-5;
    }
}
