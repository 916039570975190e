namespace IesActors.Optimization.Decomposing;

/// <summary>A block, and where its parts stand in the whole program and the master.</summary>
/// <param name="Block">Its numbers.</param>
/// <param name="Columns">Its columns' places in the whole program.</param>
/// <param name="Rows">Its rows' places in the whole program.</param>
/// <param name="Shared">Its shared values' places in the master.</param>
internal sealed record PlacedBlock(Block Block, int[] Columns, int[] Rows, int[] Shared);

/// <summary>The master and the blocks as programs of their own, and the way back from their solutions to one of the whole.</summary>
internal sealed class Decomposed(Split split, PlacedBlock[] blocks)
{
    private readonly int _columns = split.Whole.Columns.Length;
    private readonly int _rows = split.Whole.Rows.Length;
    private readonly List<int> _masterColumns = split.MasterColumns;

    public LinearProgram Master { get; } = split.MasterProgram();

    /// <inheritdoc cref="Split.Reaches"/>
    public double[] Reaches { get; } = split.Reaches();

    public PlacedBlock[] Blocks { get; } = blocks;

    public static async Task<Decomposed> Of(Split split, Workers workers) =>
        new(split, await workers.Each(split.Parts, (_, index) => BlockMaker.Make(split, index)));

    /// <summary>Joins a point of the master and the blocks' solutions at it.</summary>
    public double[] Values(double[] point, BlockAnswer[] answers)
    {
        var values = new double[_columns];
        foreach (var (column, value) in _masterColumns.Zip(point))
        {
            values[column] = value;
        }

        foreach (var (block, answer) in Blocks.Zip(answers))
        {
            foreach (var (column, value) in block.Columns.Zip(answer.Values!))
            {
                values[column] = value;
            }
        }

        return values;
    }

    /// <summary>One solve's duals suit only its own point. Weighed as their cuts are, they prove the bound, and so are prices of the whole.</summary>
    public double[] Duals(IEnumerable<(MasterCut Cut, double Weight)> proof)
    {
        var duals = new double[_rows];
        foreach (var (cut, weight) in proof)
        {
            foreach (var (row, dual) in Blocks[cut.Block].Rows.Zip(cut.Duals))
            {
                duals[row] += weight * dual;
            }
        }

        return duals;
    }
}
