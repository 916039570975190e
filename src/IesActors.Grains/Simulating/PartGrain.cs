using IesActors.Grains.Work;
using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Economics;
using Orleans.Concurrency;

namespace IesActors.Grains.Simulating;

/// <summary>What all the tasks of one split run have in common.</summary>
internal sealed record PartContext(CaseKey Case, Alternative Alternative, TimeSpan? TimeLimit, string? TraceParent);

internal sealed record PartItem(PartContext Context, PartTask Task);

/// <summary>Workers is how many items the silo can solve at a time.</summary>
internal sealed record PartAnswer(int Workers, PartResult Result);

/// <summary>Solves windows of the parts of one split run on one silo. Each task brings its part's state along.</summary>
[Alias("ies.parts")]
internal interface IPartGrain : ILaneGrain
{
    [Alias("solve"), ResponseTimeout("12:00:00")]
    Task<Parcel<PartAnswer>> Solve(Parcel<PartItem> item);
}

[GrainType("ies.parts"), Reentrant]
internal sealed class PartGrain(CaseCache cases, SolverThreads solvers) : LaneGrain, IPartGrain
{
    private PartRunner? _runner;

    public async Task<Parcel<PartAnswer>> Solve(Parcel<PartItem> item)
    {
        var (context, task) = item.Value;
        var stop = Stopped;
        var system = await cases.Load(context.Case, Study.Simulate);
        var runner = _runner ??= new PartRunner(
            context.Alternative.Of(system),
            new()
            {
                Idle = context.Alternative.IdleIn(system),
                TimeLimit = context.TimeLimit,
                Cancel = stop,
            }
        );
        var result = await solvers.Run(() =>
        {
            using var span = Telemetry.Start("part", context.TraceParent)?.SetTag("ies.part", task.Index + 1);
            return runner.Run(task);
        });
        return Parcel.Of(new PartAnswer(solvers.Count, result));
    }
}
