namespace IesActors.Model.Grids;

/// <summary>A direct-current line, or an exchange between regions. It takes no part in Kirchhoff's voltage law.</summary>
internal sealed class PowerLinkSettings : LinkSettings
{
    [Key("The bus it takes from.", Names = "bus")]
    public required string From { get; init; }

    [Key("The bus it gives to.", Names = "bus")]
    public required string To { get; init; }

    [Key("The most it may carry.", Measure.Power, LostInOutage = true)]
    public Series Capacity { get; init; } = Series.Unlimited;

    [Key("The cost of the energy it carries.", Measure.PowerPrice)]
    public Series Cost { get; init; } = Series.Zero;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Capacity.Max)];

    public override void Check(Binder binder) => CheckEnds(binder, From, To);
}

internal sealed class ShortageTier : Settings
{
    [Key("The share of the load.", Measure.Share, Allowed.PositiveFraction)]
    public required double Share { get; init; }

    [Key("The cost of shedding it.", Measure.PowerPrice)]
    public required Series Cost { get; init; }
}
