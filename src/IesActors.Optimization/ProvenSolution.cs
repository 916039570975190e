namespace IesActors.Optimization;

/// <summary>A solution with its duals, and a cost that no solution is below.</summary>
internal sealed record ProvenSolution(double[] Values, double[] Duals, double Bound);
