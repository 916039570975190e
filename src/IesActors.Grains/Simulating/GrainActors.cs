using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Stepping;
using IesActors.Studies.Simulating;
using Orleans.Concurrency;

namespace IesActors.Grains.Simulating;

/// <summary>The coordinator's side of the asset grains: it sends to all, then waits for all.</summary>
internal sealed class GrainActors : IActorHost
{
    private const int PassiveWithOwnGrains = 256;
    private const int PassivePerSharedGrain = 512;
    private static readonly int DispatchWidth = Unsafe.SizeOf<Dispatch>() / sizeof(double);

    private readonly ActorSlot[] _roster;
    private readonly (IAssetGrain Grain, int[] Slots)[] _groups;
    private readonly Task<Immutable<double[]>>[] _replies;

    public GrainActors(Case system, IGrainFactory grains, string run)
    {
        _roster = system.Roster.Slots;
        var passive = Enumerable.Range(0, _roster.Length).Where(slot => _roster[slot].Participant.IsPassive).ToArray();
        var groups = Enumerable
            .Range(0, _roster.Length)
            .Except(passive)
            .Chunk(1)
            .Concat(passive.Chunk(passive.Length > PassiveWithOwnGrains ? PassivePerSharedGrain : 1));
        _groups = [.. groups.Select((slots, i) => (grains.GetGrain<IAssetGrain>($"{run}/{i}"), slots))];
        _replies = new Task<Immutable<double[]>>[_groups.Length];
    }

    public int GrainCount => _groups.Length;

    /// <summary>Deals the grains round the silos. Returns how many silos they landed on.</summary>
    public async Task<int> Start(CaseKey key, IReadOnlyList<SiloAddress> silos)
    {
        var homes = await Task.WhenAll(
            _groups.Select(
                (group, i) => Placement.On(silos[i % silos.Count], () => group.Grain.Start(key, group.Slots))
            )
        );
        return homes.Distinct().Count();
    }

    public async ValueTask Exchange(int step, Dispatch[] dispatch, Offer[] offers, double[] readings)
    {
        for (var i = 0; i < _groups.Length; i++)
        {
            var (grain, slots) = _groups[i];
            var message = Gather(slots, dispatch).AsImmutable();
            _replies[i] =
                _roster[slots[0]].Participant is ModelAsset
                    ? grain.ExchangeWithModel(step, message)
                    : grain.Exchange(step, message).AsTask();
        }

        await ((Task)Task.WhenAll(_replies)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        for (var i = 0; i < _groups.Length; i++)
        {
            try
            {
                Scatter(_groups[i].Slots, (await _replies[i]).Value, offers, readings);
            }
            catch (TimeoutException)
            {
                throw new TimeoutException(
                    $"Asset {_roster[_groups[i].Slots[0]].Name} did not answer in time at step {step + 1}. Check the load and the logs of its silo."
                );
            }
        }
    }

    public async ValueTask<Figure[][]> Report() => await AskAll(grain => grain.Report());

    public async ValueTask<byte[][]> Save() => await AskAll(grain => grain.Save());

    public async ValueTask Restore(int step, byte[][] snapshots) =>
        await Task.WhenAll(
            _groups.Select(group =>
                group.Grain.Restore(step, Parcel.Of(Array.ConvertAll(group.Slots, slot => snapshots[slot])))
            )
        );

    public Task Stay() => Task.WhenAll(_groups.Select(group => group.Grain.Stay()));

    public Task Stop() => Task.WhenAll(_groups.Select(group => group.Grain.Stop()));

    private static double[] Gather(int[] slots, Dispatch[] dispatch)
    {
        var message = new double[slots.Length * DispatchWidth];
        var parts = MemoryMarshal.Cast<double, Dispatch>(message.AsSpan());
        for (var i = 0; i < slots.Length; i++)
        {
            parts[i] = dispatch[slots[i]];
        }

        return message;
    }

    /// <summary>One answer for each actor, in the order of the roster.</summary>
    private async Task<T[]> AskAll<T>(Func<IAssetGrain, Task<Parcel<T[]>>> ask)
    {
        var answers = await Task.WhenAll(_groups.Select(group => ask(group.Grain)));
        return
        [
            .. _groups
                .Zip(answers, (group, answer) => group.Slots.Zip(answer.Value))
                .SelectMany(pairs => pairs)
                .OrderBy(pair => pair.First)
                .Select(pair => pair.Second),
        ];
    }

    private void Scatter(int[] slots, double[] reply, Offer[] offers, double[] readings)
    {
        var at = slots.Length * AssetGrain.OfferWidth;
        var parts = MemoryMarshal.Cast<double, Offer>(reply.AsSpan(0, at));
        for (var i = 0; i < slots.Length; i++)
        {
            var slot = _roster[slots[i]];
            offers[slots[i]] = parts[i];
            Array.Copy(reply, at, readings, slot.FirstReading, slot.Readings);
            at += slot.Readings;
        }
    }
}
