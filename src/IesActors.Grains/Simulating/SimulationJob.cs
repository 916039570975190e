using IesActors.Studies.Economics;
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

internal static class SimulationJob
{
    private static readonly TimeSpan Slice = TimeSpan.FromSeconds(0.25);

    public static async Task<JournalEntry> Run(Job job)
    {
        var (silo, system) = (job.Silo, await job.Silo.Cases.Load(job.Case, Study.Simulate));

        // After a fault, the steps already written are replayed, for which packing is quickest.
        var done = job.Earlier.Sum(entry => entry.Chunk?.Steps ?? 0);
        var grains =
            job.Request.Hosting == ActorHosting.Packed || done > 0
                ? null
                : new GrainActors(system, silo.Grains, job.GrainKey);
        try
        {
            var silos = grains is null
                ? 1
                : await grains.Start(
                    job.Case,
                    job.Request.Hosting == ActorHosting.Spread ? silo.Placement.ActiveSilos() : [silo.Placement.Local]
                );
            var hosting = grains is null ? "packed" : $"{grains.GrainCount} grains on {silos} silo(s)";
            var options = new SimulationOptions
            {
                OffThread = silo.Solvers.Run,
                TimeLimit = job.Request.Plan.TimeLimit,
                Cancel = job.Cancelled,
            };
            using var simulation = new Simulation(system, (IActorHost?)grains ?? new PackedActors(system), options);
            await simulation.Replay(done);
            while (!simulation.Finished)
            {
                job.Cancelled.ThrowIfCancellationRequested();
                var chunk = await simulation.Advance(slice: Slice);
                done += chunk.Steps;
                job.Report(
                    new((double)done / system.Horizon.Periods, $"step {done} of {system.Horizon.Periods}, {hosting}")
                );
                await job.Append(
                    new() { Chunk = chunk, Layout = chunk.FirstStep == 0 ? FrameLayout.Of(system) : null }
                );
            }

            var summary = await simulation.Summarise();
            return new() { Summary = await silo.Solvers.Run(() => Appraisal.AddTo(summary, system, job.Cancelled)) };
        }
        finally
        {
            grains?.Stop().Ignore();
        }
    }
}
