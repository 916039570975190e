namespace IesActors.Model.Assets.GasStorages;

/// <param name="Low">The least m³/h that it can give its node. Injection into the store is negative.</param>
/// <param name="High">The most that it can give.</param>
/// <param name="SetPoint">What it is to give, if it follows a set point.</param>
/// <param name="GasValue">The $/m³ at which it buys and sells, or NaN. A policy replaces it.</param>
internal record struct GasStorageOffer(double Low, double High, double SetPoint, double GasValue);

internal struct GasStorageReadings
{
    [Column("injection_m3_h", "The gas taken from the network.", Total = "injected_m3")]
    public required double Injection;

    [Column("withdrawal_m3_h", "The gas given to the network.", Total = "withdrawn_m3")]
    public required double Withdrawal;

    [Column("volume_m3", "The gas it holds.", Final = "final_volume_m3", LevelChart = "Stored gas", IsTraced = true)]
    public required double Volume;
}
