namespace IesActors.Studies.Planning;

/// <summary>All stages as one program, in which each store starts from the level that the stage before left.</summary>
internal sealed class WholeHorizon
{
    /// <summary>It may take over the memory of one that is no longer used.</summary>
    public WholeHorizon(Case system, bool withReadings = false, WholeHorizon? spare = null)
    {
        (Case, Program) = (system, spare?.Program.Cleared() ?? new());
        Stages =
        [
            .. Enumerable
                .Range(0, system.Plan.Stages)
                .Select(stage =>
                    StageBuilder.Build(system, stage, withReadings, spare?.Stages.ElementAtOrDefault(stage))
                ),
        ];
        Starts = new (int, int)[Stages.Length];
        for (var stage = 0; stage < Stages.Length; stage++)
        {
            var (column, row) = Starts[stage] = Program.Append(Stages[stage].Program);
            for (var i = 0; stage > 0 && i < Stages[stage].States.Count; i++)
            {
                var state = Stages[stage].States[i];
                Program.Columns[column + state.Before] = Program.Columns[column + state.Before] with
                {
                    Lower = 0,
                    Upper = 0,
                };
                Program.Put(
                    row + state.Balance,
                    Starts[stage - 1].Column + Stages[stage - 1].States[i].After,
                    state.Kept
                );
            }
        }
    }

    public Case Case { get; private set; }

    public StageModel[] Stages { get; }

    /// <summary>Where each stage's columns and rows begin.</summary>
    public (int Column, int Row)[] Starts { get; }

    /// <summary>Solvers get a copy, or add to it only.</summary>
    public LinearProgram Program { get; }

    public bool HasSegments => Program.Curves.Count > 0;

    public double PriceCeiling => Stages.Max(stage => stage.PriceCeiling);

    /// <summary>Each with its row in the whole program.</summary>
    public IEnumerable<(int Stage, SoftRow Soft)> SoftRows =>
        Stages.SelectMany(
            (model, stage) => model.SoftRows.Select(soft => (stage, soft with { Row = soft.Row + Starts[stage].Row }))
        );

    /// <summary>Makes the program that of a case which differs only in its reservoirs' inflows. The stages stay as they were built.</summary>
    public void TakeInflows(Case system)
    {
        Case = system;
        foreach (var (stage, model) in Stages.Index())
        {
            foreach (var river in model.Rivers)
            {
                var mean = StageBuilder.Mean(system.Store(river.Store).Inflow!, (StageHorizon)system.Horizon, stage);
                var row = Starts[stage].Row + river.Balance;
                Program.Rows[row] = model.Program.Rows[river.Balance];
                Program.PutConstant(row, (mean - river.MeanInflow) * river.Volume);
            }
        }
    }

    public StageSolution[] Split(Solver solved) => Split(solved.Values, solved.Duals);

    public StageSolution[] Split(double[] values, double[] duals) =>
        [
            .. Stages.Zip(Starts, (stage, start) =>
                new StageSolution(
                    values[start.Column..(start.Column + stage.Program.Columns.Length)],
                    duals[start.Row..(start.Row + stage.Program.Rows.Length)]
                )
            ),
        ];

    public int[] SegmentsOf(StageSolution[] plan) =>
        [
            .. Stages
                .Zip(plan, (stage, solution) => stage.Program.Curves.Select(curve => curve.SegmentOf(solution.Values)))
                .SelectMany(segments => segments),
        ];
}
