namespace IesActors.Studies.Planning;

/// <summary>
/// A pass that runs forward through the stages and then back. Waves start evenly spaced and move one stage a round, so the stages
/// of a round solve at the same time, and each wave gains from the others' cuts. The schedule depends on the case alone.
/// </summary>
internal abstract class Wave(FutureCosts future, int delay)
{
    private int _delay = delay;

    public int Stage { get; set; }

    public bool Forward { get; set; } = true;

    /// <summary>The levels with which each stage starts.</summary>
    public double[][] Levels { get; } = [.. future.Cuts.Select(_ => future.InitialLevels)];

    /// <summary>Solves the trials of every wave that has started, and hands each its results in a fixed order.</summary>
    public static async Task Round<T>(
        T[] waves,
        Func<T, Trial[]> trialsOf,
        Func<int, Trial[], Task<TrialResult[]>> solve,
        Action<T, TrialResult[]> move
    )
        where T : Wave
    {
        var busy = waves
            .Where(wave => wave._delay-- <= 0)
            .GroupBy(wave => wave.Stage)
            .Select(stage => stage.Select(wave => (Wave: wave, Trials: trialsOf(wave))).ToList())
            .ToList();
        var replies = await Task.WhenAll(
            busy.Select(stage => solve(stage[0].Wave.Stage, [.. stage.SelectMany(entry => entry.Trials)]))
        );
        foreach (var (stage, results) in busy.Zip(replies))
        {
            var taken = 0;
            stage.ForEach(entry => move(entry.Wave, results[taken..(taken += entry.Trials.Length)]));
        }
    }
}
