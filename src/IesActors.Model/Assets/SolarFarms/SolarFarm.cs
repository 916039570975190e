using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Assets.SolarFarms;

internal sealed class SolarFarm : RenewableFarm
{
    [Key(
        "The irradiance on the plane of the array, instead of `available`.",
        Measure.Irradiance,
        Allowed.Any,
        LostInOutage = true
    )]
    public Series? Irradiance { get; init; }

    [Key("The temperature of the air.", Measure.Temperature, Allowed.Positive)]
    public Series? Temperature { get; init; }

    [Key("The cells' temperature at 800 W/m² in air of 20 °C.", Measure.Temperature, Allowed.Positive)]
    public double Noct { get; init; } = 318.15;

    [Key("The change of power with the cells' temperature.", Measure.PerKelvin, Allowed.Any)]
    public double TemperatureCoefficient { get; init; } = -0.0047;

    [Key("Soiling, shading, wiring and other losses before the inverter.", Measure.Share, Allowed.Fraction)]
    public double Losses { get; init; } = 0.14;

    [Key("The inverter's efficiency.", Measure.Share, Allowed.PositiveFraction)]
    public double InverterEfficiency { get; init; } = 0.96;

    [Key("The array's rating over the inverter's, at which output is clipped.", Measure.Number, Allowed.Positive)]
    public double DcAcRatio { get; init; } = 1.2;

    protected override void CheckKeys(Binder binder) =>
        SetPotential(
            binder,
            "irradiance",
            ["temperature", "noct", "temperature_coefficient", "losses", "inverter_efficiency", "dc_ac_ratio"],
            () =>
            {
                Require(binder.Problems, "'irradiance'", "temperature", "capacity");
                return (Irradiance, Temperature, Capacity) is ({ } sun, { } air, { } rating)
                    ? Series.From(i => rating * Yield(Math.Max(0, sun[i]), air[i]), sun, air)
                    : null;
            }
        );

    // T_cell = T_air + (NOCT − 20 °C) · G / 800;  P / P_rated = G / 1000 · (1 + γ · (T_cell − 25 °C))
    private double Yield(double irradiance, double air)
    {
        var cell = air + ((Noct - 293.15) * irradiance / 800);
        var direct = irradiance / 1000 * (1 + (TemperatureCoefficient * (cell - 298.15))) * (1 - Losses);
        return Math.Clamp(direct * InverterEfficiency, 0, 1 / DcAcRatio);
    }
}
