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

    private readonly Dictionary<SiloAddress, Lane> _lanes = [];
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
                    FreeLane(running) is { } lane
                    && (again.Count > 0 || (dealt < end && finished.Count < 16 * Capacity()))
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
                            Placement.On(lane.Silo, () => lane.Worker.Work(Parcel.Of(item(range.First, range.Count))))
                        )
                    );
                }

                await Task.WhenAny([
                    .. running.Select(work => work.Answer),
                    Task.Delay(TimeSpan.FromSeconds(0.25), job.Cancelled),
                ]);
                job.Cancelled.ThrowIfCancellationRequested();
                foreach (var work in running.FindAll(work => work.Answer.IsCompleted))
                {
                    running.Remove(work);
                    if (await Collect(work) is { } result)
                    {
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
        foreach (var lane in _lanes.Values)
        {
            lane.Worker.Stop().Ignore();
        }
    }

    private int Capacity() => _lanes.Values.Sum(lane => lane.Workers);

    // Items shrink towards the end, so that all workers finish together.
    private int SizeFor(int left) =>
        (int)
            Math.Clamp(
                Math.Min(
                    Math.Max(SecondsPerItem, Capacity() / MostItemsPerSecond) / _secondsEach,
                    Math.Ceiling(left / (2.0 * Capacity()))
                ),
                1,
                MostPerItem
            );

    // A silo gets twice as many items as it has workers, so that none waits for a message.
    private Lane? FreeLane(List<Dealt> running)
    {
        var active = job.Silo.Placement.ActiveSilos();
        foreach (var silo in _lanes.Keys.Except(active).ToList())
        {
            _lanes.Remove(silo);
        }

        foreach (var silo in active.Except(_lanes.Keys))
        {
            _lanes[silo] = new Lane(
                silo,
                job.Silo.Grains.GetGrain<IWorkerGrain>($"{job.GrainKey}/{silo.ToParsableString()}")
            );
        }

        double Load(Lane lane) => (double)running.Count(work => work.Lane == lane) / lane.Workers;
        return running.Count >= job.Request.MostAtOnce
            ? null
            : _lanes.Values.Where(lane => lane.RestUntil <= Environment.TickCount64 && Load(lane) < 2).MinBy(Load);
    }

    private async Task<WorkResult?> Collect(Dealt work)
    {
        try
        {
            var result = (await work.Answer).Value;
            (work.Lane.Workers, _secondsEach) = (result.Workers, result.Seconds / work.Range.Count);
            return result;
        }
        catch (Exception error)
            when (Faults.IsPassing(error) || error is OperationCanceledException or ObjectDisposedException)
        {
            // The silo is probably dying, and the cluster has yet to notice.
            work.Lane.RestUntil = Environment.TickCount64 + 1000;
            return null;
        }
    }

    private sealed record Dealt(Lane Lane, (int First, int Count) Range, Task<Parcel<WorkResult>> Answer);

    private sealed class Lane(SiloAddress silo, IWorkerGrain worker)
    {
        public SiloAddress Silo { get; } = silo;

        public IWorkerGrain Worker { get; } = worker;

        public int Workers { get; set; } = 1;

        public long RestUntil { get; set; }
    }
}
