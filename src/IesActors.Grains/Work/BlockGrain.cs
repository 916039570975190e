using System.Diagnostics;
using IesActors.Optimization.Decomposing;
using Orleans.Concurrency;

namespace IesActors.Grains.Work;

/// <summary>Tasks for blocks that follow one another, from the first. The blocks come along only if the grain lacks them.</summary>
internal sealed record BlockItem(int First, BlockTask[] Tasks, Block[]? Blocks, string? TraceParent);

/// <summary>Workers is how many items the silo can solve at a time.</summary>
internal sealed record BlockAnswers(int Workers, BlockAnswer?[] Answers);

/// <summary>Solves blocks of one sizing on one silo, and keeps their numbers for the next round.</summary>
[Alias("ies.blocks")]
internal interface IBlockGrain : ILaneGrain
{
    [Alias("solve"), ResponseTimeout("12:00:00")]
    Task<Parcel<BlockAnswers>> Solve(Parcel<BlockItem> item);
}

[GrainType("ies.blocks"), Reentrant]
internal sealed class BlockGrain(SolverThreads solvers) : LaneGrain, IBlockGrain
{
    private readonly Dictionary<int, Block[]> _held = [];

    public async Task<Parcel<BlockAnswers>> Solve(Parcel<BlockItem> item)
    {
        var (first, tasks, sent, parent) = item.Value;
        var blocks = sent ?? _held.GetValueOrDefault(first) ?? throw new StateLostException("A silo lost its blocks.");
        _held[first] = blocks;
        var stop = Stopped;
        var answers = await solvers.Run(() =>
        {
            using var span = Telemetry.Start("block solves", parent)?.SetTag("ies.count", tasks.Length);
            var began = Stopwatch.GetTimestamp();
            BlockAnswer?[] solved = [.. blocks.Zip(tasks, (block, task) => BlockSolver.Solve(block, task, stop))];
            Telemetry.SolveTime.Record(Stopwatch.GetElapsedTime(began).TotalSeconds, Telemetry.Kind("work item"));
            return solved;
        });
        return Parcel.Of(new BlockAnswers(solvers.Count, answers));
    }
}
