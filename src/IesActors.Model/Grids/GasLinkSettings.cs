namespace IesActors.Model.Grids;

internal abstract class GasLinkSettings : LinkSettings
{
    [Key("The node at its inlet.", Names = "node")]
    public required string From { get; init; }

    [Key("The node at its outlet.", Names = "node")]
    public required string To { get; init; }

    [Key(
        "The most it may carry: a limit in a plan, and a listed violation in a simulation. At zero it is out of service.",
        Measure.GasRate,
        LostInOutage = true
    )]
    public Series Capacity { get; init; } = Series.Unlimited;

    public override void Check(Binder binder) => CheckEnds(binder, From, To);
}

internal sealed class PipeSettings : GasLinkSettings
{
    [Key("Gas cannot flow from `to` to `from`.")]
    public bool OneWay { get; init; }

    [Key(
        "flow·|flow| = conductance² · (p_from² − p_to²). With neither this nor a diameter, the pipe only transports.",
        Measure.Conductance,
        Allowed.Positive
    )]
    public double? Conductance { get; init; }

    [Key("Its length.", Measure.Length)]
    public double? Length { get; init; }

    [Key("Its inner diameter.", Measure.Length, Allowed.Positive)]
    public double? Diameter { get; init; }

    [Key("The roughness of its wall.", Measure.Length)]
    public double? Roughness { get; init; }

    [Key("The sum of its fittings' loss coefficients.")]
    public double LossCoefficient { get; init; }

    [Key("For `linepack`: the room inside it. The default follows from its length and diameter.", Measure.WaterVolume)]
    public double? Volume { get; init; }

    public double Room => Volume ?? Math.PI / 4 * Diameter * Diameter * Length ?? 0;

    public override void Check(Binder binder)
    {
        base.Check(binder);
        if (Conductance is not null)
        {
            Forbid(binder.Problems, "beside 'conductance'", "length", "diameter", "roughness", "loss_coefficient");
        }
        else if (Length is not null || Diameter is not null || Roughness is not null || LossCoefficient > 0)
        {
            Require(binder.Problems, "a pipe given by its dimensions", "length", "diameter", "roughness");
        }

        if (Roughness >= Diameter / 2)
        {
            Reject(binder.Problems, "roughness", "It must be well below the diameter. Check both units.");
        }
    }
}

internal sealed class CompressorSettings : GasLinkSettings
{
    [Key(
        "The highest ratio of outlet to inlet pressure. A simulation runs at it, up to the outlet's limit.",
        Measure.Number,
        Allowed.Positive
    )]
    public double? MaxRatio { get; init; }

    [Key(
        "The pressure a simulation holds at its outlet. The default is the outlet node's `max_pressure`.",
        Measure.Pressure,
        Allowed.Positive
    )]
    public double? OutletPressure { get; init; }

    [Key("The share of its flow that it burns at its inlet.", Measure.Share, Allowed.Fraction)]
    public double Fuel { get; init; }

    public override void Check(Binder binder)
    {
        base.Check(binder);
        if (MaxRatio < 1)
        {
            Reject(binder.Problems, "max_ratio", "A compressor raises the pressure. Give 1 or more.");
        }
    }
}
