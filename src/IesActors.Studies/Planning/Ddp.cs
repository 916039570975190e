namespace IesActors.Studies.Planning;

/// <summary>Dual dynamic programming (planning paper, section 3.4), with several <see cref="Pass"/>es under way at once.</summary>
internal sealed class Ddp
{
    private const int MaxIterations = 5000;
    private const int MaxPenaltyRises = 3;

    private readonly IStageHost _host;
    private readonly FutureCosts _future;
    private readonly PlanState _state;
    private readonly Mode _mode;
    private readonly int _stages;
    private readonly DdpState _at;
    private readonly WarmStart?[]? _savedStarts;
    private readonly StageTrials _trials;

    public Ddp(IStageHost host, FutureCosts future, PlanState state, Mode mode, SavedDdp? saved)
    {
        _host = host;
        _future = future;
        _state = state;
        _mode = mode;
        _stages = future.Cuts.Length;
        _trials = new StageTrials(host, future);
        _at = saved?.State ?? FirstState();
        if (saved is not null)
        {
            future.Restore(saved.Cuts, saved.Penalty);
            _savedStarts = saved.Starts;
        }
    }

    public enum Mode
    {
        /// <summary>The case has no segments.</summary>
        Linear,

        /// <summary>Segments are relaxed, so forward passes are no plans.</summary>
        Relaxed,
        ExactForward,
    }

    /// <summary>The fewest iterations between two points from which it could go on.</summary>
    public required int IterationsApart { get; init; }

    /// <summary>Hears of each such point.</summary>
    public required Func<SavedDdp, Task> Pause { get; init; }

    /// <summary>If the penalty seems needed, this must throw or clear the case.</summary>
    public required Func<Task> CheckFeasible { get; init; }

    /// <summary>Runs until the gap is met or nothing more is gained.</summary>
    public async Task<DdpBounds> Run(double gap, CancellationToken cancel)
    {
        if (_savedStarts is not null)
        {
            await Reopen(_savedStarts);
        }

        var patience = (_mode == Mode.ExactForward ? 1 : 2) * _at.Passes.Length;
        while (PlanState.GapBetween(_state.Lower, _at.Upper) > gap && _state.Iterations < MaxIterations)
        {
            await PauseIfDue();
            await Iterate(cancel);
            var stalled = _at.PassesWithoutGain > patience;
            if (
                double.IsInfinity(_at.Upper)
                && (stalled || PlanState.GapBetween(_state.Lower, _at.BestPenalised) <= Math.Max(gap, 1e-4))
            )
            {
                await SettleAll();
                await CheckFeasible();
                stalled = _at.PenaltyRises == MaxPenaltyRises;
                _at.PenaltyRises++;
                _future.Penalty *= 10;
                _at.BestPenalised = double.PositiveInfinity;
                _at.PassesWithoutGain = 0;
            }

            if (stalled)
            {
                break;
            }
        }

        await SettleAll();
        return new(_state.Lower, _at.Upper);
    }

    private DdpState FirstState()
    {
        var count = _stages == 1 ? 1 : Math.Clamp(_stages / 3, 2, 16);
        var passes = Enumerable
            .Range(0, count)
            .Select(i => new DeterministicPass
            {
                Delay = i * ((2 * _stages) - 2) / count,
                Levels = _future.InitialPath(),
                Results = new TrialResult[_stages],
            });
        return new([.. passes]);
    }

    // A warm solver remembers more than its basis. So at set iterations every stage gets a new one, whether or not a checkpoint is taken.
    private async Task PauseIfDue()
    {
        if (_state.Iterations - _at.Reopened >= Math.Max(IterationsApart, _at.Reopened / 20))
        {
            await SettleAll();
            _at.Reopened = _state.Iterations;
            var starts = await Task.WhenAll(Enumerable.Range(0, _stages).Select(_host.WarmStartOf));
            await Reopen(starts);
            await Pause(new(_at, _future.Facts, _future.Cuts, _future.Penalty, starts));
        }
    }

    private Task Reopen(WarmStart?[] starts) =>
        Task.WhenAll(starts.Select((start, stage) => _host.Reopen(stage, new(_future.Unsent(stage), start))));

    /// <summary>Moves all passes until one has gone forward through every stage.</summary>
    private async Task Iterate(CancellationToken cancel)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before; )
        {
            cancel.ThrowIfCancellationRequested();

            // A pass goes on as soon as it has its answer, so the workers do not wait for the slowest stage of a round.
            foreach (var pass in Pass.UnderWay(_at.Passes))
            {
                await Settle(pass);
                _trials.Send(pass, TrialOf(pass));
            }
        }
    }

    private async Task Settle(DeterministicPass pass)
    {
        if (_trials.TakeAnswer(pass) is { } answer)
        {
            var result = await answer;
            Learn(pass, result);
            Move(pass, result);
        }
    }

    private async Task SettleAll()
    {
        foreach (var pass in _at.Passes)
        {
            await Settle(pass);
        }
    }

    private Trial TrialOf(Pass pass) =>
        new(pass.Levels[pass.Stage], pass.Forward && _mode == Mode.ExactForward, pass.Forward && _mode != Mode.Relaxed);

    private void Learn(Pass pass, TrialResult result)
    {
        if (pass.Stage == 0)
        {
            // With exact stages, cuts keep coming long after the bound has stopped rising.
            _at.PassesWithoutGain =
                PlanState.GapBetween(_state.Lower, result.Bound) > (_mode == Mode.ExactForward ? 1e-5 : 1e-9)
                    ? 0
                    : _at.PassesWithoutGain;
            _state.Prove(result.Bound);
        }
        else if (
            !TrialOf(pass).Exact
            && _future.TryAdd(pass.Stage - 1, pass.Levels[pass.Stage], result.Objective, result.Slopes)
            && _mode != Mode.ExactForward
        )
        {
            _at.PassesWithoutGain = 0;
        }
    }

    private void Move(DeterministicPass pass, TrialResult result)
    {
        if (pass.Forward)
        {
            pass.Results[pass.Stage] = result;
        }

        if (pass.Forward && pass.Stage < _stages - 1)
        {
            pass.Stage++;
            pass.Levels[pass.Stage] = result.Levels;
            return;
        }

        // The last stage has no future, so its forward solve serves the backward pass too, unless it was exact.
        pass.Stage -= pass.Forward && _mode == Mode.ExactForward || pass.Stage == 0 ? 0 : 1;
        if (pass.Forward)
        {
            CloseForwardPass(pass.Results);
            Array.Clear(pass.Results);
        }

        pass.Forward = pass.Stage == 0;
    }

    private void CloseForwardPass(TrialResult[] stages)
    {
        var cost = stages.Sum(stage => stage.OwnCost);
        _at.BestPenalised = Math.Min(_at.BestPenalised, stages.Sum(stage => stage.Objective - stage.FutureCost));
        if (!stages.Any(stage => stage.Breached))
        {
            _at.Upper = Math.Min(_at.Upper, cost);
            if (_mode != Mode.Relaxed)
            {
                _state.Offer(cost, () => [.. stages.Select(stage => stage.Solution!)], pricesSettled: false);
            }
        }

        _at.PassesWithoutGain++;
        _state.Iterations++;
        _state.Record(_mode == Mode.Relaxed ? "relaxation" : "ddp", _at.Upper);
    }
}
