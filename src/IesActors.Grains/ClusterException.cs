namespace IesActors.Grains;

/// <summary>A fault of the cluster, in words meant for the user.</summary>
internal sealed class ClusterException(string message) : Exception(message);
