namespace IesActors.Grains.Work;

/// <summary>
/// Deals numbered work to the silos, and hands the results back in the order of their numbers. Silos that join get work, and
/// the work of one that fails goes to another, so nothing is lost or counted twice.
/// </summary>
internal sealed class WorkPool(Job job) : IDisposable
{
    // An item should outlast its messages by far, yet let other runs have their turn soon.
    private const double SecondsPerItem = 0.1;
    private const int MostPerItem = 512;

    // Items are journalled one after the other, so on a large cluster they grow.
    private const double MostItemsPerSecond = 500;

    private readonly Lanes _lanes = new(job, job.GrainKey);
    private double _secondsEach = double.PositiveInfinity;

    public WorkContext Context { get; } =
        new(
            job.Case,
            job.Request.Kind,
            job.Request.Plan,
            job.Request.Seed,
            job.Request.Scenarios?.Count ?? 0,
            System.Diagnostics.Activity.Current?.Id
        );

    /// <summary>Covers the numbers from <paramref name="first"/> up to <paramref name="end"/>, in items of any size, until <paramref name="take"/> says false.</summary>
    public async Task Run(int first, int end, Func<int, int, WorkItem> item, Func<WorkResult, Task<bool>> take)
    {
        var (running, again, finished) = (
            new List<Dealt>(),
            new Queue<(int First, int Count)>(),
            new Dictionary<int, (int Count, WorkResult Result)>()
        );
        try
        {
            for (var dealt = first; first < end; )
            {
                // The results that wait for an earlier one are bounded too, or a stuck silo would fill the memory.
                while (
                    _lanes.Free(running.ConvertAll(work => work.Lane)) is { } lane
                    && (again.Count > 0 || (dealt < end && finished.Count < 16 * _lanes.Capacity))
                )
                {
                    var range = again.TryDequeue(out var repeated)
                        ? repeated
                        : (First: dealt, Count: SizeFor(end - dealt));
                    dealt = Math.Max(dealt, range.First + range.Count);
                    running.Add(
                        new(
                            lane,
                            range,
                            Placement.On(lane.Silo, () =>
                                WorkerOn(lane).Work(Parcel.Of(item(range.First, range.Count)))
                            )
                        )
                    );
                }

                await _lanes.AwaitAny(running.Select(work => work.Answer));
                foreach (var work in running.FindAll(work => work.Answer.IsCompleted))
                {
                    running.Remove(work);
                    if (await work.Lane.Collect(work.Answer) is { } result)
                    {
                        work.Lane.Workers = result.Workers;
                        _secondsEach = result.Seconds / work.Range.Count;
                        finished[work.Range.First] = (work.Range.Count, result);
                    }
                    else
                    {
                        again.Enqueue(work.Range);
                    }
                }

                for (; finished.Remove(first, out var next); first += next.Count)
                {
                    if (!await take(next.Result))
                    {
                        return;
                    }
                }
            }
        }
        finally
        {
            running.ForEach(work => work.Answer.Ignore());
        }
    }

    public void Dispose()
    {
        foreach (var lane in _lanes.All)
        {
            WorkerOn(lane).Stop().Ignore();
        }
    }

    private IWorkerGrain WorkerOn(Lane lane) => job.Silo.Grains.GetGrain<IWorkerGrain>(lane.Key);

    // Items shrink towards the end, so that all workers finish together.
    private int SizeFor(int left) =>
        (int)
            Math.Clamp(
                Math.Min(
                    Math.Max(SecondsPerItem, _lanes.Capacity / MostItemsPerSecond) / _secondsEach,
                    Math.Ceiling(left / (2.0 * _lanes.Capacity))
                ),
                1,
                MostPerItem
            );

    private sealed record Dealt(Lane Lane, (int First, int Count) Range, Task<Parcel<WorkResult>> Answer);
}
