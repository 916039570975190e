namespace IesActors.Model.Assets.CngFleets;

/// <param name="Cargo">The m³ that it has loaded for its next trip.</param>
/// <param name="HoursAway">The hours until it is at the plant. They are negative if it has been waiting.</param>
internal readonly record struct TruckOffer(double Cargo, double HoursAway);

/// <param name="Loading">The m³/h into it.</param>
/// <param name="Unloading">The m³/h out of it.</param>
/// <param name="Cargo">The m³ that it has loaded for its next trip by the end of the step.</param>
/// <param name="AtPlantFrom">When it is next at the plant, in hours from the start of the step.</param>
internal record struct TruckDispatch(double Loading, double Unloading, double Cargo, double AtPlantFrom)
{
    /// <summary>What the truck offers after a step of these hours.</summary>
    public readonly TruckOffer After(double hours) => new(Cargo, AtPlantFrom - hours);
}

internal struct TruckReadings
{
    [Column("state", "What the truck is doing.", States = typeof(TruckState))]
    public required double State;

    [Column("loading_m3_h", "The gas loaded at the plant.", Total = "loaded_m3")]
    public required double Loading;

    [Column("unloading_m3_h", "The gas unloaded at the customer.", Total = "delivered_m3")]
    public required double Unloading;

    [Column("at_plant_m3", "The gas in the truck while it is being loaded.", Final = "at_plant_m3")]
    public required double AtPlant;

    [Column("on_road_m3", "The gas that has left the plant and is not yet unloaded.", Final = "on_road_m3")]
    public required double OnRoad;

    [Amount("gas_revenue", "What its gas earns.", Account = Account.GasRevenue)]
    public required double Revenue;
}
