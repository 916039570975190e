namespace IesActors.Model.Assets;

internal sealed class SetPoint : Settings
{
    [Key("The number of a step, from 1.", Measure.Number, Allowed.Positive)]
    public required int Step { get; init; }

    [Key(
        "What it gives in that step, less what it draws. Of a converter, it is the input.",
        Measure.Power,
        Allowed.Any
    )]
    public required double Power { get; init; }
}

/// <summary>The steps in which an asset's power is given, and the schedule must go round it.</summary>
internal sealed class SetPoints(Asset asset, SetPoint[] points)
{
    public const string Key = "set_points";

    public const string Meaning =
        "Powers that an optimal dispatch must meet exactly, whatever size is chosen. A window sees only those of its own steps.";

    private readonly ILookup<int, double> _byStep = points.ToLookup(point => point.Step - 1, point => point.Power);

    /// <summary>The terms add up to its MW.</summary>
    public void Keep(PeriodModel model, params ReadOnlySpan<Term> power)
    {
        if (points.Length == 0 || model.Step is not { } step)
        {
            return;
        }

        foreach (var given in _byStep[step.First])
        {
            step.Soft(step.Limit(given, given, power), SoftKind.Asset, asset.Name, 1, step.Scales.Power);
        }
    }

    public void Check(Case system, Problems problems)
    {
        if (points.Length > 0 && !asset.IsScheduled(system))
        {
            asset.Reject(
                problems,
                Key,
                "Only an optimal dispatch meets these. Use one, without a 'strategy', or remove them."
            );
        }
    }
}
