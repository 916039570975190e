using IesActors.Input.Binding;

namespace IesActors.Studies.Flows.Outages;

/// <summary>A limit that one flow passes.</summary>
internal sealed record BrokenLimit(ViolationKind Kind, string Element, double Value, double Limit)
{
    // A voltage or a reactive power that is this far out counts as much as a flow at twice its rating.
    private const double VoltageScale = 0.1;
    private const double ReactiveScale = 1000;

    public string Word => KeyInfo.SnakeCase(Kind.ToString());

    public string Unit =>
        Kind switch
        {
            ViolationKind.VoltageLow or ViolationKind.VoltageHigh => "pu",
            ViolationKind.ReactiveLow or ViolationKind.ReactiveHigh => "Mvar",
            ViolationKind.PressureLow or ViolationKind.PressureHigh => "bar",
            ViolationKind.LineOverload => "MVA",
            _ => "m3/h",
        };

    /// <summary>How far it is passed, on one scale for all kinds.</summary>
    public double Excess =>
        Math.Abs(Value - Limit)
        / Unit switch
        {
            "pu" => VoltageScale,
            "Mvar" => ReactiveScale,
            _ => Limit > 0 ? Limit : Math.Abs(Value),
        };

    public static BrokenLimit Of(Violation violation) =>
        new(violation.Kind, violation.Element, violation.Worst, violation.Limit);

    public string Describe() => $"{Word} at {Element} ({Value:G5} {Unit} against {Limit:G5})";
}
