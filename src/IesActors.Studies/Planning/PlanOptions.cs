using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Studies.Planning;

internal enum PlanMethod
{
    Ddp,
    Sddp,
    Direct,
}

/// <summary>How DDP deals with the segments of pipes.</summary>
internal enum PlanScheme
{
    /// <summary>DDP on the relaxation, then a search for segments over the whole horizon.</summary>
    Relaxed,

    /// <summary>Exact stages forward and relaxed stages backward.</summary>
    Paper,
}

internal sealed record PlanOptions
{
    public PlanMethod Method { get; init; }

    public PlanScheme Scheme { get; init; }

    /// <summary>The relative gap at which to stop.</summary>
    public double? Gap { get; init; }

    public TimeSpan? TimeLimit { get; init; }

    /// <summary>A scenario goes straight to the last pass over the whole horizon.</summary>
    public bool SkipsDdp { get; init; }

    public SddpOptions Sddp { get; init; } = new();

    public bool WritesMps { get; init; }

    public double GapFor(bool hasSegments) => Gap ?? (hasSegments ? 5e-4 : 1e-6);
}
