namespace IesActors.Networks;

/// <summary>The input is valid, but its equations or limits have no solution. The message names the place.</summary>
internal sealed class NoSolutionException(string message) : Exception(message);
