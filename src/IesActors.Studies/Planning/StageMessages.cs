using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Studies.Planning;

/// <summary>Planning paper, Eq. 24: the future cost is at least Constant + Slopes · levels at the stage's end.</summary>
internal sealed record Cut(double Constant, double[] Slopes)
{
    public static Cut Through(double[] levels, double cost, double[] slopes) =>
        new(cost - new Cut(0, slopes).At(levels), slopes);

    public double At(ReadOnlySpan<double> levels)
    {
        var cost = Constant;
        for (var i = 0; i < Slopes.Length; i++)
        {
            cost += Slopes[i] * levels[i];
        }

        return cost;
    }
}

/// <summary>LeastCost is the stage's cost with the best levels it could start from.</summary>
internal sealed record StageFacts(
    Outcome Outcome,
    double LeastCost,
    double PriceCeiling,
    double[] InitialLevels,
    OutcomeFacts? Outcomes = null
);

/// <summary>An exact trial keeps to the pipes' segments. Any other solves their relaxation.</summary>
internal sealed record Trial(double[] Levels, bool Exact = false, bool WantsSolution = false)
{
    /// <summary>Which of the stage's distinct outcomes comes about, if it has any.</summary>
    public int Outcome { get; init; }

    /// <summary>Asks for the figures of a <see cref="Trajectory"/>, and then the traces of <see cref="StageFigures"/>.</summary>
    public bool WantsFigures { get; init; }
}

/// <summary>Penalty is the $/MWh at which a store's balance may be broken, and FutureFloor a bound on all later stages.</summary>
internal sealed record StageOrder(Cut[] NewCuts, double FutureFloor, double Penalty, Trial Trial);

/// <summary>Gives a stage a new solver, whose results depend on its cuts and on this start alone.</summary>
internal sealed record ReopenOrder(Cut[] NewCuts, WarmStart? Start);

/// <summary>Objective = OwnCost + penalties + future cost. Slopes are by the levels before; Levels are those after.</summary>
internal sealed record TrialResult(
    double Objective,
    double Bound,
    double OwnCost,
    double FutureCost,
    double[] Slopes,
    double[] Levels
)
{
    public string? BreachedStore { get; init; }

    public StageSolution? Solution { get; init; }

    public double[]? Figures { get; init; }

    public bool Breached => BreachedStore is not null;

    public double Penalty => Breached ? Objective - FutureCost - OwnCost : 0;
}

/// <summary>Prices the blocks of a stage one by one, with the stage's own rows replaced by these duals.</summary>
internal sealed record BlockOrder(double[] Duals, int[] Segments, double Tolerance, int MaxNodes);

/// <summary>A block's best segments at those duals, with its cost and its part in each of the stage's own rows.</summary>
internal sealed record BlockResult(double Bound, double Gain, int[]? Segments, double Cost, double[] RowUse);

/// <summary>Wherever the stages of a plan live.</summary>
internal interface IStageHost
{
    /// <summary>Builds the stage. Call it before anything else.</summary>
    Task Start(int stage);

    /// <summary>Solves the stage once, from the best levels that it could have.</summary>
    Task<StageFacts> Facts(int stage);

    Task<TrialResult> Solve(int stage, StageOrder order);

    Task<WarmStart?> WarmStartOf(int stage);

    Task Reopen(int stage, ReopenOrder order);

    Task<BlockResult[]> PriceBlocks(int stage, BlockOrder order);
}
