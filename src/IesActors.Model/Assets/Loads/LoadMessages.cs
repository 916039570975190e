namespace IesActors.Model.Assets.Loads;

/// <param name="Demand">In MW.</param>
internal readonly record struct LoadOffer(double Demand);

/// <param name="Unserved">In MW.</param>
internal record struct LoadDispatch(double Unserved);

internal struct LoadReadings
{
    [Column(
        "demand_mw",
        "The power it asks for.",
        Total = "demand_mwh",
        Peak = "peak_mw",
        Layer = DispatchLayer.Demand
    )]
    public required double Demand;

    [Column("unserved_mw", "The part of that which is shed.", Total = "unserved_mwh")]
    public required double Unserved;
}
