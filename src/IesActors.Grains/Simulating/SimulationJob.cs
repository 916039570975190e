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

/// <summary>Gives a simulation its grains, its solver threads and its journal.</summary>
internal sealed class SimulationJob(Job job, Case system) : ISimulationHost
{
    private GrainActors? _grains;
    private string _hosting = "packed";

    public int StepsWritten { get; private set; } = job.Earlier.Sum(entry => entry.Chunk?.Steps ?? 0);

    public static async Task<JournalEntry> Run(Job job)
    {
        var system = await job.Silo.Cases.Load(job.Case, Study.Simulate);
        var host = new SimulationJob(job, system);
        var options = new SimulationOptions
        {
            OffThread = job.Silo.Solvers.Run,
            TimeLimit = job.Request.Plan.TimeLimit,
            Cancel = job.Cancelled,
        };
        try
        {
            return new() { Summary = await new SimulationStudy(system, host, job.Checkpoints, options).Run() };
        }
        finally
        {
            host._grains?.Stop().Ignore();
        }
    }

    public async Task<IActorHost> StartActors()
    {
        if (job.Request.Hosting == ActorHosting.Packed)
        {
            return new PackedActors(system);
        }

        var placement = job.Silo.Placement;
        _grains = new GrainActors(system, job.Silo.Grains, job.GrainKey);
        var silos = await _grains.Start(
            job.Case,
            job.Request.Hosting == ActorHosting.Spread ? placement.ActiveSilos() : [placement.Local]
        );
        _hosting = $"{_grains.GrainCount} grains on {silos} silo(s)";
        return _grains;
    }

    public Task Write(SimulationChunk chunk)
    {
        var steps = system.Horizon.Periods;
        StepsWritten += chunk.Steps;
        job.Report(new((double)StepsWritten / steps, $"step {StepsWritten} of {steps}, {_hosting}"));
        return job.Append(new() { Chunk = chunk, Layout = chunk.FirstStep == 0 ? FrameLayout.Of(system) : null });
    }
}
