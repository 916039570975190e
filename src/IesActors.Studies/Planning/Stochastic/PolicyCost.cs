using IesActors.Studies.Scenarios;

namespace IesActors.Studies.Planning.Stochastic;

/// <summary>A store that missed its limits.</summary>
internal sealed record StoreBreach(int Stage, string Store);

/// <summary>
/// What a policy costs. Over a whole tree the mean is exact. Penalty is the part of the mean that is no real cost. Upper is what the
/// bound is held against; a sample has none for a risk.
/// </summary>
internal sealed record PolicyCost(
    double Mean,
    double Margin,
    double Upper,
    double Penalty,
    double BreachChance,
    StoreBreach? FirstBreach,
    ScenarioBatch? Scenarios = null,
    Trajectory? Trajectory = null
);
