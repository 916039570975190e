namespace IesActors.Input.Units;

/// <summary>The properties by which a mass of hydrogen, its energy and its volume stand for each other.</summary>
internal static class Hydrogen
{
    /// <summary>In MWh/kg: the lower heating value of 120 MJ/kg.</summary>
    public const double HeatingValue = 120.0 / 3600;

    // In J/(kg·K): 8.314463 J/(mol·K) over 2.01588 g/mol.
    private const double GasConstant = 4124.48;

    /// <summary>In kg/m³, as an ideal gas at a pressure in bar and a temperature in K.</summary>
    public static double Density(double pressure, double temperature) => pressure * 1e5 / (GasConstant * temperature);
}
