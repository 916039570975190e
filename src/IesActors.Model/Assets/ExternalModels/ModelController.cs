namespace IesActors.Model.Assets.ExternalModels;

/// <summary>A model runs as near to zero as its range allows, and moves from there when its price is in merit.</summary>
internal sealed class ModelController(ConnectionPoint connection)
    : Controller<ModelOffer, ModelPrices>(connection),
        IPriceListener
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override CutRank? GasRank => Node < 0 ? null : CutRank.Plants;

    /// <summary>The gas that it would draw and does not get.</summary>
    public double Unserved => Offer.Gas < 0 ? Dispatch.Gas - Offer.Gas : 0;

    public override void Act(Phases phase)
    {
        if (Bus >= 0)
        {
            ActOnRange(phase, Offer.Least, Offer.Most, Offer.Price);
        }

        if (Node >= 0 && phase == Phases.Declare)
        {
            GasWanted = Math.Max(0, -Offer.Gas);
            InjectGas(Math.Clamp(Offer.Gas, -DrawLimit, FeedLimit));
        }
    }

    public void Hear(IPrices prices) =>
        Detail = new(Bus < 0 ? 0 : prices.PowerPrice(Bus), Node < 0 ? 0 : prices.GasPrice(Node));
}
