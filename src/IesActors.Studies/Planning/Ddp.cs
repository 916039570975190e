namespace IesActors.Studies.Planning;

/// <summary>Dual dynamic programming (planning paper, section 3.4), with several <see cref="Wave"/>s under way at once.</summary>
internal sealed class Ddp
{
    private const int MaxIterations = 5000;
    private const int MaxPenaltyRises = 3;

    private readonly IStageHost _host;
    private readonly FutureCosts _future;
    private readonly PlanState _state;
    private readonly Mode _mode;
    private readonly Pass[] _waves;
    private readonly int _stages;
    private double _bestPenalised = double.PositiveInfinity;
    private int _passesWithoutGain;
    private int _penaltyRises;

    public Ddp(IStageHost host, FutureCosts future, PlanState state, Mode mode)
    {
        (_host, _future, _state, _mode, _stages) = (host, future, state, mode, future.Cuts.Length);
        var waves = _stages == 1 ? 1 : Math.Clamp(_stages / 3, 2, 16);
        _waves = [.. Enumerable.Range(0, waves).Select(i => new Pass(future, i * ((2 * _stages) - 2) / waves))];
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
        var patience = (_mode == Mode.ExactForward ? 1 : 2) * _waves.Length;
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
                stalled = _penaltyRises++ == MaxPenaltyRises;
                (_future.Penalty, _bestPenalised, _passesWithoutGain) = (
                    10 * _future.Penalty,
                    double.PositiveInfinity,
                    0
                );
            }

            if (stalled)
            {
                return;
            }
        }
    }

    /// <summary>Moves all waves until one ends its forward pass.</summary>
    private async Task Iterate(CancellationToken cancel)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before; )
        {
            cancel.ThrowIfCancellationRequested();
            await Wave.Round(
                _waves,
                wave => [TrialOf(wave)],
                (stage, trials) => _host.Solve(stage, _future.Order(stage, trials)),
                (wave, results) =>
                {
                    Learn(wave, results[0]);
                    Move(wave, results[0]);
                }
            );
        }
    }

    private Trial TrialOf(Wave wave) =>
        new(wave.Levels[wave.Stage], wave.Forward && _mode == Mode.ExactForward, wave.Forward && _mode != Mode.Relaxed);

    private void Learn(Wave wave, TrialResult result)
    {
        if (wave.Stage == 0)
        {
            // With exact stages, cuts keep coming long after the bound has stopped rising.
            _passesWithoutGain =
                PlanState.GapBetween(_state.Lower, result.Bound) > (_mode == Mode.ExactForward ? 1e-5 : 1e-9)
                    ? 0
                    : _passesWithoutGain;
            _state.Prove(result.Bound);
        }
        else if (
            !TrialOf(wave).Exact
            && _future.TryAdd(wave.Stage - 1, wave.Levels[wave.Stage], result.Objective, result.Slopes)
            && _mode != Mode.ExactForward
        )
        {
            _passesWithoutGain = 0;
        }
    }

    private void Move(Pass wave, TrialResult result)
    {
        if (wave.Forward)
        {
            wave.Results[wave.Stage] = result;
        }

        if (wave.Forward && wave.Stage < _stages - 1)
        {
            wave.Levels[++wave.Stage] = result.Levels;
            return;
        }

        // The last stage has no future, so its forward solve serves the backward pass too, unless it was exact.
        wave.Stage -= wave.Forward && _mode == Mode.ExactForward || wave.Stage == 0 ? 0 : 1;
        if (wave.Forward)
        {
            CloseForwardPass(wave.Results);
        }

        wave.Forward = wave.Stage == 0;
    }

    private void CloseForwardPass(TrialResult[] pass)
    {
        var cost = pass.Sum(stage => stage.OwnCost);
        _bestPenalised = Math.Min(_bestPenalised, pass.Sum(stage => stage.Objective - stage.FutureCost));
        if (!pass.Any(stage => stage.Breached))
        {
            Upper = Math.Min(Upper, cost);
            if (_mode != Mode.Relaxed)
            {
                _state.Offer(cost, () => [.. pass.Select(stage => stage.Solution!)], pricesSettled: false);
            }
        }

        _passesWithoutGain++;
        _state.Iterations++;
        _state.Record(_mode == Mode.Relaxed ? "relaxation" : "ddp", Upper);
    }

    private sealed class Pass(FutureCosts future, int delay) : Wave(future, delay)
    {
        public TrialResult[] Results { get; } = new TrialResult[future.Cuts.Length];
    }
}
