using IesActors.Studies.Planning.Segments;

namespace IesActors.Studies.Planning;

/// <summary>The bounds with which DDP ended.</summary>
internal sealed record DdpBounds(double Lower, double Upper);

/// <summary>All that a plan without uncertainty needs to go on. Ddp or Search is the part that is under way.</summary>
internal sealed record PlanCheckpoint(
    SavedBounds Bounds,
    Relaxation? Relaxation,
    DdpBounds? DdpBounds,
    SavedDdp? Ddp,
    SearchState? Search
);
