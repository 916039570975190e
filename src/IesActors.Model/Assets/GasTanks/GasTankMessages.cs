namespace IesActors.Model.Assets.GasTanks;

/// <param name="MaxOutflow">In m³/h.</param>
/// <param name="Room">The m³ that it can still take.</param>
internal readonly record struct GasTankOffer(double MaxOutflow, double Room);

/// <summary>In m³/h.</summary>
internal record struct GasTankDispatch(double Inflow, double Outflow);

internal struct GasTankReadings
{
    [Column("inflow_m3_h", "The gas that enters it.", Total = "filled_m3")]
    public required double Inflow;

    [Column("outflow_m3_h", "The gas that leaves it.", Total = "delivered_m3")]
    public required double Outflow;

    [Column("volume_m3", "The gas it holds.", Final = "final_volume_m3", LevelChart = "Stored gas", IsTraced = true)]
    public required double Volume;

    [Amount("gas_revenue", "What its outflow earns, unless a fleet sells it.", Account = Account.GasRevenue)]
    public required double Revenue;
}
