namespace IesActors.Model.Assets.PipelineNodes;

/// <param name="HeldPressure">In bar, or zero if it holds none.</param>
internal readonly record struct PipelineNodeOffer(double HeldPressure);

/// <param name="Pressure">In bar.</param>
/// <param name="Balancing">The m³/h that it feeds in to hold its pressure.</param>
/// <param name="Shortage">The m³/h that its gas loads lack.</param>
/// <param name="Vented">The m³/h that had nowhere to go.</param>
internal record struct PipelineNodeDispatch(double Pressure, double Balancing, double Shortage, double Vented);

internal struct PipelineNodeReadings
{
    [Column(
        "pressure_bar",
        "The absolute pressure. It is blank where no held pressure reaches.",
        Lowest = "min_pressure_bar",
        Peak = "max_pressure_bar"
    )]
    public required double Pressure;

    [Column(
        "balancing_m3_h",
        "The gas fed in to hold the pressure. Gas taken out is negative.",
        Total = "balancing_m3"
    )]
    public required double Balancing;

    [Column("shortage_m3_h", "The gas that is asked for here and cannot be delivered.", Total = "shortage_m3")]
    public required double Shortage;

    [Column("vented_m3_h", "The gas that is unloaded here and that nothing can take.")]
    public required double Vented;
}
