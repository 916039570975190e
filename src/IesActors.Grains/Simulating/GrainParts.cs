using IesActors.Grains.Work;
using IesActors.Studies.Dispatching.Splitting;

namespace IesActors.Grains.Simulating;

/// <summary>Deals the parts of a split run to the silos, a few windows at a time. Any silo can go on with any part.</summary>
internal static class GrainParts
{
    public static async Task Solve(Job job, PartContext context, PartQueue queue, Action report, CancellationToken stop)
    {
        using var lanes = new Lanes<IPartGrain>(job, $"{job.GrainKey}/{Guid.NewGuid():N}");
        using var deals = new Deals<PartTask, PartAnswer>(lanes, stop);
        while (!queue.IsFinished)
        {
            // A task that queued behind another would keep its part from a worker that is free.
            while (
                deals.FreeLane() is { } lane && deals.Count < lanes.Capacity && queue.Take(lanes.Capacity) is { } task
            )
            {
                deals.Start(lane, task, () => lanes.GrainOn(lane).Solve(Parcel.Of(new PartItem(context, task))));
            }

            foreach (var (lane, task, answer) in await deals.Ended())
            {
                lane.Workers = answer?.Workers ?? lane.Workers;
                queue.Return(task, answer?.Result);
                report();
            }
        }
    }
}
