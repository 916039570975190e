using IesActors.Studies.Planning.Segments;

namespace IesActors.Studies.Planning;

/// <summary>Finds the least-cost plan of a case, with a proven bound. Long solves of its own go through <paramref name="offThread"/>.</summary>
internal sealed class Planner(
    Case system,
    PlanOptions options,
    IStageHost host,
    Func<Action, Task> offThread,
    Action<Progress>? report = null
)
{
    // Of a plan with segments, the relaxation is only a start, and need not be closed further than this.
    private const double RelaxationGap = 1e-2;
    private const int DefaultSearchRounds = 8;

    private WholeHorizon _whole = null!;
    private PlanState _state = null!;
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

        return new Planner(system, options, stages, Inline).Run(cancel, cancel).GetAwaiter().GetResult();
    }

    /// <summary>When <paramref name="stop"/> is set, by the time limit or the user, the best plan so far is returned.</summary>
    /// <exception cref="NoSolutionException">The case is infeasible or unbounded, or the time ran out before any plan was found.</exception>
    public async Task<PlanResult> Run(CancellationToken stop, CancellationToken interrupted)
    {
        await offThread(() => _whole = new WholeHorizon(system, withReadings: true));
        _state = new PlanState(options.GapFor(_whole.HasSegments), report);
        (double Lower, double Upper)? ddpBounds = null;
        StopReason? cutShort = null;
        try
        {
            if (options.Method == PlanMethod.Direct)
            {
                await offThread(() => SolveDirectly(stop));
            }
            else
            {
                var stages = await Task.WhenAll(
                    Enumerable
                        .Range(0, options.SkipsDdp && !_whole.HasSegments ? 0 : _whole.Stages.Length)
                        .Select(host.Start)
                );
                ddpBounds = options.SkipsDdp ? null : await RunDdp(new FutureCosts(stages), stop);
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
                ddpBounds
            );
    }

    private async Task<(double Lower, double Upper)> RunDdp(FutureCosts future, CancellationToken stop)
    {
        var mode =
            !_whole.HasSegments ? Ddp.Mode.Linear
            : options.Scheme == PlanScheme.Paper ? Ddp.Mode.ExactForward
            : Ddp.Mode.Relaxed;
        var ddp = new Ddp(host, future, _state, mode);
        await ddp.Run(
            mode == Ddp.Mode.Relaxed ? Math.Max(RelaxationGap, _state.TargetGap) : _state.TargetGap,
            () => offThread(() => CheckFeasible(stop)),
            stop
        );
        return (_state.Lower, ddp.Upper);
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
        using var plan = new SegmentedPlan(_whole);
        if (_whole.HasSegments && _state.Plan is { } found)
        {
            await offThread(() => Settle(plan, _whole.SegmentsOf(found), stop));
            return;
        }

        await offThread(() => plan.Relax(stop));
        _state.Prove(plan.Solver.Objective);
        if (_whole.HasSegments)
        {
            await new SegmentSearch(_whole, plan, host, _state).Run(
                options.TimeLimit is null && options.Gap is null ? DefaultSearchRounds : 300,
                offThread,
                stop
            );
        }
        else
        {
            plan.Offer(_state);
            _state.Record("prices");
        }

        if (_state.Plan is null)
        {
            await offThread(() => SolveDirectly(stop));
        }
    }

    private void Settle(SegmentedPlan plan, int[] segments, CancellationToken stop)
    {
        segments.CopyTo(plan.Segments, 0);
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
            using var plan = new SegmentedPlan(_whole);
            Settle(plan, _whole.SegmentsOf(found), CancellationToken.None);
        }

        if (outcome == Outcome.Interrupted)
        {
            throw new OperationCanceledException(stop);
        }
    }
}
