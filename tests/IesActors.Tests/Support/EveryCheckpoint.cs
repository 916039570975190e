using IesActors.Grains;
using IesActors.Studies;

namespace IesActors.Tests.Support;

/// <summary>Takes every checkpoint that a study offers, in its stored form, so that a test can go on from any of them.</summary>
internal sealed class EveryCheckpoint(byte[] last = null) : ICheckpoints
{
    public List<byte[]> Saved { get; } = [];

    public bool IsDue => true;

    public T Last<T>()
        where T : class => last is null ? null : Parcel.FromJson<T>(last);

    public Task Save<T>(T state)
        where T : class
    {
        Saved.Add(Parcel.ToJson(state));
        return Task.CompletedTask;
    }
}
