using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IesActors.Model.Stepping;
using IesActors.Studies.Simulating;
using Orleans.Concurrency;

namespace IesActors.Grains.Simulating;

/// <summary>Hosts one actor, or a group of passive ones.</summary>
[Alias("ies.asset")]
internal interface IAssetGrain : IGrainWithStringKey
{
    /// <summary>Returns the address of the silo it lives on.</summary>
    [Alias("start"), ResponseTimeout("00:05:00")]
    Task<SiloAddress> Start(CaseKey key, int[] slots);

    /// <summary>Takes the dispatches of a step. Returns the next step's offers, followed by this step's readings.</summary>
    [Alias("exchange")]
    ValueTask<Immutable<double[]>> Exchange(int step, Immutable<double[]> dispatch);

    /// <summary>The same for an actor that waits for another process, and has a timeout of its own for that.</summary>
    [Alias("wait"), ResponseTimeout("01:00:00")]
    Task<Immutable<double[]>> ExchangeWithModel(int step, Immutable<double[]> dispatch);

    [Alias("report")]
    Task<Parcel<Figure[][]>> Report();

    [Alias("save")]
    Task<Parcel<byte[][]>> Save();

    [Alias("restore")]
    Task Restore(int step, Parcel<byte[][]> snapshots);

    /// <summary>Does nothing, but keeps it from being taken for idle.</summary>
    [Alias("stay"), OneWay]
    Task Stay();

    /// <summary>Ends a model's process, even while it is waited for.</summary>
    [Alias("stop"), OneWay, AlwaysInterleave]
    Task Stop();
}

[GrainType("ies.asset")]
internal sealed class AssetGrain(CaseCache cases, ILocalSiloDetails silo) : Grain, IAssetGrain, IDisposable
{
    public static readonly int OfferWidth = Unsafe.SizeOf<Offer>() / sizeof(double);

    private ActorGroup? _actors;
    private int _nextStep;

    private ActorGroup Actors => _actors ?? throw new StateLostException("An asset lost its state.");

    public async Task<SiloAddress> Start(CaseKey key, int[] slots)
    {
        var system = await cases.Load(key, Study.Simulate);
        _actors = new ActorGroup(system, Array.ConvertAll(slots, slot => system.Roster.Slots[slot]));
        _nextStep = -1;
        return silo.SiloAddress;
    }

    public ValueTask<Immutable<double[]>> Exchange(int step, Immutable<double[]> dispatch)
    {
        var offers = Actors.Count * OfferWidth;
        RequireTurn(step);
        _nextStep++;
        var reply = new double[offers + Actors.Readings];
        Actors.Exchange(
            step,
            MemoryMarshal.Cast<double, Dispatch>(dispatch.Value),
            MemoryMarshal.Cast<double, Offer>(reply.AsSpan(0, offers)),
            reply.AsSpan(offers)
        );
        return new(reply.AsImmutable());
    }

    public async Task<Immutable<double[]>> ExchangeWithModel(int step, Immutable<double[]> dispatch)
    {
        RequireTurn(step);
        await Actors.Prepare(step, MemoryMarshal.Cast<double, Dispatch>(dispatch.Value).ToArray());
        return await Exchange(step, dispatch);
    }

    public Task<Parcel<Figure[][]>> Report() => Task.FromResult(Parcel.Of(Actors.Report()));

    public Task<Parcel<byte[][]>> Save() => Task.FromResult(Parcel.Of(Actors.Save()));

    public Task Restore(int step, Parcel<byte[][]> snapshots)
    {
        Actors.Restore(snapshots.Value);
        _nextStep = step;
        return Task.CompletedTask;
    }

    public Task Stay() => Task.CompletedTask;

    public Task Stop()
    {
        Dispose();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => _actors?.Dispose();

    private void RequireTurn(int step)
    {
        if (step != _nextStep)
        {
            throw new StateLostException($"An asset was sent step {step + 1} out of turn.");
        }
    }
}
