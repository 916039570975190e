namespace IesActors.Model.Assets.PowerToGas;

/// <param name="Low">The least MW that its ramps let it draw (truck paper, Eqs. 19–21).</param>
/// <param name="High">The most.</param>
/// <param name="MinLoad">The MW under which it stops.</param>
/// <param name="WarmUpLeft">The hours from the start of the step until it can produce.</param>
internal readonly record struct PowerToGasOffer(double Low, double High, double MinLoad, double WarmUpLeft);

/// <param name="Called">The MW at which it is called to run, whether or not it is warm.</param>
/// <param name="CurtailedUsed">The MW that it draws from curtailed wind and sun.</param>
/// <param name="FromBattery">The MW that it draws from its battery.</param>
/// <param name="On">With a commitment, 1 if it is on.</param>
internal record struct PowerToGasDispatch(double Called, double CurtailedUsed, double FromBattery, double On);

internal struct PowerToGasReadings
{
    [Column(
        "power_mw",
        "The power drawn.",
        Total = "consumed_mwh",
        Layer = DispatchLayer.Consumption,
        Label = "power-to-gas"
    )]
    public required double Power;

    [Column("curtailed_used_mw", "The part of that which would have been curtailed.", Total = "curtailed_used_mwh")]
    public required double CurtailedUsed;

    [Column("from_battery_mw", "The part that comes from its battery.", Total = "from_battery_mwh")]
    public required double FromBattery;

    [Column("bought_mw", "The rest of the power drawn.")]
    public required double Bought;

    [Column("gas_m3_h", "The gas made.", IsTraced = true)]
    public required double Gas;

    [Column("on", "With `commitment`: 1 if it is on, and 0 if it is off.")]
    public required double On;

    [Amount("gas_revenue", "What the gas fed to its node earns.", Account = Account.GasRevenue)]
    public required double Revenue;
}
