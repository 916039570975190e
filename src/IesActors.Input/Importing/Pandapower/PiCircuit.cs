using System.Numerics;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>A branch as a case has it: an ideal transformer at the from end, and then a π circuit.</summary>
/// <param name="Impedance">In ohm, at the to bus's nominal voltage.</param>
/// <param name="Admittance">Of both shunt arms together, in S.</param>
/// <param name="Capacity">In MVA.</param>
internal sealed record PiCircuit(Complex Impedance, Complex Admittance, double? Capacity)
{
    public double Tap { get; init; } = 1;

    /// <summary>In degrees.</summary>
    public double Shift { get; init; }

    /// <summary>The admittance to earth, in S, that is left of it when both ends are one bus.</summary>
    public Complex Shorted =>
        (Admittance / 2 * (1 + (1 / (Tap * Tap))))
        + (Tap == 1 && Shift == 0 ? 0 : (1 + (1 / (Tap * Tap)) - (2 * double.CosPi(Shift / 180) / Tap)) / Impedance);

    public KeyList ToKeys(Location where, PandapowerBus from, PandapowerBus to) =>
        new KeyList(where)
            .Add("from", from.Name)
            .Add("to", to.Name)
            .AddUnlessZero("resistance", Impedance.Real, "ohm")
            .Add("reactance", Impedance.Imaginary, "ohm")
            .AddUnlessZero("conductance", Admittance.Real, "S")
            .AddUnlessZero("susceptance", Admittance.Imaginary, "S")
            .Add("tap", Tap == 1 ? null : Tap, "")
            .AddUnlessZero("shift", Shift, "deg")
            // In a case, a capacity of zero would open the branch.
            .Add("capacity", Capacity > 0 ? Capacity : null, "MW");
}
