using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

/// <summary>Under an optimal dispatch: what its own equations cost in the step, and the MWh that they add to its store.</summary>
internal record struct RegisteredDispatch(double Cost, double Stored);

internal struct RegisteredReadings
{
    [Column("power_mw", "Its power into its bus.", Layer = DispatchLayer.Net)]
    public required double Power;

    [Column("gas_draw_m3_h", "The gas drawn from its node.")]
    public required double GasDraw;

    [Amount("running_cost", "What the power that it gives costs.", Account = Account.Fuel)]
    public required double Cost;

    [Amount(
        "consumption_value",
        "What the power that it need not take is worth to it.",
        Account = Account.ElectricitySold
    )]
    public required double ConsumptionValue;
}
