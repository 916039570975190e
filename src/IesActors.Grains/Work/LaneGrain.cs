namespace IesActors.Grains.Work;

/// <summary>The grain of one run on one silo, to which a <see cref="Lane"/> deals work. Stopping it ends the solves under way.</summary>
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
