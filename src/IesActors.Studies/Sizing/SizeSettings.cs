using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Units;

namespace IesActors.Studies.Sizing;

internal enum SearchMethod
{
    Enumerate,
    Swarm,
    Optimal,
}

internal enum SizedStudy
{
    Simulate,
    Plan,
}

internal sealed class SizeSettings : Settings
{
    [Key("The figure of the summary to make largest, by its path.")]
    public string? Maximize { get; init; }

    [Key("The figure to make smallest, instead.")]
    public string? Minimize { get; init; }

    [Key("Ranks by the figure exactly as named, even where it [leaves out costs or sales](sizing.md#the-objective).")]
    public bool AsNamed { get; init; }

    [Key("Paths of numbers in the case, each with `{from, to}` and perhaps a `step`, or with `{values: [...]}`.")]
    public Node? Vary { get; init; }

    [Key("Paths of figures, each with `{min}`, `{max}` or both, in the unit that ends the path.")]
    public Node? SubjectTo { get; init; }

    [Key(
        "The default is `enumerate` if every range is of whole numbers, steps or values, and else `swarm`. `optimal` [makes the sizes variables of one program](sizing.md#optimal-sizing)."
    )]
    public SearchMethod? Method { get; init; }

    [Key(
        "`optimal` stops once its cost is proven to be within this share of the least.",
        Measure.Share,
        Allowed.Fraction
    )]
    public double Gap { get; init; } = 0.0005;

    [Key("The size of the swarm.", Measure.Number, Allowed.Positive)]
    public int Particles { get; init; } = 30;

    [Key("How often the swarm moves.", Measure.Number, Allowed.Positive)]
    public int Iterations { get; init; } = 30;

    [Key("The study that judges a design. The default is `simulate` if the case has a `time`.")]
    public SizedStudy? Study { get; init; }

    [Key("Starts from the best design of an earlier variant of the same run.")]
    public string? DesignFrom { get; init; }

    [Key("Sweeps round the best design, by name.")]
    public Named<SweepSettings> Sweeps { get; init; } = Named<SweepSettings>.Empty;

    public string Objective => Maximize ?? Minimize ?? Sizing.Objective.AnnualCost;

    public override void Check(Binder binder)
    {
        if (Method == SearchMethod.Optimal)
        {
            CheckOptimal(binder.Problems);
            return;
        }

        Forbid(binder.Problems, "without 'method: optimal'", ["gap"]);
        Require(binder.Problems, "a search without 'minimize'", Minimize is null ? ["maximize"] : []);
        Forbid(binder.Problems, "beside 'minimize'", Minimize is null ? [] : ["maximize"]);
        if ((long)Particles * Iterations > 1_000_000)
        {
            Reject(binder.Problems, null, "'particles' times 'iterations' can be at most a million.");
        }
    }

    private void CheckOptimal(Problems problems)
    {
        Forbid(
            problems,
            "with 'method: optimal'",
            ["maximize", "particles", "iterations", "sweeps", "design_from", "as_named"]
        );
        if (Objective != Sizing.Objective.AnnualCost)
        {
            Reject(
                problems,
                "minimize",
                $"'method: optimal' minimises {Sizing.Objective.AnnualCost}. Name that, or use 'method: swarm'."
            );
        }
    }
}

internal class RangeSettings : Settings
{
    [Key("The lowest value, with its unit.")]
    public Node? From { get; init; }

    [Key("The highest value.")]
    public Node? To { get; init; }

    [Key("The distance between values.")]
    public Node? Step { get; init; }

    [Key("The values themselves, instead of a range.")]
    public Node[]? Values { get; init; }

    [Key("For `method: optimal`: `to` is only a first guess, which is raised for as long as that lowers the cost.")]
    public bool Open { get; init; }

    public override void Check(Binder binder)
    {
        Require(binder.Problems, "a range without 'values'", Values is null or [] ? ["from", "to"] : []);
        Forbid(binder.Problems, "beside 'values'", Values is null ? [] : ["from", "to", "step", "open"]);
    }
}

internal sealed class SweepSettings : RangeSettings
{
    [Key("The path of the number to sweep. A series there gives way to a constant.")]
    public required string Vary { get; init; }

    [Key("The number of evenly spaced values, without a `step`.", Measure.Number, Allowed.Positive)]
    public int Points { get; init; } = 21;

    [Key("The figure to follow. The default is the objective.")]
    public string? Figure { get; init; }

    [Key("The value of the figure at which it breaks even.", Measure.Number, Allowed.Any)]
    public double BreakEven { get; init; }

    [Key("Changes that hold during the sweep, as paths with their values.")]
    public Node? With { get; init; }

    public override void Check(Binder binder)
    {
        base.Check(binder);
        if (With is not (null or MapNode) || Points is < 2 or > 10_000)
        {
            Reject(
                binder.Problems,
                null,
                "'with' takes paths with their values, and 'points' must be from 2 to 10000."
            );
        }
    }
}

internal sealed class LimitSettings : Settings
{
    [Key("The least that the figure may be.", Measure.Number, Allowed.Any)]
    public double Min { get; init; } = double.NegativeInfinity;

    [Key("The most that the figure may be.", Measure.Number, Allowed.Any)]
    public double Max { get; init; } = double.PositiveInfinity;

    public override void Check(Binder binder)
    {
        if (Min > Max || double.IsInfinity(Min) && double.IsInfinity(Max))
        {
            Reject(binder.Problems, null, "Give 'min', 'max', or both with 'min' the lower.");
        }
    }

    /// <summary>By how much a value misses the limit, relative to it. Rounding does not count.</summary>
    public double Miss(double value) =>
        double.IsNaN(value)
            ? 1e9
            : Math.Max(
                0,
                (
                    value < Min ? (Min - value) / Math.Max(1, Math.Abs(Min))
                    : value > Max ? (value - Max) / Math.Max(1, Math.Abs(Max))
                    : 0
                ) - 1e-9
            );
}
