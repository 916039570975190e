namespace IesActors.Model.Assets.Renewables;

internal sealed class RenewableActor(RenewableFarm farm, double hours)
    : Actor<RenewableOffer, RenewableDispatch, RenewableReadings>(hours)
{
    protected override RenewableOffer Offer(int step)
    {
        var refused = farm.Refused[step];
        var accepted = (farm.Units * farm.Potential[step]) - refused;
        return new(accepted, refused, Curtailable: accepted - farm.MustTake[step]);
    }

    protected override RenewableReadings Commit(int step, in Dispatch dispatch, in RenewableDispatch detail)
    {
        var available = farm.Units * farm.Potential[step];
        return new()
        {
            Available = available,
            Output = dispatch.Power,
            Curtailed = available - dispatch.Power + detail.CurtailedUsed,
            CurtailedUsed = detail.CurtailedUsed,
        };
    }

    protected override IEnumerable<Figure> OtherFigures()
    {
        var curtailed = Totals.Available - Totals.Output + Totals.CurtailedUsed;
        return
        [
            new("curtailed_mwh", curtailed),
            new("curtailed_used_share", curtailed > 0 ? Totals.CurtailedUsed / curtailed : 0),
            new("full_load_hours", Totals.Available > 0 ? Totals.Available / (farm.Units * farm.Rating) : 0),
        ];
    }
}

/// <summary>Curtailment, and its use by power-to-gas, is shared among the farms of an island in proportion.</summary>
internal sealed class RenewableController(ConnectionPoint connection)
    : Controller<RenewableOffer, RenewableDispatch>(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override void Act(Phases phase)
    {
        var heldBack = Asked is { } asked ? Math.Max(0, Math.Min(Offer.Accepted - asked, Offer.Curtailable)) : 0;
        var curtailable = Offer.Curtailable - heldBack;
        if (phase == Phases.Declare)
        {
            Inject(Offer.Accepted - heldBack);
            Power.Renewable += curtailable;
            Power.Refused += Offer.Refused;
        }
        else if (Power.RefusedUsed > 0 || Power.Curtailed > 0 || Power.OverflowUsed > 0)
        {
            var share = curtailable > 0 ? curtailable / Power.Renewable : 0;
            var released = Offer.Refused > 0 ? Offer.Refused / Power.Refused * Power.RefusedUsed : 0;
            Dispatch.Power += released - (share * Power.Curtailed);
            Detail.CurtailedUsed = released + (share * Power.OverflowUsed);
        }
    }
}
