namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// The passes of SDDP, several under way at once. Forward, a wave follows one drawn path; backward, it solves every outcome at
/// that path's levels and makes one cut.
/// </summary>
internal sealed class Training
{
    private const int MostWaves = 24;

    private readonly StochasticStages _stages;
    private readonly PlanState _state;
    private readonly PathWave[] _waves;
    private int _paths;

    public Training(StochasticStages stages, PlanState state)
    {
        (_stages, _state, _paths) = (stages, state, state.Iterations);

        // With a wave at every point of the cycle, all stages have the same work in each round.
        var cycle = (2 * stages.Count) - 1;
        var waves = Math.Min(cycle, MostWaves);
        _waves = [.. Enumerable.Range(0, waves).Select(i => new PathWave(stages.Future, i * cycle / waves))];
        Array.ForEach(_waves, Launch);
    }

    /// <summary>Moves all waves until one is back at the first stage, and has a new bound.</summary>
    public async Task Iterate(CancellationToken stop)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before && !stop.IsCancellationRequested; )
        {
            await Wave.Round(_waves, TrialsOf, _stages.Solve, Move);
        }
    }

    private void Launch(PathWave wave) =>
        (wave.Path, wave.Forward) = (_stages.Outcomes.TrainingPath(++_paths), _stages.Count > 1);

    private Trial[] TrialsOf(PathWave wave) =>
        wave.Forward
            ? [_stages.One(wave.Stage, wave.Levels[wave.Stage], wave.Path)]
            : [.. _stages.Every(wave.Stage, wave.Levels[wave.Stage])];

    private void Move(PathWave wave, TrialResult[] results)
    {
        if (wave.Forward)
        {
            wave.Levels[++wave.Stage] = results[0].Levels;
            wave.Forward = wave.Stage < _stages.Count - 1;
            return;
        }

        var cost = _stages.Learn(wave.Stage, wave.Levels[wave.Stage], results);
        if (wave.Stage > 0)
        {
            wave.Stage--;
            return;
        }

        _state.Prove(cost);
        _state.Iterations++;
        _state.Record("sddp");
        Launch(wave);
    }

    private sealed class PathWave(FutureCosts future, int delay) : Wave(future, delay)
    {
        public int[] Path { get; set; } = [];
    }
}
