using IesActors.Grains.Hosting;
using IesActors.Studies.Simulating;

namespace IesActors.Grains.Simulating;

/// <summary>The client's side of a simulation.</summary>
internal static class SimulationRun
{
    public static async Task<(Summary Summary, ActorPlacement Placement)> Run(
        Cluster cluster, SharedCase shared, ActorHosting hosting, RunFolder folder, Action<int>? stepsDone, CancellationToken cancel)
    {
        var system = shared.Load(Study.Simulate);
        var coordinator = cluster.Grains.GetGrain<ISimulationGrain>(Guid.NewGuid().ToString("N"));
        try
        {
            using var tables = new SimulationTables(system, folder);
            var placement = await coordinator.Start(await cluster.Publish(shared), hosting).WaitAsync(cancel);

            // The next chunk is computed while this one is written.
            for (var next = coordinator.Advance(); next is not null;)
            {
                var chunk = (await next.WaitAsync(cancel)).Value;
                cancel.ThrowIfCancellationRequested();
                next = chunk.FirstStep + chunk.Steps < system.Horizon.Periods ? coordinator.Advance() : null;
                tables.Write(chunk);
                stepsDone?.Invoke(chunk.FirstStep + chunk.Steps);
            }

            return ((await coordinator.Summarise()).Value, placement.Value);
        }
        finally
        {
            coordinator.Stop().Ignore();
        }
    }
}
