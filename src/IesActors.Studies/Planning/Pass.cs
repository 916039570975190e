namespace IesActors.Studies.Planning;

/// <summary>
/// A forward pass through the stages, and then its backward pass. Passes start evenly spaced and move one stage a round, so the stages
/// of a round solve at the same time, and each pass gains from the others' cuts. The schedule depends on the case alone.
/// </summary>
internal abstract class Pass(FutureCosts future, int delay)
{
    private int _delay = delay;

    public int Stage { get; set; }

    public bool Forward { get; set; } = true;

    /// <summary>The levels with which each stage starts.</summary>
    public double[][] Levels { get; } = [.. future.Cuts.Select(_ => future.InitialLevels)];

    /// <summary>Solves the trials of every pass that has started, and hands each its results in a fixed order.</summary>
    public static async Task Round<T>(
        T[] passes,
        Func<T, Trial[]> trialsOf,
        Func<int, Trial[], Task<TrialResult[]>> solve,
        Action<T, TrialResult[]> move
    )
        where T : Pass
    {
        var busy = passes
            .Where(pass => pass._delay <= 0)
            .GroupBy(pass => pass.Stage)
            .Select(stage => stage.Select(pass => (Pass: pass, Trials: trialsOf(pass))).ToList())
            .ToList();
        foreach (var pass in passes)
        {
            pass._delay--;
        }

        var replies = await Task.WhenAll(
            busy.Select(stage => solve(stage[0].Pass.Stage, [.. stage.SelectMany(entry => entry.Trials)]))
        );
        foreach (var (stage, results) in busy.Zip(replies))
        {
            var taken = 0;
            foreach (var (pass, trials) in stage)
            {
                move(pass, results[taken..(taken + trials.Length)]);
                taken += trials.Length;
            }
        }
    }
}
