using Orleans.Concurrency;

namespace IesActors.Grains.Work;

/// <summary>The grain of one run on one silo, to which a <see cref="Lane"/> deals work.</summary>
[Alias("ies.lane")]
internal interface ILaneGrain : IGrainWithStringKey
{
    /// <summary>Ends the solves under way.</summary>
    [Alias("stop"), OneWay]
    Task Stop();
}

internal abstract class LaneGrain : Grain, IDisposable
{
    private readonly CancellationTokenSource _stopped = new();

    protected CancellationToken Stopped => _stopped.Token;

    public Task Stop()
    {
        DeactivateOnIdle();
        return _stopped.CancelAsync();
    }

    public virtual void Dispose() => _stopped.Dispose();
}
