using IesActors.Input.Binding;
using IesActors.Input.Units;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace IesActors.Studies.Scenarios;

internal enum DrawPeriod
{
    Scenario,
    Stage,
    Block,
    Day,
    Step,
}

internal sealed class UncertaintySource : Settings
{
    [Key("The paths of the quantities it changes, or of the assets, lines, pipes and compressors that fail.")]
    public required string[] AppliesTo { get; init; }

    [Key("How often it is drawn. `block` is for plans, `day` and `step` for simulations, and `stage` for both if the case has a `plan`.")]
    public DrawPeriod Per { get; init; }

    [Key("A random factor that multiplies all it applies to.")]
    public FactorSettings? Factor { get; init; }

    [Key("The correlation of a factor's draw with the one before.", Measure.Number, Allowed.Fraction)]
    public double Autocorrelation { get; init; }

    [Key("Another source with a factor and the same `per`.")]
    public string? CorrelatedWith { get; init; }

    [Key("The correlation with that source, from −1 to 1.", Measure.Number, Allowed.Any)]
    public double Correlation { get; init; }

    [Key("Draws one of these years, and reads every series from it: by its stamps, or else by a `year` column.", Measure.Number, Allowed.Positive)]
    public int[]? Years { get; init; }

    [Key("For reservoirs' inflows in a plan, with `years` and `per: stage`: fits a periodic autoregressive model to those years.")]
    public bool Autoregressive { get; init; }

    [Key("In a plan, the first stage that is uncertain. Those before keep the case's values.", Measure.Number, Allowed.Positive)]
    public int FromStage { get; init; } = 1;

    [Key("Replaces each day of a simulation by another day of the run, at most this far away.", Measure.Duration)]
    public double? DaysWithin { get; init; }

    [Key("Random failures of each element by itself.")]
    public OutageSettings? Outage { get; init; }

    /// <summary>Of its years or discrete factors; null if it has no finite list of outcomes.</summary>
    public double[]? Chances => field ??= Years is { } years ? Array.ConvertAll(years, _ => 1.0 / years.Length)
        : Factor is { Distribution: Distribution.Discrete } factor ? Array.ConvertAll(factor.Outcomes, outcome => outcome.Chance) : null;

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        if (Autoregressive && (Years is not { Length: >= 3 } || Per != DrawPeriod.Stage))
        {
            Reject(problems, "autoregressive", "It needs 'per: stage', and at least three 'years' to fit.");
        }

        if (new object?[] { Factor, Years, DaysWithin, Outage }.Count(kind => kind is not null) != 1 || Years is [] || Years?.Any(year => year > 9000) == true || AppliesTo is [])
        {
            Reject(problems, null, "Give something to apply to, and exactly one of 'factor', 'years', 'days_within' and 'outage'.");
        }

        Forbid(problems, "without a 'factor'", Factor is null ? ["autocorrelation", "correlated_with", "correlation"] : []);
        Forbid(problems, "on days and outages", Factor is null && Years is null ? ["per"] : []);
        Forbid(problems, "on one draw a scenario", Per == DrawPeriod.Scenario ? ["autocorrelation"] : []);
        Require(problems, "a correlation", Has("correlated_with") || Has("correlation") ? ["correlated_with", "correlation"] : []);
        if (Math.Abs(Correlation) > 1)
        {
            Reject(problems, "correlation", "It must be from -1 to 1.");
        }
    }
}

internal enum Distribution
{
    Discrete,
    Normal,
    Lognormal,
    Weibull,
}

internal sealed class FactorSettings : Settings
{
    [Key("The kind of distribution.")]
    public Distribution Distribution { get; init; }

    [Key("For `discrete`: the factors.", Measure.Number, Allowed.Any)]
    public double[] Values { get; init; } = [];

    [Key("For `discrete`: their chances, which add up to 1. The default is equal chances.", Measure.Share, Allowed.Fraction)]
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
    public (double Factor, double Chance)[] Outcomes => field ??= [.. Values.Select((value, i) => (value, Probabilities?[i] ?? 1.0 / Values.Length)).OrderBy(outcome => outcome.value)];

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        Require(problems, $"a {KeyInfo.SnakeCase($"{Distribution}")} factor", Distribution switch { Distribution.Discrete => "values", Distribution.Weibull => "shape", _ => "std" });
        Forbid(problems, "with this 'distribution'", Distribution switch
        {
            Distribution.Discrete => ["mean", "std", "shape", "min", "max"],
            Distribution.Weibull => ["values", "probabilities", "std"],
            _ => ["values", "probabilities", "shape"],
        });
        if (Min > Max || (Has("values") && (Values is [] || (Probabilities is { } chances && (chances.Length != Values.Length || Math.Abs(chances.Sum() - 1) > 1e-6)))))
        {
            Reject(problems, "probabilities", "Give values, a probability for each so that they add up to 1, and 'min' below 'max'.");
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
            _ => Mean / SpecialFunctions.Gamma(1 + (1 / Shape)) * Math.Pow(-Math.Log(Normal.CDF(0, 1, -score)), 1 / Shape),
        };
        return Math.Clamp(factor, Min, Max);
    }
}

internal sealed class OutageSettings : Settings
{
    [Key("The mean time that an element runs before it fails.", Measure.Duration, Allowed.Positive)]
    public required double TimeToFailure { get; init; }

    [Key("The mean time that a repair takes.", Measure.Duration, Allowed.Positive)]
    public required double RepairTime { get; init; }

    public override void Check(Binder binder)
    {
        if (TimeToFailure + RepairTime < 0.01)
        {
            Reject(binder.Problems, null, "A failure and its repair must take at least 0.01 h together.");
        }
    }
}
