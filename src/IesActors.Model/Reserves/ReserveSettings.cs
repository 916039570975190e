using System.IO.Enumeration;

namespace IesActors.Model.Reserves;

internal enum ReserveDirection
{
    Up,
    Down,
}

internal sealed class ReserveSettings : Settings
{
    [Key("`up` is held ready to give more, and `down` to give less.")]
    public ReserveDirection Direction { get; init; }

    [Key("The reserve that must be held.", Measure.Power)]
    public required Series Amount { get; init; }

    [Key(
        "A plant holds no more than its ramp gives in this time. The default is a whole step.",
        Measure.Duration,
        Allowed.Positive
    )]
    public double ResponseTime { get; init; } = double.PositiveInfinity;

    [Key("How long a battery must be able to give what it holds.", Measure.Duration)]
    public double Duration { get; init; } = 1;

    [Key(
        "Who may hold it: names, in which `*` stands for any text, types or groups. The default is all thermal, gas and hydro plants and batteries."
    )]
    public string[]? Assets { get; init; }

    [Key("Its area: only assets at these buses may hold it.", Names = "bus")]
    public string[]? Buses { get; init; }

    [Key("The cost of each MW that is lacking, for an hour. Without it, all must be held.", Measure.PowerPrice)]
    public Series? ShortfallCost { get; init; }

    public bool Admits(Asset asset, Case system) =>
        asset.Reserve != ReserveAbility.None
        && (Assets?.Any(word => Fits(word, asset)) ?? asset.Reserve == ReserveAbility.ByDefault)
        && Buses?.Contains(asset.AtBus) != false
        && !asset.KeepsRule(system);

    public void CheckLinks(Case system, Problems problems)
    {
        if (!system.IsStepped)
        {
            return;
        }

        if (!system.IsScheduled)
        {
            Reject(problems, null, "Only an optimal dispatch holds reserves. Add dispatch: {method: optimal}.");
        }
        else if (!system.Assets.Any(asset => Admits(asset, system)))
        {
            Reject(
                problems,
                null,
                "No asset can hold it. Check 'assets' and 'buses': it takes a plant, a farm or a battery that follows no rule of its own."
            );
        }
    }

    /// <summary>The words under <c>assets</c> that add nobody. An asset may have been removed on purpose, so they are no error.</summary>
    public IEnumerable<string> Doubts(Case system)
    {
        var able = system.Assets.Where(asset => asset.Reserve != ReserveAbility.None).ToList();
        return (Assets ?? [])
            .Where(word => !able.Exists(asset => Fits(word, asset)))
            .Select(word => $"{Path}.assets: {Spelling.Quote(word)} names no asset that can hold reserve.");
    }

    private static bool Fits(string word, Asset asset) =>
        word == asset.Type
        || word == asset.Group
        || FileSystemName.MatchesSimpleExpression(word, asset.Name, ignoreCase: false);
}

/// <summary>Whether an asset can hold reserve.</summary>
internal enum ReserveAbility
{
    None,

    /// <summary>Only where a reserve names it.</summary>
    IfNamed,
    ByDefault,
}
