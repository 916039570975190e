using System.Numerics;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>A two-winding transformer, or one of the three that stand for a three-winding one.</summary>
/// <param name="Rating">In MVA.</param>
/// <param name="HighVoltage">Rated, in kV, with the tap.</param>
/// <param name="LowVoltage">Likewise.</param>
/// <param name="ShortCircuit">The series impedance, per unit of its own rating.</param>
/// <param name="NoLoad">The magnetising admittance, in MVA at the rated voltage.</param>
/// <param name="Shift">In degrees.</param>
internal sealed record Winding(
    double Rating,
    double HighVoltage,
    double LowVoltage,
    Complex ShortCircuit,
    Complex NoLoad,
    double Shift
)
{
    /// <summary>With the voltage of one side multiplied by a factor, whose angle shifts the phase.</summary>
    public Winding Tapped(bool atHighSide, Complex factor)
    {
        var turn = double.RadiansToDegrees(factor.Phase);
        return atHighSide
            ? this with
            {
                HighVoltage = HighVoltage * factor.Magnitude,
                Shift = Shift + turn,
            }
            : this with
            {
                LowVoltage = LowVoltage * factor.Magnitude,
                Shift = Shift - turn,
            };
    }

    /// <summary>Between buses of these nominal voltages.</summary>
    public PiCircuit ToCircuit(double highNominal, double lowNominal, double usableShare, PandapowerOptions options)
    {
        var impedance = ShortCircuit * LowVoltage * LowVoltage / Rating;
        var admittance = NoLoad / (LowVoltage * LowVoltage);

        // A T with z/2 on each side of y equals a π with z·k and y/k, where k = 1 + z·y/4.
        var k = options.UsesTModel ? 1 + (impedance * admittance / 4) : 1;
        return new(impedance * k, admittance / k, Rating * usableShare)
        {
            Tap = HighVoltage / highNominal / (LowVoltage / lowNominal),
            Shift = Shift,
        };
    }
}
