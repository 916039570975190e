namespace IesActors.Studies.Planning.Stochastic;

/// <summary>When the policy is next judged, and what earlier checks have shown. Iterations count from those of a saved policy.</summary>
internal sealed record SddpCourse(int FirstIteration)
{
    public required int NextCheck { get; set; }

    public double BoundAtLastCheck { get; set; } = double.NegativeInfinity;

    public int ChecksWithoutGain { get; set; }

    public int PenaltyRises { get; set; }

    /// <summary>The bound had all but stopped rising at the last check.</summary>
    public bool IsSettled { get; set; }

    /// <summary>The last simulation's interval was by itself wider than the gap.</summary>
    public bool IsIntervalWide { get; set; }

    public bool IsJudging { get; set; }

    /// <summary>Set when training has ended without a verdict, and the policy is tried one last time.</summary>
    public StopReason? Stopped { get; set; }
}

/// <summary>All that SDDP needs to go on. The solvers hold nothing else. Tree or Simulation is a trial of the policy that is under way.</summary>
internal sealed record SddpCheckpoint(
    SddpCourse Course,
    SavedBounds Bounds,
    List<Cut>[] Cuts,
    double Penalty,
    TrainingState Training,
    List<TrialResult>[]? Tree,
    SimulationState? Simulation
);
