using IesActors.Input.Documents;

namespace IesActors.Model.Grids;

internal sealed class LineSettings : LinkSettings
{
    [Key("The bus at the tap side.", Names = "bus")]
    public required string From { get; init; }

    [Key("The other bus.", Names = "bus")]
    public required string To { get; init; }

    [Key("Series reactance, in `pu`, or in `ohm` at the `to` bus's nominal voltage.")]
    public required Node Reactance { get; init; }

    [Key("Series resistance, in `pu` or `ohm`.")]
    public Node? Resistance { get; init; }

    [Key("Total charging susceptance, in `pu` or `S`.")]
    public Node? Susceptance { get; init; }

    [Key("Total shunt conductance, in `pu` or `S`, such as a transformer's iron losses. The DC model leaves it out.")]
    public Node? Conductance { get; init; }

    [Key("The ratio of a transformer.", Measure.Number, Allowed.Positive)]
    public double Tap { get; init; } = 1;

    [Key("The phase shift of a transformer.", Measure.Angle, Allowed.Any)]
    public double Shift { get; init; }

    [Key(
        "The most it may carry: a limit in a plan, and a listed violation in a simulation. At zero it is out of service.",
        Measure.Power,
        LostInOutage = true
    )]
    public Series Capacity { get; init; } = Series.Unlimited;

    [Key("The most it may carry after the loss of another line. The default is its `capacity`.", Measure.Power)]
    public Series? EmergencyCapacity { get; init; }

    [Key("False leaves it open.")]
    public bool InService { get; init; } = true;

    public (double Resistance, double Reactance, double Charging, double Conductance) PerUnit { get; private set; }

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Capacity.Max)];

    public override void Check(Binder binder) => CheckEnds(binder, From, To);

    public void ReadImpedance(Binder binder, double? baseOhm, bool needsReactance)
    {
        double? Read(string key, Node? node, Measure physical, double? physicalBase, Allowed allowed)
        {
            if (
                node is not ScalarNode { Text: var text }
                || !(
                    text.EndsWith("ohm", StringComparison.OrdinalIgnoreCase) || text.EndsWith('Ω') || text.EndsWith('S')
                )
            )
            {
                return node is null ? 0 : binder.Quantity(node, $"{Path}.{key}", Measure.PerUnit, allowed);
            }

            if (physicalBase is null)
            {
                Reject(
                    binder.Problems,
                    key,
                    $"Give bus {Spelling.Quote(To)} a 'nominal_voltage', or write this in pu."
                );
            }

            return binder.Quantity(node, $"{Path}.{key}", physical, allowed) / physicalBase;
        }

        var resistance = Read("resistance", Resistance, Measure.Impedance, baseOhm, Allowed.Any);
        var reactance = Read("reactance", Reactance, Measure.Impedance, baseOhm, Allowed.Any);
        PerUnit = (
            resistance ?? 0,
            reactance ?? 0,
            Read("susceptance", Susceptance, Measure.Admittance, 1 / baseOhm, Allowed.Any) ?? 0,
            Read("conductance", Conductance, Measure.Admittance, 1 / baseOhm, Allowed.Any) ?? 0
        );
        if (reactance == 0 && (needsReactance || resistance == 0))
        {
            Reject(
                binder.Problems,
                "reactance",
                "A line needs a reactance other than zero. Give a small one, or join its buses into one."
            );
        }
    }
}
