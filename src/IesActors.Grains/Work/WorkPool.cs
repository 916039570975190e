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

    private readonly Lanes<IWorkerGrain> _lanes = new(job, job.GrainKey);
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
        using var deals = new Deals<(int First, int Count), WorkResult>(_lanes, job.Cancelled);
        var again = new Queue<(int First, int Count)>();
        var finished = new Dictionary<int, (int Count, WorkResult Result)>();
        for (var dealt = first; first < end; )
        {
            // The results that wait for an earlier one are bounded too, or a stuck silo would fill the memory.
            while (
                deals.FreeLane() is { } lane
                && (again.Count > 0 || (dealt < end && finished.Count < 16 * _lanes.Capacity))
            )
            {
                var range = again.TryDequeue(out var repeated) ? repeated : (First: dealt, Count: SizeFor(end - dealt));
                dealt = Math.Max(dealt, range.First + range.Count);
                deals.Start(lane, range, () => _lanes.GrainOn(lane).Work(Parcel.Of(item(range.First, range.Count))));
            }

            foreach (var (lane, range, result) in await deals.Ended())
            {
                if (result is null)
                {
                    again.Enqueue(range);
                    continue;
                }

                lane.Workers = result.Workers;
                _secondsEach = result.Seconds / range.Count;
                finished[range.First] = (range.Count, result);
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

    public void Dispose() => _lanes.Dispose();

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
}
