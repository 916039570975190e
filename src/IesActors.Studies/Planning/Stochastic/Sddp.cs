namespace IesActors.Studies.Planning.Stochastic;

/// <summary>Stochastic dual dynamic programming: trains a policy, and judges it at set iterations, so that no result depends on the clock.</summary>
internal sealed class Sddp
{
    private const int MostNodes = 20_000;
    private const int MaxPenaltyRises = 3;
    private const int ScenariosWhenInterrupted = 100;

    private readonly StochasticStages _stages;
    private readonly SddpOptions _options;
    private readonly PlanState _state;
    private readonly ICheckpoints _checkpoints;
    private readonly CancellationToken _interrupted;
    private readonly bool _isWhole;
    private readonly Policy? _saved;
    private readonly string _fingerprint;
    private readonly SddpCourse _course;
    private readonly Training _training;
    private TreeWalk? _tree;
    private PolicySimulation? _simulation;

    private Sddp(StochasticStages stages, PlanOptions options, PlanControl control)
    {
        _stages = stages;
        _options = options.Sddp;
        _checkpoints = control.Checkpoints;
        _interrupted = control.Interrupted;
        _isWhole = stages.Nodes <= MostNodes;
        _saved = stages.Outcomes.Base.PolicyFile is { } file ? Policy.Of(file) : null;
        _fingerprint = stages.Fingerprint();

        // A policy that is only run is held to the gap that it was trained for, unless another is asked for.
        var gap = options.Gap ?? Untrained?.TargetGap ?? (_isWhole ? 1e-6 : 5e-3);
        _state = new PlanState(gap, control.Report);
        var last = _checkpoints.Last<SddpCheckpoint>();
        if (last is not null)
        {
            _state.Restore(last.Bounds);
            stages.Future.Restore(last.Cuts, last.Penalty);
            _tree = last.Tree is null ? null : new(stages, last.Tree);
            _simulation = last.Simulation is null ? null : new(stages, _options.Scenarios, last.Simulation);
        }
        else if (_saved is not null)
        {
            Adopt(_saved);
        }

        _course = last?.Course ?? new(_state.Iterations) { NextCheck = Math.Min(4 * stages.Count, 50) + 10 };
        _training = new Training(stages, _state, last?.Training);
    }

    /// <summary>The saved policy, if it is only run.</summary>
    private Policy? Untrained => _options.MostIterations == 0 ? _saved : null;

    private int Iterations => _state.Iterations - _course.FirstIteration;

    /// <summary>Trains on the calling thread.</summary>
    public static SddpResult RunLocally(CaseSource source, PlanOptions options, long seed = 1)
    {
        var outcomes = new OutcomeSet(
            source,
            new Scenarios.Uncertainty(source, Study.Plan),
            seed,
            options.Sddp.Outcomes
        );
        return Run(outcomes, options, seed, new LocalOutcomes(outcomes), new()).GetAwaiter().GetResult();
    }

    /// <summary>When it is stopped, by the time limit or the user, the policy so far is simulated and returned.</summary>
    /// <exception cref="NoSolutionException">No policy keeps every limit.</exception>
    public static async Task<SddpResult> Run(
        OutcomeSet outcomes,
        PlanOptions options,
        long seed,
        IOutcomeHost host,
        PlanControl control
    )
    {
        var facts = await host.Start();
        if (
            facts.Select(stage => stage.Outcomes!.Unsolvable).FirstOrDefault(outcome => outcome is not null) is
            { } unsolvable
        )
        {
            throw Diagnosis.Explain(new WholeHorizon(outcomes.Cases[unsolvable]), exact: false, control.Interrupted)
                ?? Diagnosis.Unbounded();
        }

        var sddp = new Sddp(new StochasticStages(host, outcomes, facts, options.Sddp.Risk), options, control);
        return await sddp.TrainAndTry(seed, control.Stop);
    }

    private async Task<SddpResult> TrainAndTry(long seed, CancellationToken stop)
    {
        // Cuts that were trained on other data are no true bounds here.
        var isProven = _saved is null || _saved.Fingerprint == _fingerprint;
        var (reason, judged) = await Train(stop);
        var scenarios =
            reason == StopReason.Interrupted
                ? Math.Min(ScenariosWhenInterrupted, _options.Scenarios)
                : _options.Scenarios;
        var cost = judged ?? await Try(scenarios);
        var simulated = _tree is null ? cost : new PolicySimulation(_stages, scenarios, null).Along(_tree);
        var lower = isProven ? await _stages.Bound() : double.NaN;
        var untrained = Untrained;
        if (reason == StopReason.IterationLimit && isProven)
        {
            reason = VerdictAtLimit(lower, cost, untrained);
        }

        var policy = new Policy(
            Policy.CurrentFormat,
            simulated.Trajectory!,
            _stages.Facts[0].States,
            Array.ConvertAll(_stages.Future.Cuts, cuts => cuts.ToArray()),
            _saved?.Fingerprint ?? _fingerprint,
            _state.Iterations,
            _stages.Future.Penalty
        )
        {
            Stopped = untrained is null ? reason : untrained.Stopped,
            TargetGap = untrained is null ? _state.TargetGap : untrained.TargetGap,
        };
        return SddpReport.Of(_stages, _state, lower, reason, cost, simulated.Scenarios!, policy, seed);
    }

    private Task<PolicyCost> Try(int scenarios)
    {
        if (_isWhole)
        {
            _tree ??= new(_stages, null);
            return _tree.Finish(Pause);
        }

        _simulation ??= new(_stages, scenarios, null);
        return _simulation.Finish(Pause);
    }

    private Task Pause(int stage)
    {
        _state.Announce($"trying the policy, stage {stage + 1} of {_stages.Count}", (double)stage / _stages.Count);
        return SaveIfDue();
    }

    // An interruption is not saved, so that a run which is resumed after one goes on training.
    private Task SaveIfDue() =>
        _checkpoints.IsDue && !_interrupted.IsCancellationRequested
            ? _checkpoints.Save(
                new SddpCheckpoint(
                    _course,
                    _state.Save(),
                    _stages.Future.Cuts,
                    _stages.Future.Penalty,
                    _training.State,
                    _tree?.Nodes,
                    _simulation?.State
                )
            )
            : Task.CompletedTask;

    /// <summary>Null if the cost does not show the policy to be good.</summary>
    private StopReason? ShownGood(double lower, PolicyCost cost) =>
        PlanState.GapBetween(lower, cost.Upper) <= Math.Max(_state.TargetGap, 1e-9) ? StopReason.Gap
        : lower >= cost.Upper - cost.Margin ? StopReason.Interval
        : null;

    // The iterations may run out, or be none, on a policy that is good already.
    private StopReason VerdictAtLimit(double lower, PolicyCost cost, Policy? untrained)
    {
        // As in training, a sample is trusted only once the bound has settled. A policy that does not say gets the benefit of the doubt.
        var isTrusted = _isWhole
            ? cost.BreachChance == 0
            : untrained is { Stopped: null or StopReason.Gap or StopReason.Interval or StopReason.NoProgress };
        if (isTrusted && ShownGood(lower, cost) is { } good)
        {
            return good;
        }

        return untrained?.Stopped == StopReason.NoProgress ? StopReason.NoProgress : StopReason.IterationLimit;
    }

    private void Adopt(Policy saved)
    {
        var where = new Location(Policy.Key);
        var states = _stages.Facts[0].States;
        if (saved.Cuts.Length != _stages.Count || !saved.States.SequenceEqual(states))
        {
            throw new InputException(
                where,
                saved.Cuts.Length == 0
                    ? "This plan has no cuts. Name a run of --method sddp."
                    : $"The policy is for {saved.Cuts.Length} stages and {Listing.Few(saved.States)}, but the case has {_stages.Count} and {Listing.Few(states)}. Train a new one."
            );
        }

        if (saved.Fingerprint != _fingerprint && _options.MostIterations > 0)
        {
            throw new InputException(
                where,
                "The policy was trained on other data, outcomes or risk, so its cuts prove nothing here. Run it as it is with --iterations 0, or train a new one."
            );
        }

        _state.Iterations = saved.Iterations;
        _stages.Future.Restore(saved.Cuts, saved.Penalty);
    }

    private async Task<(StopReason Reason, PolicyCost? Cost)> Train(CancellationToken stop)
    {
        while (_course.Stopped is null)
        {
            if (_course.IsJudging)
            {
                if (await Judge() is { } verdict)
                {
                    return verdict;
                }

                _tree?.Learn();
                _tree = null;
                _simulation = null;
                _course.IsJudging = false;
            }
            else if (Iterations >= _options.MostIterations)
            {
                _course.Stopped = StopReason.IterationLimit;
            }
            else
            {
                await Iterate(stop);
            }
        }

        return (_course.Stopped.Value, null);
    }

    private async Task Iterate(CancellationToken stop)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = Iterations; Iterations == before && !stop.IsCancellationRequested; )
        {
            await SaveIfDue();
            await _training.Round();
        }

        if (stop.IsCancellationRequested)
        {
            _course.Stopped = _interrupted.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit;
        }
        else if (Iterations >= _course.NextCheck)
        {
            Check();
        }
    }

    // What is left of a gap is about twice what the last third of the iterations gained, so a simulation would be wasted before that.
    private void Check()
    {
        var gain = PlanState.GapBetween(_course.BoundAtLastCheck, _state.Lower);
        var mayBeGood = _stages.Risk.IsNeutral && !_course.IsIntervalWide && gain <= _state.TargetGap / 2;
        _course.IsSettled = _isWhole || gain <= _state.TargetGap / 10;
        _course.IsJudging = _course.IsSettled || mayBeGood;
        _course.ChecksWithoutGain = gain <= 1e-10 ? _course.ChecksWithoutGain + 1 : 0;
        _course.BoundAtLastCheck = _state.Lower;

        // Between two walks of a whole tree, training gets about as many solves as one walk takes.
        _course.NextCheck += _isWhole
            ? (int)(_stages.Nodes / _stages.Facts.Sum(stage => stage.Chances.Length)) + 10
            : _course.NextCheck / 2;
    }

    private async Task<(StopReason Reason, PolicyCost Cost)?> Judge()
    {
        var cost = await Try(_options.Scenarios);
        var upper = double.IsNaN(cost.Upper) ? double.PositiveInfinity : cost.Upper;
        _state.History[^1] = _state.History[^1] with { Upper = upper };
        var isStuck = double.IsInfinity(upper) || _course.ChecksWithoutGain >= _stages.Count + 2;
        _course.IsIntervalWide = cost.Margin > _state.TargetGap * Math.Abs(cost.Mean);

        // A wide interval would take in any bound. So until the bound has settled, the whole interval must lie within the gap.
        var reason =
            _course.IsSettled ? ShownGood(_state.Lower, cost) ?? (isStuck ? StopReason.NoProgress : null)
            : PlanState.GapBetween(_state.Lower, upper + cost.Margin) <= _state.TargetGap ? StopReason.Gap
            : null;

        // A rare enough drought is always cheaper to meet by the penalty, so a sample may keep breaches that cost less than the gap.
        var isBreached = _isWhole ? cost.BreachChance > 0 : cost.Penalty > _state.TargetGap * Math.Abs(cost.Mean);
        if (reason is not null && isBreached && _course.PenaltyRises < MaxPenaltyRises)
        {
            _course.PenaltyRises++;
            _stages.Future.Penalty *= 10;
            _course.ChecksWithoutGain = 0;
            return null;
        }

        // Only a whole tree shows that no policy does better.
        if (reason == StopReason.Gap && _isWhole && cost.FirstBreach is var (stage, store))
        {
            throw new NoSolutionException(
                $"No policy keeps every limit: with a chance of {100 * cost.BreachChance:G3} %, a store cannot keep within its own, as {store} in stage {stage + 1}. "
                    + "Widen them, lower its final level, or price shortages."
            );
        }

        return reason is { } found ? (found, cost) : null;
    }
}
