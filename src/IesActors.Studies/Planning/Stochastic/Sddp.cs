using System.Security.Cryptography;
using System.Text;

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
    private readonly PolicyTrials _trials;
    private readonly bool _isWhole;
    private readonly string _fingerprint;
    private int _penaltyRises;
    private int _checksWithoutGain;

    private Sddp(StochasticStages stages, PlanOptions options, Action<Progress>? report)
    {
        _stages = stages;
        _options = options.Sddp;
        _trials = new PolicyTrials(stages);
        _isWhole = stages.Nodes <= MostNodes;
        _state = new PlanState(options.Gap ?? (_isWhole ? 1e-6 : 5e-3), report);
        var risk = stages.Risk.IsNeutral ? "" : $"{stages.Risk.Tail} {stages.Risk.Weight}";
        _fingerprint = Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(string.Concat(stages.Facts.Select(stage => stage.Fingerprint)) + risk)
            )
        );
    }

    /// <summary>Trains on the calling thread.</summary>
    public static SddpResult RunLocally(CaseSource source, PlanOptions options, long seed = 1)
    {
        var outcomes = new OutcomeSet(
            source,
            new Scenarios.Uncertainty(source, Study.Plan),
            seed,
            options.Sddp.Outcomes
        );
        using var stages = new LocalStages(outcomes.Cases[0], CancellationToken.None, outcomes);
        return Run(outcomes, options, seed, stages, null, CancellationToken.None, CancellationToken.None)
            .GetAwaiter()
            .GetResult();
    }

    /// <summary>When <paramref name="stop"/> is set, by the time limit or the user, the policy so far is simulated and returned.</summary>
    /// <exception cref="NoSolutionException">No policy keeps every limit.</exception>
    public static async Task<SddpResult> Run(
        OutcomeSet outcomes,
        PlanOptions options,
        long seed,
        IStageHost host,
        Action<Progress>? report,
        CancellationToken stop,
        CancellationToken interrupted
    )
    {
        var facts = await Task.WhenAll(Enumerable.Range(0, outcomes.Base.Plan.Stages).Select(host.Start));
        if (
            facts.Select(stage => stage.Outcomes!.Unsolvable).FirstOrDefault(outcome => outcome is not null) is
            { } unsolvable
        )
        {
            throw Diagnosis.Explain(new WholeHorizon(outcomes.Cases[unsolvable]), exact: false, interrupted)
                ?? Diagnosis.Unbounded();
        }

        var saved = outcomes.Base.PolicyFile is { } file ? Policy.Of(file) : null;

        // A policy that is only run is held to the gap that it was trained for, unless another is asked for.
        var asked = options.Sddp.MostIterations == 0 ? options with { Gap = options.Gap ?? saved?.TargetGap } : options;
        var sddp = new Sddp(new StochasticStages(host, outcomes, facts, options.Sddp.Risk), asked, report);
        return await sddp.TrainAndTry(saved, seed, stop, interrupted);
    }

    private async Task<SddpResult> TrainAndTry(
        Policy? saved,
        long seed,
        CancellationToken stop,
        CancellationToken interrupted
    )
    {
        var isProven = saved is null || Adopt(saved);
        var (reason, judged) = await Train(stop, interrupted);
        var scenarios =
            reason == StopReason.Interrupted
                ? Math.Min(ScenariosWhenInterrupted, _options.Scenarios)
                : _options.Scenarios;
        var cost = judged ?? await Try(scenarios);
        var simulated = _isWhole ? await _trials.AlongTree(scenarios) : cost;
        var lower = isProven ? await _stages.Bound() : double.NaN;
        var untrained = _options.MostIterations == 0 ? saved : null;
        if (reason == StopReason.IterationLimit && isProven)
        {
            reason = VerdictAtLimit(lower, cost, untrained);
        }

        var policy = new Policy(
            Policy.CurrentFormat,
            simulated.Trajectory!,
            _stages.Facts[0].States,
            Array.ConvertAll(_stages.Future.Cuts, cuts => cuts.ToArray()),
            isProven ? _fingerprint : saved!.Fingerprint,
            _state.Iterations,
            _stages.Future.Penalty
        )
        {
            Stopped = untrained is null ? reason : untrained.Stopped,
            TargetGap = untrained is null ? _state.TargetGap : untrained.TargetGap,
        };
        return SddpReport.Of(_stages, _state, lower, reason, cost, simulated.Scenarios!, policy, seed);
    }

    private Task<PolicyCost> Try(int scenarios) => _isWhole ? _trials.OverWholeTree() : _trials.OnScenarios(scenarios);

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

    /// <summary>Returns whether the policy's cuts are true bounds here.</summary>
    private bool Adopt(Policy saved)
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
        _stages.Future.Penalty = saved.Penalty;
        foreach (var (cuts, known) in _stages.Future.Cuts.Zip(saved.Cuts))
        {
            cuts.AddRange(known);
        }

        return saved.Fingerprint == _fingerprint;
    }

    private async Task<(StopReason Reason, PolicyCost? Cost)> Train(
        CancellationToken stop,
        CancellationToken interrupted
    )
    {
        var training = new Training(_stages, _state);
        var first = _state.Iterations;
        var boundBefore = double.NegativeInfinity;
        for (var check = Math.Min(4 * _stages.Count, 50) + 10; _state.Iterations - first < _options.MostIterations; )
        {
            await training.Iterate(stop);
            if (stop.IsCancellationRequested)
            {
                return (interrupted.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit, null);
            }

            if (_state.Iterations - first >= check)
            {
                // A wide interval would take in any bound, so a sample is trusted only once the bound has all but stopped rising.
                var settled = PlanState.GapBetween(boundBefore, _state.Lower) <= _state.TargetGap / 10;
                _checksWithoutGain =
                    PlanState.GapBetween(boundBefore, _state.Lower) <= 1e-10 ? _checksWithoutGain + 1 : 0;

                // Between two walks of a whole tree, training gets about as many solves as one walk takes.
                check = _isWhole
                    ? check + (int)(_stages.Nodes / _stages.Facts.Sum(stage => stage.Chances.Length)) + 10
                    : check * 3 / 2;
                boundBefore = _state.Lower;
                if ((_isWhole || settled) && await Judge() is { } verdict)
                {
                    return verdict;
                }

                _trials.LearnFromTree();
            }
        }

        return (StopReason.IterationLimit, null);
    }

    private async Task<(StopReason Reason, PolicyCost Cost)?> Judge()
    {
        var cost = await Try(_options.Scenarios);
        var upper = double.IsNaN(cost.Upper) ? double.PositiveInfinity : cost.Upper;
        _state.History[^1] = _state.History[^1] with { Upper = upper };
        var isStuck = double.IsInfinity(upper) || _checksWithoutGain >= _stages.Count + 2;
        var reason = ShownGood(_state.Lower, cost) ?? (isStuck ? StopReason.NoProgress : null);

        // A rare enough drought is always cheaper to meet by the penalty, so a sample may keep breaches that cost less than the gap.
        var isBreached = _isWhole
            ? cost.BreachChance > 0
            : cost.Scenarios!.Results.Average(result => result.Figures[1]) > _state.TargetGap * Math.Abs(cost.Mean);
        if (reason is not null && isBreached && _penaltyRises < MaxPenaltyRises)
        {
            _penaltyRises++;
            _stages.Future.Penalty *= 10;
            _checksWithoutGain = 0;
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
