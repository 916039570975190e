namespace IesActors.Model.Stepping;

/// <summary>A strategy that may look ahead.</summary>
internal abstract class ScheduledStrategy : Settings
{
    [Key(
        "For `optimal`: how far it looks ahead, knowing prices, load, wind and sun.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double Window { get; init; } = 48;

    [Key("For `optimal`: how long a schedule is followed before the next is made.", Measure.Duration, Allowed.Positive)]
    public double Commit { get; init; } = 24;

    public abstract bool IsOptimal { get; }

    public override void Check(Binder binder)
    {
        Forbid(binder.Problems, "under this rule", IsOptimal ? [] : ["window", "commit"]);
        if (Commit > Window)
        {
            Reject(binder.Problems, Has("commit") ? "commit" : "window", "'commit' must not be longer than 'window'.");
        }
    }
}
