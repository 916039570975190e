namespace IesActors.Model.Assets.Renewables;

/// <param name="Accepted">The MW that the network may take.</param>
/// <param name="Refused">The MW that only power-to-gas can use.</param>
/// <param name="Curtailable">The part of what is accepted that need not be taken.</param>
internal readonly record struct RenewableOffer(double Accepted, double Refused, double Curtailable);

/// <param name="CurtailedUsed">The MW that power-to-gas saved from curtailment.</param>
internal record struct RenewableDispatch(double CurtailedUsed);

internal struct RenewableReadings
{
    [Column("available_mw", "The power that all its units could give.", Total = "available_mwh")]
    public required double Available;

    [Column(
        "output_mw",
        "The power given, with what power-to-gas saves from curtailment.",
        Total = "generated_mwh",
        Layer = DispatchLayer.Renewable
    )]
    public required double Output;

    [Column("curtailed_mw", "The power that is curtailed, or would be without power-to-gas.")]
    public required double Curtailed;

    [Column("curtailed_used_mw", "The part of that which power-to-gas uses.", Total = "curtailed_used_mwh")]
    public required double CurtailedUsed;
}
