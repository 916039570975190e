namespace IesActors.Studies.Planning;

/// <summary>A store's level at the end of each stage, and the value of one more unit in it, not discounted.</summary>
internal sealed record StoreTrajectory(string Name, double[] Levels, double[] Values);

/// <summary>What a plan expects of each stage; under uncertainty, on average. Costs are not discounted.</summary>
internal sealed record Trajectory(
    double StageHours,
    double DiscountRate,
    double[] Costs,
    double[] UnservedMwh,
    double[] GasShortageM3,
    StoreTrajectory[] Stores
)
{
    public static string[] StoresOf(StageModel stage) =>
        [.. stage.SoftRows.Where(soft => soft.Kind == SoftKind.Store).Select(soft => soft.Name)];

    /// <summary>A stage's totals, and then the level and the value of each store. A store of fixed volume has the level 0.</summary>
    public static double[] FiguresOf(Case system, StageModel stage, LinearProgram priced, StageSolution solution) =>
        [
            .. StageFigures.Totals(system, stage, priced, solution.Values),
            .. stage
                .SoftRows.Where(soft => soft.Kind == SoftKind.Store)
                .SelectMany(soft =>
                    new[]
                    {
                        stage
                            .States.Where(state => state.Balance == soft.Row)
                            .Sum(state => solution.Values[state.After]),
                        solution.Duals[soft.Row] / stage.Discount,
                    }
                ),
        ];

    public static Trajectory Of(Case system, string[] stores, double[][] figures)
    {
        double[] Column(int at) => Array.ConvertAll(figures, stage => stage[at]);
        var keys = StageFigures.Keys;
        var trajectory = new Trajectory(
            ((StageHorizon)system.Horizon).StageHours,
            system.Plan.DiscountRate,
            [],
            Column(Array.IndexOf(keys, "power.unserved_mwh")),
            Column(Array.IndexOf(keys, "gas.shortage_m3")),
            [
                .. stores.Select(
                    (name, i) =>
                        new StoreTrajectory(name, Column(keys.Length + (2 * i)), Column(keys.Length + (2 * i) + 1))
                ),
            ]
        );
        return trajectory with
        {
            Costs =
            [
                .. figures.Select(
                    (stage, t) => stage.Take(Enum.GetValues<CostKind>().Length).Sum() / trajectory.Discount(t)
                ),
            ],
        };
    }

    public double Discount(int stage) => StageBuilder.DiscountOf(DiscountRate, stage * StageHours);

    public bool IsWhole() =>
        StageHours > 0
        && DiscountRate >= 0
        && Costs.Length > 0
        && Stores.All(store => store is not null)
        && Stores
            .SelectMany(store => new[] { store.Levels, store.Values })
            .Concat([Costs, UnservedMwh, GasShortageM3])
            .All(values => values.Length == Costs.Length && values.All(double.IsFinite));
}
