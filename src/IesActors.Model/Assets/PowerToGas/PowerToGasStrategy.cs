namespace IesActors.Model.Assets.PowerToGas;

internal enum PowerToGasRule
{
    CurtailedWind,
    GasDemand,
    MarginalValue,
    Optimal,
}

internal sealed class PowerToGasStrategy : ScheduledStrategy
{
    [Key(
        "`curtailed_wind` follows curtailed wind and sun. `gas_demand` makes the gas that is asked for. `marginal_value` also buys while power costs less than its gas earns. `optimal` follows the most profitable schedule."
    )]
    public PowerToGasRule Rule { get; init; }

    [Key(
        "For `curtailed_wind`: at prices under this, it runs at capacity and buys the rest.",
        Measure.PowerPrice,
        Allowed.Any
    )]
    public Series? BuyBelow { get; init; }

    [Key("For `gas_demand`: the gas to make.", Measure.GasRate)]
    public Series? Demand { get; init; }

    [Key(
        "For `gas_demand`: gas plants and loads whose gas it makes, on top of `demand`.",
        Names = "gas_plant gas_load"
    )]
    public string[] Serves { get; init; } = [];

    [Key("For `gas_demand`: the battery that feeds it. Without one, it draws from its bus.", Names = "battery")]
    public string? Battery { get; init; }

    public override bool IsOptimal => Rule == PowerToGasRule.Optimal;

    public override void Check(Binder binder)
    {
        base.Check(binder);
        Forbid(binder.Problems, "under this rule", Rule == PowerToGasRule.CurtailedWind ? [] : ["buy_below"]);
        Forbid(
            binder.Problems,
            "under this rule",
            Rule == PowerToGasRule.GasDemand ? [] : ["demand", "serves", "battery"]
        );
        Require(
            binder.Problems,
            "the rule gas_demand without 'serves'",
            Rule == PowerToGasRule.GasDemand && Serves.Length == 0 ? ["demand"] : []
        );
    }
}
