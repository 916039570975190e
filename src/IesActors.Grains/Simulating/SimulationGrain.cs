using IesActors.Grains.Hosting;
using IesActors.Studies.Simulating;

namespace IesActors.Grains.Simulating;

/// <summary>Where a simulation's actors live. Results are the same for all.</summary>
internal enum ActorHosting
{
    /// <summary>A grain each, on the coordinator's silo.</summary>
    Grains,

    /// <summary>A grain each, dealt round all silos.</summary>
    Spread,

    /// <summary>All inside the coordinator.</summary>
    Packed,
}

internal sealed record ActorPlacement(int Grains, int Silos);

/// <summary>The coordinator of one simulation. Its client pulls the results, which paces the run to what can be written.</summary>
[Alias("ies.simulation")]
internal interface ISimulationGrain : IGrainWithStringKey
{
    [Alias("start"), ResponseTimeout("00:10:00")]
    Task<Parcel<ActorPlacement>> Start(string caseHash, ActorHosting hosting);

    [Alias("advance"), ResponseTimeout("00:10:00")]
    Task<Parcel<SimulationChunk>> Advance();

    [Alias("summarise")]
    Task<Parcel<Summary>> Summarise();

    [Alias("stop"), Orleans.Concurrency.OneWay]
    Task Stop();
}

[GrainType("ies.simulation")]
internal sealed class SimulationGrain(CaseCache cases, Placement placement) : Grain, ISimulationGrain
{
    private static readonly TimeSpan Slice = TimeSpan.FromSeconds(0.25);

    private Simulation? _simulation;
    private GrainActors? _grains;

    private Simulation Simulation => _simulation ?? throw new ClusterException("The coordinator lost its state, probably with its silo. Start the run again.");

    public async Task<Parcel<ActorPlacement>> Start(string caseHash, ActorHosting hosting)
    {
        var system = await cases.Load(caseHash, Study.Simulate);
        _grains = hosting == ActorHosting.Packed ? null : new GrainActors(system, GrainFactory, this.GetPrimaryKeyString());
        var silos = _grains is null ? 1 : await _grains.Start(caseHash, hosting == ActorHosting.Spread ? placement.ActiveSilos() : [placement.Local]);
        _simulation = await Task.Run(() => new Simulation(system, (IActorHost?)_grains ?? new PackedActors(system)));
        return Parcel.Of(new ActorPlacement(_grains?.GrainCount ?? 0, silos));
    }

    // Network solves run off the grain's scheduler.
    public Task<Parcel<SimulationChunk>> Advance() => Task.Run(async () => Parcel.Of(await Simulation.Advance(slice: Slice)));

    public async Task<Parcel<Summary>> Summarise() => Parcel.Of(await Simulation.Summarise());

    public Task Stop()
    {
        DeactivateOnIdle();
        return _grains?.Stop() ?? Task.CompletedTask;
    }
}
