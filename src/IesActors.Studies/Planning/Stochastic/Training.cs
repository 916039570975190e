namespace IesActors.Studies.Planning.Stochastic;

/// <summary>
/// The passes of SDDP. As in <see cref="Ddp"/>, several waves are under way at once, one stage a round. Forward, a wave follows
/// one drawn path; backward, it solves every outcome at that path's levels and makes one cut. Results merge in a fixed order.
/// </summary>
internal sealed class Training
{
    private const int MostWaves = 24;

    private readonly StochasticStages _stages;
    private readonly PlanState _state;
    private readonly Wave[] _waves;
    private int _paths;

    public Training(StochasticStages stages, PlanState state)
    {
        (_stages, _state, _paths) = (stages, state, state.Iterations);

        // With a wave at every point of the cycle, all stages have the same work in each round.
        var cycle = (2 * stages.Count) - 1;
        var waves = Math.Min(cycle, MostWaves);
        _waves = [.. Enumerable.Range(0, waves).Select(i => new Wave { Delay = i * cycle / waves, Levels = [.. Enumerable.Repeat(stages.Future.InitialLevels, stages.Count)] })];
        Array.ForEach(_waves, Launch);
    }

    /// <summary>Moves all waves until one is back at the first stage, and has a new bound.</summary>
    public async Task Iterate(CancellationToken stop)
    {
        using var span = Telemetry.Start("iteration");
        for (var before = _state.Iterations; _state.Iterations == before && !stop.IsCancellationRequested;)
        {
            var busy = _waves.Where(wave => wave.Delay-- <= 0).GroupBy(wave => wave.Stage).Select(stage => stage.Select(wave => (Wave: wave, Trials: TrialsOf(wave))).ToList()).ToList();
            var replies = await Task.WhenAll(busy.Select(stage => _stages.Solve(stage[0].Wave.Stage, stage.SelectMany(entry => entry.Trials))));
            foreach (var (stage, results) in busy.Zip(replies))
            {
                var taken = 0;
                stage.ForEach(entry => Move(entry.Wave, results[taken..(taken += entry.Trials.Length)]));
            }
        }
    }

    private void Launch(Wave wave) => (wave.Path, wave.Forward) = (_stages.Outcomes.TrainingPath(++_paths), _stages.Count > 1);

    private Trial[] TrialsOf(Wave wave) =>
        wave.Forward ? [_stages.One(wave.Stage, wave.Levels[wave.Stage], wave.Path)] : [.. _stages.Every(wave.Stage, wave.Levels[wave.Stage])];

    private void Move(Wave wave, TrialResult[] results)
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

    private sealed class Wave
    {
        public required int Delay { get; set; }

        /// <summary>The levels with which each stage starts.</summary>
        public required double[][] Levels { get; init; }

        public int[] Path { get; set; } = [];

        public int Stage { get; set; }

        public bool Forward { get; set; }
    }
}
