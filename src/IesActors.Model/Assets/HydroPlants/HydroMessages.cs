namespace IesActors.Model.Assets.HydroPlants;

/// <param name="Capacity">In MW.</param>
/// <param name="WaterValue">Its bid, in $/MWh. A policy replaces it.</param>
internal record struct HydroOffer(double Capacity, double WaterValue);

internal struct HydroReadings
{
    [Column("output_mw", "The power given.", Total = "generated_mwh", Layer = DispatchLayer.Hydro)]
    public required double Output;

    [Column("turbined_m3_s", "The water through its turbines.")]
    public required double Turbined;
}
