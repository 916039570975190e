using IesActors.Input.Binding;
using IesActors.Input.Units;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace IesActors.Studies.Scenarios;

internal sealed class FactorSettings : Settings
{
    [Key("The kind of distribution.")]
    public Distribution Distribution { get; init; }

    [Key("For `discrete`: the factors.", Measure.Number, Allowed.Any)]
    public double[] Values { get; init; } = [];

    [Key(
        "For `discrete`: their chances, which add up to 1. The default is equal chances.",
        Measure.Share,
        Allowed.Fraction
    )]
    public double[]? Probabilities { get; init; }

    [Key("The mean of a continuous factor.", Measure.Number, Allowed.Positive)]
    public double Mean { get; init; } = 1;

    [Key("For `normal` and `lognormal`: the factor's standard deviation.")]
    public double Std { get; init; }

    [Key("For `weibull`: the shape.", Measure.Number, Allowed.Positive)]
    public double Shape { get; init; }

    [Key("A lower continuous factor is raised to this.", Measure.Number, Allowed.Any)]
    public double Min { get; init; }

    [Key("A higher continuous factor is lowered to this.", Measure.Number, Allowed.Any)]
    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The discrete factors in rising order, with their chances.</summary>
    public (double Factor, double Chance)[] Outcomes =>
        field ??= [
            .. Values
                .Select((value, i) => (value, Probabilities?[i] ?? 1.0 / Values.Length))
                .OrderBy(outcome => outcome.value),
        ];

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        Require(
            problems,
            $"a {KeyInfo.SnakeCase($"{Distribution}")} factor",
            Distribution switch
            {
                Distribution.Discrete => "values",
                Distribution.Weibull => "shape",
                _ => "std",
            }
        );
        Forbid(
            problems,
            "with this 'distribution'",
            Distribution switch
            {
                Distribution.Discrete => ["mean", "std", "shape", "min", "max"],
                Distribution.Weibull => ["values", "probabilities", "std"],
                _ => ["values", "probabilities", "shape"],
            }
        );
        if (
            Min > Max
            || (
                Has("values")
                && (
                    Values is []
                    || (
                        Probabilities is { } chances
                        && (chances.Length != Values.Length || Math.Abs(chances.Sum() - 1) > 1e-6)
                    )
                )
            )
        )
        {
            Reject(
                problems,
                "probabilities",
                "Give values, a probability for each so that they add up to 1, and 'min' below 'max'."
            );
        }
    }

    /// <summary>The continuous factor with the same quantile as a standard normal score.</summary>
    public double At(double score)
    {
        var variance = Math.Log(1 + (Std * Std / (Mean * Mean)));
        var factor = Distribution switch
        {
            Distribution.Normal => Mean + (Std * score),
            Distribution.Lognormal => Mean * Math.Exp((Math.Sqrt(variance) * score) - (variance / 2)),
            _ => Mean
                / SpecialFunctions.Gamma(1 + (1 / Shape))
                * Math.Pow(-Math.Log(Normal.CDF(0, 1, -score)), 1 / Shape),
        };
        return Math.Clamp(factor, Min, Max);
    }
}
