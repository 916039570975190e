namespace IesActors.Studies.Planning;

internal enum StopReason
{
    /// <summary>The gap asked for is proven.</summary>
    Gap,

    /// <summary>The method can close the gap no further.</summary>
    NoProgress,

    /// <summary>The bound lies within the confidence interval of the simulated cost.</summary>
    Interval,
    IterationLimit,
    TimeLimit,
    Interrupted,
}

internal sealed record BoundsRow(string Phase, int Iteration, double Lower, double Upper)
{
    public static SmallTable Table(List<BoundsRow> rows) =>
        new(
            "bounds.csv",
            ["phase", "iteration", "lower_bound", "upper_bound"],
            rows.ConvertAll(row => new TableRow([row.Phase], [row.Iteration, row.Lower, row.Upper]))
        );
}

/// <summary>A <see cref="PlanState"/> in a checkpoint.</summary>
internal sealed record SavedBounds(
    double Lower,
    double Upper,
    StageSolution[]? Plan,
    bool PricesSettled,
    int Iterations,
    List<BoundsRow> History
);

/// <summary>The best plan found so far, the best proven bound, and how they came about.</summary>
internal sealed class PlanState(double targetGap, Action<Progress>? report = null)
{
    private const double UsualIterations = 40;

    public double TargetGap { get; } = targetGap;

    public double Lower { get; private set; } = double.NegativeInfinity;

    /// <summary>The cost of <see cref="Plan"/>, which meets every constraint.</summary>
    public double Upper { get; private set; } = double.PositiveInfinity;

    public StageSolution[]? Plan { get; private set; }

    /// <summary>The plan's duals come from the whole horizon. A stage's own can be wrong, since it may sit on a kink of its cuts.</summary>
    public bool PricesSettled { get; private set; }

    public int Iterations { get; set; }

    public List<BoundsRow> History { get; } = [];

    public double Gap => GapBetween(Lower, Upper);

    public bool GapIsMet => Gap <= Math.Max(TargetGap, 1e-9);

    // SDDP has no gap until its policy is simulated, so only the count of its iterations says how far it has come.
    private double Done =>
        History is [.., var last] && GapBetween(last.Lower, last.Upper) is var gap && double.IsFinite(gap)
            ? Progress.OfGap(gap, TargetGap)
            : History.Count / (History.Count + UsualIterations);

    public static double GapBetween(double lower, double upper) =>
        !double.IsFinite(upper - lower) ? double.PositiveInfinity
        : upper <= lower ? 0
        : (upper - lower) / Math.Max(Math.Max(Math.Abs(upper), Math.Abs(lower)), 1e-3);

    public SavedBounds Save() => new(Lower, Upper, Plan, PricesSettled, Iterations, History);

    public void Restore(SavedBounds saved)
    {
        Lower = saved.Lower;
        Upper = saved.Upper;
        Plan = saved.Plan;
        PricesSettled = saved.PricesSettled;
        Iterations = saved.Iterations;
        History.AddRange(saved.History);
    }

    public void Prove(double bound) => Lower = Math.Max(Lower, bound);

    /// <summary>Keeps a cheaper plan, or an equally cheap one with settled prices.</summary>
    public void Offer(double cost, Func<StageSolution[]> plan, bool pricesSettled)
    {
        if (cost < Upper + (pricesSettled && !PricesSettled ? (1e-7 * Math.Abs(cost)) + 1e-9 : 0))
        {
            (Upper, Plan, PricesSettled) = (cost, plan(), pricesSettled);
        }
    }

    /// <summary>A relaxation passes its own upper bound, which no real plan has reached.</summary>
    public void Record(string phase, double? upper = null)
    {
        var row = new BoundsRow(phase, History.Count(earlier => earlier.Phase == phase) + 1, Lower, upper ?? Upper);
        History.Add(row);
        var gap = GapBetween(row.Lower, row.Upper);
        Telemetry.Completed.Add(1, Telemetry.Kind("iteration"));
        System
            .Diagnostics.Activity.Current?.SetTag("ies.phase", phase)
            .Tag("ies.lower_bound", row.Lower)
            .Tag("ies.upper_bound", row.Upper)
            .Tag("ies.gap", gap);
        Announce($"{phase} {row.Iteration}: bound {Lower:N0}{(double.IsFinite(gap) ? $", gap {100 * gap:G3} %" : "")}");
    }

    /// <summary>Says what is being done, beside the bounds so far.</summary>
    /// <param name="status">A line for the user.</param>
    /// <param name="ofTheRest">How much has been done of what follows the last iteration.</param>
    public void Announce(string status, double ofTheRest = 0) =>
        report?.Invoke(
            new(Done + ((1 - Done) * ofTheRest), status)
            {
                Lower = [.. History.Select(earlier => earlier.Lower)],
                Upper = [.. History.Select(earlier => earlier.Upper)],
            }
        );
}
