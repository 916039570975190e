using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Networks.Optimal;

/// <summary>An output that an optimal flow chooses, in MW or Mvar: a generator's, or one straight piece of its cost curve.</summary>
/// <param name="Bus">Where it feeds in.</param>
/// <param name="Direction">The MVA that each unit injects: 1 for active power, and i for reactive power.</param>
/// <param name="Least">It may be infinite.</param>
/// <param name="Most">So may this.</param>
/// <param name="Cost">In $/h.</param>
internal sealed record Supply(int Bus, Complex Direction, double Least, double Most, Polynomial Cost)
{
    /// <summary>The middle of its range, or the output nearest to zero if that has no middle.</summary>
    public double Middle => double.IsFinite(Most - Least) ? (Least + Most) / 2 : Math.Clamp(0, Least, Most);
}

/// <summary>A branch's rating in MVA at each end, and the range of θ_from − θ_to in radians. Each may be infinite.</summary>
internal readonly record struct BranchLimits(double Rating, double LeastAngle, double MostAngle);

/// <summary>What an optimal flow is asked. The buses bring their voltage limits, and dead ones are left out.</summary>
internal sealed record FlowProblem(
    PowerNetwork Network,
    Complex[] Demand,
    Supply[] Supplies,
    BranchLimits[] Limits,
    bool IsDc
);

/// <summary>A least-cost state of the network.</summary>
/// <param name="Voltage">Per unit.</param>
/// <param name="Angle">In radians.</param>
/// <param name="Outputs">Of each supply.</param>
/// <param name="Prices">What one more MW, and one more Mvar, of demand at each bus would cost in an hour. NaN at a dead bus.</param>
/// <param name="RatingValues">What one more MVA of each branch's rating would save in an hour.</param>
internal sealed record FlowOptimum(
    double[] Voltage,
    double[] Angle,
    double[] Outputs,
    Complex[] Prices,
    double[] RatingValues
)
{
    public int Iterations { get; init; }
}
