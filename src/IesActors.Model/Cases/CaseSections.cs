using IesActors.Input;
using IesActors.Input.Documents;
using IesActors.Input.Time;

namespace IesActors.Model.Cases;

/// <summary>The top of a case file. Sections are read one by one, because each needs the ones before.</summary>
internal sealed class CaseSections : Settings
{
    public const int CurrentFormat = 1;

    [Key("The version of the case format: write `format: 1`.", Measure.Number, Allowed.Positive)]
    public required int Format { get; init; }

    [Key("A title for the results.", Spelled = "name")]
    public string? Title { get; init; }

    [Key("The steps of a simulation.")]
    public Node? Time { get; init; }

    [Key("The stages and blocks of a plan.")]
    public Node? Plan { get; init; }

    [Key("The electric network.")]
    public Node? Power { get; init; }

    [Key("The gas network and the gas itself.")]
    public Node? Gas { get; init; }

    [Key("The assets, by name.")]
    public Node? Assets { get; init; }

    [Key("Named changes to the case, each as paths with their values, as `--set` takes them.")]
    public Node? Variants { get; init; }

    [Key("The figures of the summary that `--variants` sets side by side in the terminal.")]
    public string[] Compare { get; init; } = [];

    [Key("The life and discount rate with which investments are judged.")]
    public Node? Economics { get; init; }

    [Key("What `ies size` searches for.")]
    public Node? Size { get; init; }

    [Key("The sources of uncertainty, by name. They apply only to runs with scenarios.")]
    public Node? Uncertainty { get; init; }
}

internal sealed class TimeSettings : Settings
{
    [Key("The start of the first step, as in `2026-01-01T00:00+01:00`. Without an offset it is UTC.")]
    public required string Start { get; init; }

    [Key("The length of a step.", Measure.Duration, Allowed.Positive)]
    public required double Step { get; init; }

    [Key("The number of steps.", Measure.Number, Allowed.Positive)]
    public required int Steps { get; init; }

    public StepHorizon? Horizon { get; private set; }

    public override void Check(Binder binder)
    {
        if (Stamp.Parse(Start) is not { EitherOrder: false } stamp || stamp.Local(DateOrder.DayFirst) is not { } local)
        {
            Reject(binder.Problems, "start", $"{Spelling.Quote(Start)} is not a time. Write it as 2026-01-01T00:00+01:00.");
        }
        else if (Steps > Limits.Steps || Step * Steps > 200 * 8760 || Step * 3600 < 0.001)
        {
            Reject(binder.Problems, null, $"A run has at most {Limits.Steps} steps of at least a millisecond, and spans at most 200 a.");
        }
        else
        {
            Horizon = new(new DateTimeOffset(local, stamp.Offset ?? TimeSpan.Zero), TimeSpan.FromMilliseconds((long)Math.Round(Step * 3_600_000)), Steps);
        }
    }
}

internal sealed class EconomicsSettings : Settings
{
    [Key("The project's life, rounded up to whole years. The default is that of its longest-lived item.", Measure.Lifetime, Allowed.Positive)]
    public double? Life { get; init; }

    [Key("The yearly rate of net present values. The default is the items' `interest`, weighted by their prices.", Measure.Share, Allowed.Fraction)]
    public double? DiscountRate { get; init; }

    public override void Check(Binder binder)
    {
        if (Life > InvestmentItem.LongestLife)
        {
            Reject(binder.Problems, "life", $"It can be at most {InvestmentItem.LongestLife} a.");
        }
    }
}

internal sealed class PlanSettings : Settings
{
    [Key("The number of stages.", Measure.Number, Allowed.Positive)]
    public required int Stages { get; init; }

    [Key("The length of each load block of a stage.", Measure.Duration, Allowed.Positive)]
    public required double[] Blocks { get; init; }

    [Key("The yearly rate at which later stages are discounted.", Measure.Share, Allowed.Fraction)]
    public double DiscountRate { get; init; }

    [Key("The number of straight pieces of a pipe's pressure drop, in each direction.", Measure.Number, Allowed.Positive)]
    public int Segments { get; init; } = 2;

    [Key("Reads every series by the steps of `time`, and derives the blocks from them. The default is true if a series has time stamps.")]
    public bool? FromSeries { get; init; }

    public StageHorizon Horizon => new(Stages, Blocks);

    public override void Check(Binder binder)
    {
        if (Blocks.Length == 0 || (long)Stages * Blocks.Length > Limits.Blocks || Segments > 1000)
        {
            Reject(binder.Problems, null, $"A plan needs at least one block, and has at most {Limits.Blocks} blocks in all and 1000 segments.");
        }
    }
}
