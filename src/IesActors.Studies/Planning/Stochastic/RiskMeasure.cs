namespace IesActors.Studies.Planning.Stochastic;

/// <summary>(1 − Weight) · the mean + Weight · the mean of the costliest Tail of the outcomes. It is applied at every stage.</summary>
internal sealed record RiskMeasure(double Tail = 1, double Weight = 1)
{
    public bool IsNeutral => Tail == 1 || Weight == 0;

    /// <summary>The weights under which the mean of the costs is their risk. Cuts are averaged with the same.</summary>
    public double[] Weights(double[] chances, double[] costs)
    {
        var (weights, left) = (Array.ConvertAll(chances, chance => (1 - Weight) * chance), Tail);
        foreach (var i in Enumerable.Range(0, costs.Length).OrderByDescending(i => costs[i]))
        {
            var share = Math.Min(chances[i], left);
            (weights[i], left) = (weights[i] + (Weight * share / Tail), left - share);
        }

        return weights;
    }

    public double Of(double[] chances, double[] costs) =>
        Weights(chances, costs).Zip(costs, (weight, cost) => weight * cost).Sum();
}
