namespace IesActors.Model.Stepping;

/// <summary>An actor whose answers come from another process, which ends when it is disposed.</summary>
internal interface IWaitingActor : IDisposable
{
    /// <summary>Gets the answer for the next <see cref="Actor.Exchange"/>, which would otherwise hold its thread while it waits.</summary>
    ValueTask Prepare(int step, bool isLast, Dispatch dispatch);
}
