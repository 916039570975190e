using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

internal sealed class RegisteredActor : Actor<AssetOffer, RegisteredDispatch, RegisteredReadings>
{
    private readonly RegisteredAsset _settings;
    private readonly CustomAsset _asset;
    private readonly bool _isScheduled;
    private AssetOffer _offer;

    public RegisteredActor(RegisteredAsset settings, CustomAsset asset, double hours, bool isScheduled)
        : base(hours)
    {
        _settings = settings;
        _asset = asset;
        _isScheduled = isScheduled;
        Level = isScheduled ? asset.Store?.InitialMwh ?? double.NaN : double.NaN;
    }

    protected override AssetOffer Offer(int step)
    {
        _offer = _settings.OfferOf(_asset, step);
        return _offer;
    }

    protected override RegisteredReadings Commit(int step, in Dispatch dispatch, in RegisteredDispatch detail)
    {
        var gasDraw = 0 - dispatch.Gas;
        Level += detail.Stored;
        _asset.Commit(new(step, Hours, dispatch.Power, gasDraw) { LevelMwh = Level });

        // Power that it need not take is worth its price, as in a plan.
        var given = Math.Max(0, dispatch.Power);
        var takenFreely = Math.Max(0, Math.Min(0, _offer.MostMw) - dispatch.Power);
        return new()
        {
            Power = dispatch.Power,
            GasDraw = gasDraw,
            Cost = _isScheduled ? detail.Cost : given * Hours * _offer.PricePerMwh,
            ConsumptionValue = _isScheduled ? 0 : takenFreely * Hours * _offer.PricePerMwh,
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        _asset.Figures.Select(figure => new Figure(figure.Key, figure.Value));
}

internal sealed class RegisteredController(ConnectionPoint connection)
    : Controller<AssetOffer, RegisteredDispatch>(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override CutRank? GasRank => Node < 0 ? null : CutRank.Last;

    public override void Act(Phases phase)
    {
        var idle = Math.Clamp(0, Offer.LeastMw, Offer.MostMw);
        if (phase == Phases.Settle)
        {
            Dispatch.Power += Power.ShedOf(-idle);
            return;
        }

        Inject(idle);
        Power.Demand += Math.Max(0, -idle);
        Power.Supplies.Add(new(this, Offer.MostMw - idle, Offer.PricePerMwh));
        Power.Outlets.Add(new(this, idle - Offer.LeastMw, Offer.PricePerMwh));
        if (Node >= 0)
        {
            GasWanted = Offer.GasDrawM3PerHour;
            InjectGas(-Math.Min(GasWanted, DrawLimit));
        }
    }
}
