using IesActors.Input;

namespace IesActors.Model.Cases;

internal sealed class PlanSettings : Settings
{
    [Key("The number of stages.", Measure.Number, Allowed.Positive)]
    public required int Stages { get; init; }

    [Key("The length of each load block of a stage.", Measure.Duration, Allowed.Positive)]
    public required double[] Blocks { get; init; }

    [Key("The yearly rate at which later stages are discounted.", Measure.Share, Allowed.Fraction)]
    public double DiscountRate { get; init; }

    [Key(
        "The number of straight pieces of a pipe's pressure drop, in each direction.",
        Measure.Number,
        Allowed.Positive
    )]
    public int Segments { get; init; } = 2;

    [Key(
        "Reads every series by the steps of `time`, and derives the blocks from them. The default is true if a series has time stamps."
    )]
    public bool? FromSeries { get; init; }

    public StageHorizon Horizon => new(Stages, Blocks);

    public override void Check(Binder binder)
    {
        if (Blocks.Length == 0 || (long)Stages * Blocks.Length > Limits.Blocks || Segments > 1000)
        {
            Reject(
                binder.Problems,
                null,
                $"A plan needs at least one block, and has at most {Limits.Blocks} blocks in all and 1000 segments."
            );
        }
    }
}
