namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// The passes of SDDP, several under way at once. Forward, a pass follows one drawn path; backward, it solves every outcome at
/// that path's levels and makes one cut.
/// </summary>
internal sealed class Training
{
    private const int MostPasses = 24;

    private readonly StochasticStages _stages;
    private readonly PlanState _state;
    private readonly SampledPass[] _passes;
    private int _paths;

    public Training(StochasticStages stages, PlanState state)
    {
        _stages = stages;
        _state = state;
        _paths = state.Iterations;

        // With a pass at every point of the cycle, all stages have the same work in each round.
        var cycle = (2 * stages.Count) - 1;
        var passes = Math.Min(cycle, MostPasses);
        _passes = [.. Enumerable.Range(0, passes).Select(i => new SampledPass(stages.Future, i * cycle / passes))];
        Array.ForEach(_passes, Launch);
    }

    /// <summary>Moves all passes until one is back at the first stage, and has a new bound.</summary>
    public async Task Iterate(CancellationToken stop)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before && !stop.IsCancellationRequested; )
        {
            await Pass.Round(_passes, TrialsOf, _stages.Solve, Move);
        }
    }

    private void Launch(SampledPass pass)
    {
        _paths++;
        pass.Path = _stages.Outcomes.TrainingPath(_paths);
        pass.Forward = _stages.Count > 1;
    }

    private Trial[] TrialsOf(SampledPass pass) =>
        pass.Forward
            ? [_stages.One(pass.Stage, pass.Levels[pass.Stage], pass.Path)]
            : [.. _stages.Every(pass.Stage, pass.Levels[pass.Stage])];

    private void Move(SampledPass pass, TrialResult[] results)
    {
        if (pass.Forward)
        {
            pass.Stage++;
            pass.Levels[pass.Stage] = results[0].Levels;
            pass.Forward = pass.Stage < _stages.Count - 1;
            return;
        }

        var cost = _stages.Learn(pass.Stage, pass.Levels[pass.Stage], results);
        if (pass.Stage > 0)
        {
            pass.Stage--;
            return;
        }

        _state.Prove(cost);
        _state.Iterations++;
        _state.Record("sddp");
        Launch(pass);
    }

    private sealed class SampledPass(FutureCosts future, int delay) : Pass(future, delay)
    {
        public int[] Path { get; set; } = [];
    }
}
