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
    private readonly DeterministicPass[] _passes;
    private readonly int _stages;
    private double _bestPenalised = double.PositiveInfinity;
    private int _passesWithoutGain;
    private int _penaltyRises;

    public Ddp(IStageHost host, FutureCosts future, PlanState state, Mode mode)
    {
        _host = host;
        _future = future;
        _state = state;
        _mode = mode;
        _stages = future.Cuts.Length;
        var passes = _stages == 1 ? 1 : Math.Clamp(_stages / 3, 2, 16);
        _passes =
        [
            .. Enumerable
                .Range(0, passes)
                .Select(i => new DeterministicPass
                {
                    Delay = i * ((2 * _stages) - 2) / passes,
                    Levels = future.InitialPath(),
                    Results = new TrialResult[_stages],
                }),
        ];
    }

    public enum Mode
    {
        /// <summary>The case has no segments.</summary>
        Linear,

        /// <summary>Segments are relaxed, so forward passes are no plans.</summary>
        Relaxed,
        ExactForward,
    }

    /// <summary>The cheapest forward pass that broke no store's balance.</summary>
    public double Upper { get; private set; } = double.PositiveInfinity;

    /// <summary>Runs until the gap is met or nothing more is gained. If the penalty seems needed, <paramref name="checkFeasible"/> must throw or clear the case.</summary>
    public async Task Run(double gap, Func<Task> checkFeasible, CancellationToken cancel)
    {
        var patience = (_mode == Mode.ExactForward ? 1 : 2) * _passes.Length;
        while (PlanState.GapBetween(_state.Lower, Upper) > gap && _state.Iterations < MaxIterations)
        {
            await Iterate(cancel);
            var stalled = _passesWithoutGain > patience;
            if (
                double.IsInfinity(Upper)
                && (stalled || PlanState.GapBetween(_state.Lower, _bestPenalised) <= Math.Max(gap, 1e-4))
            )
            {
                await checkFeasible();
                stalled = _penaltyRises == MaxPenaltyRises;
                _penaltyRises++;
                _future.Penalty *= 10;
                _bestPenalised = double.PositiveInfinity;
                _passesWithoutGain = 0;
            }

            if (stalled)
            {
                return;
            }
        }
    }

    /// <summary>Moves all passes until one has gone forward through every stage.</summary>
    private async Task Iterate(CancellationToken cancel)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before; )
        {
            cancel.ThrowIfCancellationRequested();
            var stages = Pass.UnderWay(_passes).GroupBy(pass => pass.Stage).ToList();
            var replies = await Task.WhenAll(
                stages.Select(stage => _host.Solve(stage.Key, _future.Order(stage.Key, [.. stage.Select(TrialOf)])))
            );
            foreach (var (pass, result) in stages.SelectMany(stage => stage).Zip(replies.SelectMany(reply => reply)))
            {
                Learn(pass, result);
                Move(pass, result);
            }
        }
    }

    private Trial TrialOf(Pass pass) =>
        new(pass.Levels[pass.Stage], pass.Forward && _mode == Mode.ExactForward, pass.Forward && _mode != Mode.Relaxed);

    private void Learn(Pass pass, TrialResult result)
    {
        if (pass.Stage == 0)
        {
            // With exact stages, cuts keep coming long after the bound has stopped rising.
            _passesWithoutGain =
                PlanState.GapBetween(_state.Lower, result.Bound) > (_mode == Mode.ExactForward ? 1e-5 : 1e-9)
                    ? 0
                    : _passesWithoutGain;
            _state.Prove(result.Bound);
        }
        else if (
            !TrialOf(pass).Exact
            && _future.TryAdd(pass.Stage - 1, pass.Levels[pass.Stage], result.Objective, result.Slopes)
            && _mode != Mode.ExactForward
        )
        {
            _passesWithoutGain = 0;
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
        }

        pass.Forward = pass.Stage == 0;
    }

    private void CloseForwardPass(TrialResult[] stages)
    {
        var cost = stages.Sum(stage => stage.OwnCost);
        _bestPenalised = Math.Min(_bestPenalised, stages.Sum(stage => stage.Objective - stage.FutureCost));
        if (!stages.Any(stage => stage.Breached))
        {
            Upper = Math.Min(Upper, cost);
            if (_mode != Mode.Relaxed)
            {
                _state.Offer(cost, () => [.. stages.Select(stage => stage.Solution!)], pricesSettled: false);
            }
        }

        _passesWithoutGain++;
        _state.Iterations++;
        _state.Record(_mode == Mode.Relaxed ? "relaxation" : "ddp", Upper);
    }

    private sealed class DeterministicPass : Pass
    {
        public required TrialResult[] Results { get; init; }
    }
}
