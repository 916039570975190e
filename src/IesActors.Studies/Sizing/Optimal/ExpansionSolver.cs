using IesActors.Optimization.Decomposing;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Solves the programs of one sizing, whole or in blocks. Those that an earlier attempt solved are read back.</summary>
internal sealed class ExpansionSolver(
    double gap,
    Workers workers,
    SizingState earlier,
    ICheckpoints checkpoints,
    CancellationToken cancel
)
{
    private readonly List<SolvedProgram> _solved = [];

    public required Action<Progress> Report { get; init; }

    /// <inheritdoc cref="OptimalSizer.Host"/>
    public Func<Block[], IBlockHost>? Host { get; init; }

    /// <inheritdoc cref="OptimalSizer.Decomposes"/>
    public bool? Decomposes { get; init; }

    /// <summary>The parts in which the last program was solved.</summary>
    public int Blocks => _solved[^1].Blocks;

    /// <summary>Null if there is no solution.</summary>
    public async Task<ProvenSolution?> Solve(ExpansionProgram expansion)
    {
        if (_solved.Count < earlier.Solved.Count)
        {
            _solved.Add(earlier.Solved[_solved.Count]);
            return _solved[^1].Solution;
        }

        // Whatever the decomposition cannot settle goes to the solver whole, which also proves it if there is no solution.
        _solved.Add(
            await SolveInBlocks(expansion)
                ?? new(await workers.Run(() => WholeSolve.Of(expansion.Program, gap, cancel)), Blocks: 1)
        );
        await SaveIfDue(() => null);
        return _solved[^1].Solution;
    }

    // The rounds grow with the master, and the whole solve with more than the square of the program.
    private static bool PaysToDecompose(Split split) =>
        split.Parts.Length >= 6
        && split.Whole.Columns.Length >= 20_000
        && split.MasterColumns.Count <= 40 * split.Parts.Length;

    private async Task<SolvedProgram?> SolveInBlocks(ExpansionProgram expansion)
    {
        if (await Decompose(expansion) is not { } parts)
        {
            return null;
        }

        var blocks = Array.ConvertAll(parts.Blocks, placed => placed.Block);
        using var host = Host?.Invoke(blocks) ?? new LocalBlocks(blocks, workers, cancel);
        using var benders = new Benders(parts, host, gap, workers, cancel)
        {
            Report = rounds => Report(BoundsReport.After(rounds, gap)),
            Pause = SaveIfDue,
        };
        var start = _solved.Count == earlier.Solved.Count ? earlier.Benders : null;
        return await benders.Solve(start) is { } solution ? new(solution, blocks.Length) : null;
    }

    private async Task<Decomposed?> Decompose(ExpansionProgram expansion)
    {
        var split = await workers.Run(() => new Split(expansion.Program, expansion.Labels));
        return split.HasLinearBlocks && (Decomposes ?? PaysToDecompose(split))
            ? await Decomposed.Of(split, workers)
            : null;
    }

    private Task SaveIfDue(Func<BendersState?> benders) =>
        checkpoints.IsDue
            ? checkpoints.Save(new SizingState { Solved = _solved, Benders = benders() })
            : Task.CompletedTask;
}
