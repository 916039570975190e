namespace IesActors.Model.Planning;

/// <summary>
/// What a store carries from stage to stage: the columns of its level before and after, its balance row, its limits before, and
/// the share of the level before that a standing loss leaves.
/// </summary>
internal readonly record struct StateLink(
    int Before,
    int After,
    int Balance,
    double Initial,
    double Lower,
    double Upper,
    double Kept
);

/// <summary>Where a store's inflow stands in a stage: as a constant of its balance row, at this volume for each m³/s of its mean.</summary>
internal sealed record RiverLink(string Store, int Balance, double Volume, double MeanInflow);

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

/// <summary>One stage of a plan, with discounted costs. Its periods are load blocks, which only the stage's own rows join.</summary>
internal sealed class StageModel(StageModel? spare) : CostedProgram(spare)
{
    public List<StateLink> States { get; } = [];

    public List<RiverLink> Rivers { get; } = [];

    /// <summary>The readings of each block, and last those of the stage as a whole. Empty unless asked for.</summary>
    public List<List<PlanReading>> Readings { get; } = [];

    /// <summary>An asset whose choice between two flows is among the program's curves.</summary>
    public Asset? Exclusive { get; set; }

    /// <summary>What a block's values cost, and what they add to each of the stage's own rows.</summary>
    public (double Cost, double[] RowUse) Footprint(Section block, ReadOnlySpan<double> values)
    {
        var inStage = new double[Program.Columns.Length];
        var use = new double[Periods[0].Rows.Start.Value];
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
}
