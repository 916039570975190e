using IesActors.Studies.Planning.Segments;

namespace IesActors.Studies.Planning;

/// <summary>Finds the least-cost plan of a case, with a proven bound. Long solves of its own go through <paramref name="offThread"/>.</summary>
internal sealed class Planner(
    Case system,
    PlanOptions options,
    IStageHost host,
    Func<Action, Task> offThread,
    PlanControl control
)
{
    // Of a plan with segments, the relaxation is only a start, and need not be closed further than this.
    private const double RelaxationGap = 1e-2;
    private const int DefaultSearchRounds = 8;

    // New solvers cost about half an iteration. A solve takes a microsecond a column, so they come at most once in a few seconds.
    private const int LeastIterationsApart = 5;
    private const int ColumnsBetweenPauses = 750_000;

    private WholeHorizon _whole = null!;
    private PlanState _state = null!;
    private PlanCheckpoint? _last;
    private Relaxation? _relaxation;
    private DdpBounds? _ddpBounds;
    private bool _knownFeasible;

    /// <summary>Plans on the calling thread.</summary>
    public static PlanResult RunLocally(Case system, PlanOptions options, CancellationToken cancel = default)
    {
        using var stages = new LocalStages(system, cancel);
        static Task Inline(Action work)
        {
            work();
            return Task.CompletedTask;
        }

        var control = new PlanControl { Stop = cancel, Interrupted = cancel };
        return new Planner(system, options, stages, Inline, control).Run().GetAwaiter().GetResult();
    }

    /// <summary>When it is stopped, by the time limit or the user, the best plan so far is returned.</summary>
    /// <exception cref="NoSolutionException">The case is infeasible or unbounded, or the time ran out before any plan was found.</exception>
    public async Task<PlanResult> Run()
    {
        var stop = control.Stop;
        var interrupted = control.Interrupted;
        await offThread(() => _whole = new WholeHorizon(system, withReadings: true));
        _state = new PlanState(options.GapFor(_whole.HasSegments), control.Report);
        Restore();
        StopReason? cutShort = null;
        try
        {
            if (options.Method == PlanMethod.Direct)
            {
                await offThread(() => SolveDirectly(stop));
            }
            else
            {
                await RunDdp(stop);
                await LastPass(stop);
            }
        }
        catch (OperationCanceledException) when (_state.Plan is not null || !interrupted.IsCancellationRequested)
        {
            cutShort = interrupted.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit;
        }
        catch (UnsolvedException)
        {
            await offThread(() =>
                throw Diagnosis.Explain(_whole, exact: false, interrupted)
                    ?? Diagnosis.Explain(_whole, exact: true, interrupted)
                    ?? Diagnosis.Unbounded()
            );
        }

        return _state.Plan is null
            ? throw new NoSolutionException("The time limit came before any feasible plan. Allow more time.")
            : PlanReport.Of(
                _whole,
                _state,
                options,
                cutShort ?? (_state.GapIsMet ? StopReason.Gap : StopReason.NoProgress),
                _ddpBounds
            );
    }

    private void Restore()
    {
        _last = control.Checkpoints.Last<PlanCheckpoint>();
        if (_last is not null)
        {
            _state.Restore(_last.Bounds);
            _relaxation = _last.Relaxation;
            _ddpBounds = _last.DdpBounds;
        }
    }

    private Task SaveIfDue(SavedDdp? ddp = null, SearchState? search = null) =>
        control.Checkpoints.IsDue
            ? control.Checkpoints.Save(new PlanCheckpoint(_state.Save(), _relaxation, _ddpBounds, ddp, search))
            : Task.CompletedTask;

    private async Task RunDdp(CancellationToken stop)
    {
        var mode =
            !_whole.HasSegments ? Ddp.Mode.Linear
            : options.Scheme == PlanScheme.Paper ? Ddp.Mode.ExactForward
            : Ddp.Mode.Relaxed;
        var stages = Enumerable.Range(0, _whole.Stages.Length);
        Task StartStages() => Task.WhenAll(stages.Select(host.Start));
        if (options.SkipsDdp || _ddpBounds is not null)
        {
            // The search for segments prices its blocks on the stages.
            await (_whole.HasSegments ? StartStages() : Task.CompletedTask);
            return;
        }

        // On a lone worker the relaxation would hold up DDP's first plan, which a time limit may have to settle for.
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var isBeside = mode == Ddp.Mode.Relaxed || (mode == Ddp.Mode.Linear && control.HasSpareWorker);
        var relaxing = isBeside ? Relax(ended.Token) : Task.CompletedTask;
        try
        {
            await StartStages();
            var facts = _last?.Ddp?.Facts ?? await Task.WhenAll(stages.Select(host.Facts));
            var ddp = new Ddp(host, new FutureCosts(facts), _state, mode, _last?.Ddp)
            {
                IterationsApart =
                    mode == Ddp.Mode.ExactForward
                        ? 1
                        : Math.Max(LeastIterationsApart, ColumnsBetweenPauses / _whole.Program.Columns.Length),
                Pause = saved => SaveIfDue(ddp: saved),
                CheckFeasible = () => offThread(() => CheckFeasible(stop)),
            };
            var gap = mode == Ddp.Mode.Relaxed ? Math.Max(RelaxationGap, _state.TargetGap) : _state.TargetGap;
            _ddpBounds = await ddp.Run(gap, stop);
            await SaveIfDue();
            await relaxing;
        }
        finally
        {
            await ended.CancelAsync();
            await relaxing.ConfigureAwait(
                ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
            );
        }
    }

    private async Task Relax(CancellationToken stop)
    {
        if (_relaxation is null)
        {
            await offThread(() => _relaxation = Relaxation.Of(_whole, stop));
        }
    }

    private void CheckFeasible(CancellationToken stop)
    {
        if (!_knownFeasible && Diagnosis.Explain(_whole, exact: false, stop) is { } infeasible)
        {
            throw infeasible;
        }

        _knownFeasible = true;
    }

    // One solve of the whole horizon settles the prices, and gives the start for the search for segments.
    private async Task LastPass(CancellationToken stop)
    {
        if (_whole.HasSegments && _last?.Search is null && _state.Plan is { } found)
        {
            await offThread(() => Settle(found, stop));
            return;
        }

        await Relax(stop);
        var relaxation = _relaxation!;
        _state.Prove(relaxation.Objective);
        if (_whole.HasSegments)
        {
            await SearchSegments(relaxation, stop);
        }
        else
        {
            var cost = _whole.Program.CostOf(relaxation.Values);
            _state.Offer(cost, () => _whole.Split(relaxation.Values, relaxation.Duals), pricesSettled: true);
            _state.Record("prices");
        }

        if (_state.Plan is null)
        {
            await offThread(() => SolveDirectly(stop));
        }
    }

    private async Task SearchSegments(Relaxation relaxation, CancellationToken stop)
    {
        using var search = new SegmentSearch(_whole, host, _state, _last?.Search);
        if (_last?.Search is null)
        {
            await offThread(() => search.Begin(relaxation, stop));
            _state.Record("segments");
        }

        var rounds = options.TimeLimit is null && options.Gap is null ? DefaultSearchRounds : 300;
        await search.Run(rounds, offThread, saved => SaveIfDue(search: saved), stop);
    }

    private void Settle(StageSolution[] found, CancellationToken stop)
    {
        using var plan = new SegmentedPlan(_whole, basis: null);
        _whole.SegmentsOf(found).CopyTo(plan.Segments, 0);
        plan.Solve(stop);
        plan.Offer(_state);
        _state.Record("prices");
    }

    private void SolveDirectly(CancellationToken stop)
    {
        using var solver = new Solver(_whole.Program.WithBinaries());
        solver.Set("mip_rel_gap", $"{_state.TargetGap}");
        var outcome = solver.Solve(cancel: stop);
        if (outcome is Outcome.Infeasible or Outcome.Unbounded)
        {
            throw new UnsolvedException(outcome);
        }

        _state.Iterations = Math.Max(1, _state.Iterations);
        _state.Prove(solver.Bound);
        if (double.IsFinite(solver.Objective))
        {
            _state.Offer(solver.Objective, () => _whole.Split(solver), pricesSettled: !_whole.HasSegments);
            _state.Record("direct");
        }

        // A mixed-integer solve has no duals, so its segments are fixed and it is solved again, even past the time limit.
        if (_whole.HasSegments && _state.Plan is { } found)
        {
            Settle(found, CancellationToken.None);
        }

        if (outcome == Outcome.Interrupted)
        {
            throw new OperationCanceledException(stop);
        }
    }
}
