namespace IesActors.Optimization.Decomposing;

/// <summary>What one solve of a block leaves for the next.</summary>
/// <param name="Basis">The status of each column and then of each row, or null for a cold start.</param>
/// <param name="IsSoftThroughout">Few blocks ever need to break rows of their own: those whose demand has no price of shortage.</param>
internal sealed record BlockStart(byte[]? Basis = null, bool IsSoftThroughout = false);

/// <summary>With its block, all that a solve depends on. So any worker gives the same answer, at any time.</summary>
/// <param name="Shared">The block's shared values.</param>
/// <param name="Severity">The factor on every penalty.</param>
/// <param name="Start">From the block's last solve.</param>
/// <param name="WantsValues">Whether the answer holds the solution too.</param>
internal sealed record BlockTask(double[] Shared, double Severity, BlockStart Start, bool WantsValues);

/// <summary>A block's least cost at one point of the master, and how that changes with each shared value.</summary>
/// <param name="Cost">With the penalties.</param>
/// <param name="Penalties">What is paid for broken rows.</param>
/// <param name="Slopes">By shared value.</param>
/// <param name="Duals">Of the block's rows.</param>
internal sealed record BlockCut(double Cost, double Penalties, double[] Slopes, float[] Duals);

internal sealed record BlockAnswer(BlockCut Cut, BlockStart Next, double[]? Values);

/// <summary>Solves the blocks of one program, round after round.</summary>
internal interface IBlockHost : IDisposable
{
    /// <summary>Takes a task for each block. An answer is null if its block has no solution, even with its rows broken.</summary>
    Task<BlockAnswer?[]> Solve(BlockTask[] tasks);
}

/// <summary>Solves blocks within this process.</summary>
internal sealed class LocalBlocks(Block[] blocks, Workers workers, CancellationToken cancel) : IBlockHost
{
    public Task<BlockAnswer?[]> Solve(BlockTask[] tasks) =>
        workers.Each(tasks, (task, index) => BlockSolver.Solve(blocks[index], task, cancel));

    public void Dispose() { }
}
