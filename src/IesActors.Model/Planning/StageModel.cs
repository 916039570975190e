namespace IesActors.Model.Planning;

internal enum CostKind
{
    PowerOperation,
    PowerShortage,
    GasSupply,
    GasShortage,

    /// <summary>Gas sold outside the system: a negative cost.</summary>
    GasSales,
}

/// <summary>What a store carries from stage to stage: the columns of its level before and after, its balance row, and its limits before.</summary>
internal readonly record struct StateLink(
    int Before,
    int After,
    int Balance,
    double Initial,
    double Lower,
    double Upper
);

internal enum SoftKind
{
    Store,
    Bus,
    Node,
    Pipe,
    Compressor,
}

/// <summary>
/// A row that may be broken at a price: to keep a stage solvable, or to show why a case is not.
/// Energy is the MWh that one unit of the row stands for, and Unit its typical size.
/// </summary>
internal readonly record struct SoftRow(int Row, SoftKind Kind, string Name, int Block, double Energy, double Unit);

/// <summary>The columns and rows of one load block. Only the stage's own rows join it to others.</summary>
internal readonly record struct BlockRange(Range Columns, Range Rows);

/// <summary>One stage's part of a solution, in the order of its program.</summary>
internal sealed record StageSolution(double[] Values, double[] Duals);

/// <summary>A row of a result table. Its values come from a solution.</summary>
internal sealed record PlanReading(
    string Table,
    string[] LabelColumns,
    string[] Labels,
    string[] Columns,
    Func<StageSolution, double[]> Read
);

/// <summary>One stage of a plan as a linear program, with discounted costs. It may take over the memory of one that is no longer used.</summary>
internal sealed class StageModel(StageModel? spare)
{
    public LinearProgram Program { get; } = spare?.Program.Cleared() ?? new();

    /// <summary>Of each column.</summary>
    public List<CostKind> CostKinds { get; } = Cleared(spare?.CostKinds);

    public List<StateLink> States { get; } = [];

    public List<SoftRow> SoftRows { get; } = Cleared(spare?.SoftRows);

    public List<BlockRange> Blocks { get; } = [];

    /// <summary>The readings of each block, and last those of the stage as a whole. Empty unless asked for.</summary>
    public List<List<PlanReading>> Readings { get; } = [];

    /// <summary>The highest price of energy in the stage, in $/MWh and not discounted.</summary>
    public double PriceCeiling { get; set; }

    public double Discount { get; init; }

    /// <summary>An asset whose choice between two flows is among the program's curves.</summary>
    public Asset? Exclusive { get; set; }

    /// <summary>What a block's values cost, and what they add to each of the stage's own rows.</summary>
    public (double Cost, double[] RowUse) Footprint(BlockRange block, ReadOnlySpan<double> values)
    {
        var (inStage, use) = (new double[Program.Columns.Length], new double[Blocks[0].Rows.Start.Value]);
        values.CopyTo(inStage.AsSpan(block.Columns));
        foreach (var entry in Program.Entries)
        {
            if (entry.Row < use.Length)
            {
                use[entry.Row] += entry.Value * inStage[entry.Column];
            }
        }

        return (Program.CostOf(inStage), use);
    }

    /// <summary>Adds two columns that break a soft row either way at a cost. Returns the first: it adds to the row, the next subtracts.</summary>
    public static int Soften(
        LinearProgram program,
        int row,
        double cost,
        double unit,
        double limit = double.PositiveInfinity
    )
    {
        var first = program.AddColumn(0, limit, cost, unit);
        program.Put(row, first, 1);
        program.Put(row, program.AddColumn(0, limit, cost, unit), -1);
        return first;
    }

    private static List<T> Cleared<T>(List<T>? list)
    {
        list?.Clear();
        return list ?? [];
    }
}
