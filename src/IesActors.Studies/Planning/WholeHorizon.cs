namespace IesActors.Studies.Planning;

/// <summary>All stages as one program, in which each store starts from the level that the stage before left.</summary>
internal sealed class WholeHorizon
{
    public WholeHorizon(Case system, bool withReadings = false)
    {
        Case = system;
        var first = StageBuilder.Build(system, 0, withReadings);
        Stages = [first, .. Enumerable.Range(1, system.Plan.Stages - 1).Select(stage => StageBuilder.Build(system, stage, withReadings, like: first))];
        Program.Reserve(first.Program, Stages.Length);
        Starts = new (int, int)[Stages.Length];
        for (var stage = 0; stage < Stages.Length; stage++)
        {
            var (column, row) = Starts[stage] = Program.Append(Stages[stage].Program);
            for (var i = 0; stage > 0 && i < Stages[stage].States.Count; i++)
            {
                var state = Stages[stage].States[i];
                Program.Columns[column + state.Before] = Program.Columns[column + state.Before] with { Lower = 0, Upper = 0 };
                Program.Put(row + state.Balance, Starts[stage - 1].Column + Stages[stage - 1].States[i].After, 1);
            }
        }
    }

    public Case Case { get; }

    public StageModel[] Stages { get; }

    /// <summary>Where each stage's columns and rows begin.</summary>
    public (int Column, int Row)[] Starts { get; }

    /// <summary>Solvers get a copy, or add to it only.</summary>
    public LinearProgram Program { get; } = new();

    public bool HasSegments => Program.Curves.Count > 0;

    public double PriceCeiling => Stages.Max(stage => stage.PriceCeiling);

    /// <summary>Each with its row in the whole program.</summary>
    public IEnumerable<(int Stage, SoftRow Soft)> SoftRows =>
        Stages.SelectMany((model, stage) => model.SoftRows.Select(soft => (stage, soft with { Row = soft.Row + Starts[stage].Row })));

    public StageSolution[] Split(Solver solved) =>
    [
        .. Stages.Zip(Starts, (stage, start) => new StageSolution(
            solved.Values[start.Column..(start.Column + stage.Program.Columns.Length)], solved.Duals[start.Row..(start.Row + stage.Program.Rows.Length)])),
    ];

    public int[] SegmentsOf(StageSolution[] plan) => [.. Stages.Zip(plan, (stage, solution) => stage.Program.Curves.Select(curve => curve.SegmentOf(solution.Values))).SelectMany(segments => segments)];
}
