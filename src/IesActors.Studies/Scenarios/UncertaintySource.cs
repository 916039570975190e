using IesActors.Input.Binding;
using IesActors.Input.Units;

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

    [Key(
        "How often it is drawn. `block` is for plans, `day` and `step` for simulations, and `stage` for both if the case has a `plan`."
    )]
    public DrawPeriod Per { get; init; }

    [Key("A random factor that multiplies all it applies to.")]
    public FactorSettings? Factor { get; init; }

    [Key("The correlation of a factor's draw with the one before.", Measure.Number, Allowed.Fraction)]
    public double Autocorrelation { get; init; }

    [Key("Another source with a factor and the same `per`.")]
    public string? CorrelatedWith { get; init; }

    [Key("The correlation with that source, from −1 to 1.", Measure.Number, Allowed.Any)]
    public double Correlation { get; init; }

    [Key(
        "Draws one of these years, and reads every series from it: by its stamps, or else by a `year` column.",
        Measure.Number,
        Allowed.Positive
    )]
    public int[]? Years { get; init; }

    [Key(
        "For reservoirs' inflows in a plan, with `years` and `per: stage`: fits a periodic autoregressive model to those years."
    )]
    public bool Autoregressive { get; init; }

    [Key(
        "In a plan, the first stage that is uncertain. Those before keep the case's values.",
        Measure.Number,
        Allowed.Positive
    )]
    public int FromStage { get; init; } = 1;

    [Key("Replaces each day of a simulation by another day of the run, at most this far away.", Measure.Duration)]
    public double? DaysWithin { get; init; }

    [Key("Random failures of each element by itself.")]
    public OutageSettings? Outage { get; init; }

    /// <summary>Of its years or discrete factors; null if it has no finite list of outcomes.</summary>
    public double[]? Chances =>
        field ??=
            Years is { } years ? Array.ConvertAll(years, _ => 1.0 / years.Length)
            : Factor is { Distribution: Distribution.Discrete } factor
                ? Array.ConvertAll(factor.Outcomes, outcome => outcome.Chance)
            : null;

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        if (Autoregressive && (Years is not { Length: >= 3 } || Per != DrawPeriod.Stage))
        {
            Reject(problems, "autoregressive", "It needs 'per: stage', and at least three 'years' to fit.");
        }

        if (
            new object?[] { Factor, Years, DaysWithin, Outage }.Count(kind => kind is not null) != 1
            || Years is []
            || Years?.Any(year => year > 9000) == true
            || AppliesTo is []
        )
        {
            Reject(
                problems,
                null,
                "Give something to apply to, and exactly one of 'factor', 'years', 'days_within' and 'outage'."
            );
        }

        Forbid(
            problems,
            "without a 'factor'",
            Factor is null ? ["autocorrelation", "correlated_with", "correlation"] : []
        );
        Forbid(problems, "on days and outages", Factor is null && Years is null ? ["per"] : []);
        Forbid(problems, "on one draw a scenario", Per == DrawPeriod.Scenario ? ["autocorrelation"] : []);
        Require(
            problems,
            "a correlation",
            Has("correlated_with") || Has("correlation") ? ["correlated_with", "correlation"] : []
        );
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
