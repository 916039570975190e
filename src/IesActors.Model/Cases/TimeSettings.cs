using IesActors.Input;
using IesActors.Input.Time;

namespace IesActors.Model.Cases;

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
            Reject(
                binder.Problems,
                "start",
                $"{Spelling.Quote(Start)} is not a time. Write it as 2026-01-01T00:00+01:00."
            );
        }
        else if (Steps > Limits.Steps || Step * Steps > 200 * 8760 || Step * 3600 < 0.001)
        {
            Reject(
                binder.Problems,
                null,
                $"A run has at most {Limits.Steps} steps of at least a millisecond, and spans at most 200 a."
            );
        }
        else
        {
            Horizon = new(
                new DateTimeOffset(local, stamp.Offset ?? TimeSpan.Zero),
                TimeSpan.FromMilliseconds((long)Math.Round(Step * 3_600_000)),
                Steps
            );
        }
    }
}
