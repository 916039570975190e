namespace IesActors.Model.Assets.ThermalPlants;

/// <summary>In MW: the range of output that its ramps and limits allow, and its set point if it follows one.</summary>
internal readonly record struct ThermalOffer(double Low, double High, double SetPoint);

internal struct ThermalReadings
{
    [Column("output_mw", "The power given.", Total = "generated_mwh", Layer = DispatchLayer.Thermal)]
    public required double Output;

    [Column("on", "With `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("running_cost", "What its output costs.", Account = Account.Fuel)]
    public required double Cost;
}
