namespace IesActors.Model.Assets.GasSupplies;

/// <summary>The range of what it can feed in, in m³/h, and its price in $/m³.</summary>
internal readonly record struct GasSupplyOffer(double Low, double High, double Price);

internal struct GasSupplyReadings
{
    [Column("supply_m3_h", "The gas it feeds in.", Total = "supplied_m3")]
    public required double Supply;

    [Amount("supply_cost", "What its gas costs.", Account = Account.GasSupply)]
    public required double Cost;
}
