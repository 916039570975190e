namespace IesActors.Model.Grids;

internal sealed class BusSettings : Settings
{
    [Key(
        "A voltage that the bus holds. The bus that balances an island holds 1 pu unless this is given.",
        Measure.PerUnit,
        Allowed.Positive
    )]
    public double? Voltage { get; init; }

    [Key(
        "Makes it the angle reference of its island. The default is a bus with a grid connection, or else one with a plant."
    )]
    public bool Reference { get; init; }

    [Key("The voltage angle of a `reference` bus.", Measure.Angle, Allowed.Any)]
    public double Angle { get; init; }

    [Key("Needed for impedances in ohm.", Measure.Voltage, Allowed.Positive)]
    public double? NominalVoltage { get; init; }

    [Key("A lower voltage is listed as a violation.", Measure.PerUnit)]
    public double MinVoltage { get; init; } = 0.9;

    [Key("A higher voltage is listed as a violation.", Measure.PerUnit)]
    public double MaxVoltage { get; init; } = 1.1;

    [Key("The least reactive power that holds `voltage`.", Measure.ReactivePower, Allowed.Any)]
    public double MinReactive { get; init; } = double.NegativeInfinity;

    [Key("The most reactive power that holds `voltage`.", Measure.ReactivePower, Allowed.Any)]
    public double MaxReactive { get; init; } = double.PositiveInfinity;

    [Key("Active power that a shunt draws at 1 pu.", Measure.Power, Allowed.Any)]
    public double ShuntActive { get; init; }

    [Key("Reactive power that a shunt gives at 1 pu: positive for a capacitor.", Measure.ReactivePower, Allowed.Any)]
    public double ShuntReactive { get; init; }

    public override void Check(Binder binder)
    {
        if (MinVoltage > MaxVoltage || MinReactive > MaxReactive)
        {
            Reject(binder.Problems, null, "A lower limit lies above its upper limit. Swap or correct them.");
        }

        Forbid(binder.Problems, "without a 'voltage' to hold", Voltage is null ? ["min_reactive", "max_reactive"] : []);
        Forbid(binder.Problems, "without 'reference: true'", Reference ? [] : ["angle"]);
    }
}
