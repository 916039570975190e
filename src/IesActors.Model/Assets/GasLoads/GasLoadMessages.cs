namespace IesActors.Model.Assets.GasLoads;

/// <param name="Demand">In m³/h.</param>
internal readonly record struct GasLoadOffer(double Demand);

/// <param name="Unserved">In m³/h.</param>
internal record struct GasLoadDispatch(double Unserved);

internal struct GasLoadReadings
{
    [Column("demand_m3_h", "The gas it asks for.", Total = "demand_m3")]
    public required double Demand;

    [Column("unserved_m3_h", "The part of that which it does not get.", Total = "unserved_m3")]
    public required double Unserved;
}
