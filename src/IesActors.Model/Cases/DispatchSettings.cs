using IesActors.Input.Files;

namespace IesActors.Model.Cases;

internal enum DispatchMethod
{
    Rules,
    Optimal,
}

internal sealed class DispatchSettings : Settings
{
    [Key(
        "`rules` decides each step by merit order and the assets' strategies. `optimal` [schedules all assets together](dispatch.md), within the limits of the networks."
    )]
    public DispatchMethod Method { get; init; }

    [Key("How far each schedule looks ahead step by step.", Measure.Duration, Allowed.Positive)]
    public double Window { get; init; } = 48;

    [Key(
        "How long a schedule is followed before the next is made. The default is 24 h, or `window` if that is shorter.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double? Commit { get; init; }

    [Key(
        "A window is solved until its cost is within this share of the least. The default is 0.5 % if a plant has a `commitment`, and otherwise 0.1 %.",
        Measure.Share,
        Allowed.Fraction
    )]
    public double? Gap { get; init; }

    [Key("`n-1` keeps every line within its `emergency_capacity` after the loss of any one line.")]
    public string Security { get; init; } = "none";

    [Key(
        "Cuts the run into [parts of this length](dispatch.md#splitting-a-long-run), which are solved at once.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double? Split { get; init; }

    [Key(
        "With `split`: how long before its first step each part starts, to settle its units and stores.",
        Measure.Duration
    )]
    public double Overlap { get; init; } = 24;

    public bool IsSecure => Characters.Keyword(Security) is "n_1" or "n-1";

    public double CommitHours => Commit ?? Math.Min(24, Window);

    public override void Check(Binder binder)
    {
        if (!IsSecure && Characters.Keyword(Security) != "none")
        {
            Reject(binder.Problems, "security", $"Unknown choice {Spelling.Quote(Security)}. Choose from: none, n-1.");
        }
        else if (IsSecure && Method != DispatchMethod.Optimal)
        {
            Reject(binder.Problems, "security", "Only an optimal dispatch allows for outages. Add 'method: optimal'.");
        }

        if (Split is not null && Method != DispatchMethod.Optimal)
        {
            Reject(
                binder.Problems,
                "split",
                "Only an optimal dispatch can be split. Add 'method: optimal', or remove 'split'."
            );
        }
        else if (Split < CommitHours)
        {
            Reject(
                binder.Problems,
                "split",
                $"A part must hold whole windows. Make it at least as long as 'commit', which is {CommitHours} h."
            );
        }
        else if (Split is null && Has("overlap"))
        {
            Reject(
                binder.Problems,
                "overlap",
                "Only the parts of a split run overlap. Add 'split: 30 d', or remove 'overlap'."
            );
        }

        if (Commit > Window)
        {
            Reject(binder.Problems, "commit", $"It must not be longer than 'window', which is {Window} h.");
        }
    }
}
