using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace IesActors.Studies.Scenarios;

internal static class Statistics
{
    private const double Tail = 0.05;

    public static readonly string[] Names =
    [
        "mean",
        "std",
        "ci95_low",
        "ci95_high",
        "p5",
        "p50",
        "p95",
        "cvar5",
        "cvar95",
        "min",
        "max",
        "count",
    ];

    /// <summary>The figures that <see cref="Names"/> lists, of the values that exist.</summary>
    public static double[] Of(IEnumerable<double> sample)
    {
        var sorted = sample.Where(double.IsFinite).Order().ToArray();
        if (sorted.Length == 0)
        {
            return [.. Names.Select(name => name == "count" ? 0 : double.NaN)];
        }

        var (mean, std) = ArrayStatistics.MeanStandardDeviation(sorted);
        var margin = Margin(std, sorted.Length);
        return
        [
            mean,
            std,
            mean - margin,
            mean + margin,
            Quantile(sorted, 0.05),
            Quantile(sorted, 0.5),
            Quantile(sorted, 0.95),
            TailMean(sorted),
            TailMean(sorted.Reverse()),
            sorted[0],
            sorted[^1],
            sorted.Length,
        ];
    }

    public static double Quantile(double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);

    /// <summary>Half the 95 % confidence interval of a mean, by Student's t.</summary>
    public static double Margin(double std, long count) =>
        count < 2
            ? double.NaN
            : std
                / Math.Sqrt(count)
                * (count > 2000 ? 1.959964 + (2.3723 / (count - 1)) : StudentT.InvCDF(0, 1, count - 1, 0.975));

    // The mean of the first 5 % of the weight, which may end part of the way through a value.
    private static double TailMean(IEnumerable<double> worstFirst)
    {
        var weight = Tail * worstFirst.Count();
        return worstFirst.Take((int)Math.Ceiling(weight)).Select((value, i) => value * Math.Min(1, weight - i)).Sum()
            / weight;
    }
}
