namespace IesActors.Grains.Work;

/// <summary>A silo, as one run deals work to it.</summary>
internal sealed class Lane(SiloAddress silo, string key)
{
    private long _restUntil;

    public SiloAddress Silo { get; } = silo;

    /// <summary>The key of the run's grain on this silo.</summary>
    public string Key { get; } = key;

    /// <summary>How many items it solves at a time, as it last said.</summary>
    public int Workers { get; set; } = 1;

    public bool IsResting => Environment.TickCount64 < _restUntil;

    /// <summary>Null if the silo failed to answer, so that the work must be dealt again.</summary>
    public async Task<T?> Collect<T>(Task<Parcel<T>> answer)
        where T : class
    {
        try
        {
            return (await answer).Value;
        }
        catch (Exception error)
            when (Faults.IsPassing(error) || error is OperationCanceledException or ObjectDisposedException)
        {
            // The silo is probably dying, and the cluster has yet to notice.
            _restUntil = Environment.TickCount64 + 1000;
            return null;
        }
    }
}

/// <summary>The silos that a run may deal work to, as they join and leave.</summary>
internal abstract class Lanes(Job job, string prefix)
{
    private readonly Dictionary<SiloAddress, Lane> _lanes = [];

    /// <summary>The workers of all silos.</summary>
    public int Capacity => All.Sum(lane => lane.Workers);

    protected IEnumerable<Lane> All => _lanes.Values;

    protected IGrainFactory Grains => job.Silo.Grains;

    /// <summary>The least busy one, if any has room. A silo gets twice as many items as it has workers, so that none waits for a message.</summary>
    /// <param name="busy">The lane of each item under way.</param>
    public Lane? Free(IReadOnlyCollection<Lane> busy)
    {
        var active = job.Silo.Placement.ActiveSilos();
        foreach (var silo in _lanes.Keys.Except(active).ToList())
        {
            _lanes.Remove(silo);
        }

        foreach (var silo in active.Except(_lanes.Keys))
        {
            _lanes[silo] = new Lane(silo, $"{prefix}/{silo.ToParsableString()}");
        }

        double Load(Lane lane) => (double)busy.Count(other => other == lane) / lane.Workers;
        return busy.Count >= job.Request.MostAtOnce
            ? null
            : All.Where(lane => !lane.IsResting && Load(lane) < 2).MinBy(Load);
    }
}

/// <summary>Lanes with a grain of one kind each, which are stopped at the end.</summary>
internal sealed class Lanes<TGrain>(Job job, string prefix) : Lanes(job, prefix), IDisposable
    where TGrain : ILaneGrain
{
    public TGrain GrainOn(Lane lane) => Grains.GetGrain<TGrain>(lane.Key);

    public void Dispose()
    {
        foreach (var lane in All)
        {
            GrainOn(lane).Stop().Ignore();
        }
    }
}
