namespace IesActors.Grains.Work;

/// <summary>The items that are under way on the lanes. Those that are left at the end are let go.</summary>
internal sealed class Deals<TItem, TResult>(Lanes lanes, CancellationToken cancel) : IDisposable
    where TResult : class
{
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(0.25);

    private readonly List<(Lane Lane, TItem Item, Task<Parcel<TResult>> Answer)> _running = [];

    public int Count => _running.Count;

    public Lane? FreeLane() => lanes.Free(_running.ConvertAll(work => work.Lane));

    public void Start(Lane lane, TItem item, Func<Task<Parcel<TResult>>> call) =>
        _running.Add((lane, item, Placement.On(lane.Silo, call)));

    /// <summary>
    /// Waits for answers, but not so long that a silo that has joined would stand idle. A result is null if its silo failed, so
    /// that the item must be dealt again.
    /// </summary>
    public async Task<List<(Lane Lane, TItem Item, TResult? Result)>> Ended()
    {
        await Task.WhenAny([.. _running.Select(work => work.Answer), Task.Delay(Glance, cancel)]);
        cancel.ThrowIfCancellationRequested();
        var ended = new List<(Lane, TItem, TResult?)>();
        foreach (var work in _running.FindAll(work => work.Answer.IsCompleted))
        {
            _running.Remove(work);
            ended.Add((work.Lane, work.Item, await work.Lane.Collect(work.Answer)));
        }

        return ended;
    }

    public void Dispose() => _running.ForEach(work => work.Answer.Ignore());
}
