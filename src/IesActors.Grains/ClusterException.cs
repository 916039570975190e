namespace IesActors.Grains;

/// <summary>A fault of the cluster, in words meant for the user.</summary>
internal sealed class ClusterException(string message) : Exception(message);

/// <summary>A grain no longer has the state that a run gave it, as when its silo died. The run starts again from its journal.</summary>
internal sealed class StateLostException(string message) : Exception(message);
