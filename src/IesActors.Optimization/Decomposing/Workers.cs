namespace IesActors.Optimization.Decomposing;

/// <summary>Where long work is done.</summary>
/// <param name="share">Runs some jobs, perhaps at the same time.</param>
internal sealed class Workers(Func<IReadOnlyList<Action>, Task> share)
{
    /// <summary>One job after the other, on the calling thread.</summary>
    public static Workers InTurn { get; } =
        new(jobs =>
        {
            jobs.ToList().ForEach(job => job());
            return Task.CompletedTask;
        });

    public async Task<T> Run<T>(Func<T> job) => (await Each([job], (only, _) => only()))[0];

    /// <summary>The results are in the order of the items.</summary>
    public async Task<TResult[]> Each<TItem, TResult>(IReadOnlyList<TItem> items, Func<TItem, int, TResult> job)
    {
        var results = new TResult[items.Count];
        await share([.. items.Select((item, i) => new Action(() => results[i] = job(item, i)))]);
        return results;
    }
}
