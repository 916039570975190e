namespace IesActors.Studies.Planning;

internal sealed class DeterministicPass : Pass
{
    /// <summary>Of the forward pass that is under way.</summary>
    public required TrialResult[] Results { get; init; }
}

/// <summary>Where DDP stands between two iterations.</summary>
internal sealed record DdpState(DeterministicPass[] Passes)
{
    /// <summary>The cheapest forward pass that broke no store's balance.</summary>
    public double Upper { get; set; } = double.PositiveInfinity;

    public double BestPenalised { get; set; } = double.PositiveInfinity;

    public int PassesWithoutGain { get; set; }

    public int PenaltyRises { get; set; }

    /// <summary>The iteration after which the stages last got new solvers.</summary>
    public int Reopened { get; set; }
}

/// <summary>DDP in a checkpoint. Facts, cuts and starts are by stage.</summary>
internal sealed record SavedDdp(
    DdpState State,
    StageFacts[] Facts,
    List<Cut>[] Cuts,
    double Penalty,
    WarmStart?[] Starts
);
