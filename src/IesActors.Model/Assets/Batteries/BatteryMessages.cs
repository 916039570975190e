namespace IesActors.Model.Assets.Batteries;

/// <summary>The range of its power into its bus, in MW.</summary>
internal readonly record struct BatteryOffer(double Low, double High);

/// <param name="ToGas">The MW that it sends to power-to-gas.</param>
/// <param name="Spilled">The MW of its inflow that a schedule lets go.</param>
/// <param name="BothWays">The MW that it both draws and gives, beyond its net power.</param>
internal record struct BatteryDispatch(double ToGas, double Spilled, double BothWays = 0);

internal struct BatteryReadings
{
    [Column(
        "charge_mw",
        "The power drawn.",
        Total = "charged_mwh",
        Peak = "max_charge_mw",
        Layer = DispatchLayer.Charge,
        Label = "battery in"
    )]
    public required double Charge;

    [Column(
        "discharge_mw",
        "The power given.",
        Total = "discharged_mwh",
        Peak = "max_discharge_mw",
        Layer = DispatchLayer.Discharge,
        Label = "battery out"
    )]
    public required double Discharge;

    [Column("level_mwh", "The energy stored: its state of charge.", LevelChart = "Battery levels", IsTraced = true)]
    public required double Level;

    [Column("to_gas_mw", "The power sent to a power-to-gas plant that names this battery.", Total = "to_gas_mwh")]
    public required double ToGas;
}
