using IesActors.Input.TimeSeries;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

internal sealed class RegisteredActor : Actor<AssetOffer, RegisteredDispatch, RegisteredReadings>
{
    private readonly RegisteredAsset _settings;
    private readonly CustomAsset _asset;
    private readonly Horizon _horizon;
    private readonly bool _isScheduled;
    private AssetOffer _offer;

    public RegisteredActor(RegisteredAsset settings, CustomAsset asset, Horizon horizon, bool isScheduled)
        : base(horizon.Hours(0))
    {
        _horizon = horizon;
        _settings = settings;
        _asset = asset;
        _isScheduled = isScheduled;
        Level = isScheduled ? asset.Store?.InitialMwh ?? double.NaN : double.NaN;
    }

    protected override AssetOffer Offer(int step)
    {
        _offer = Call(step, () => _settings.OfferOf(_asset, step));
        return _offer;
    }

    protected override RegisteredReadings Commit(int step, in Dispatch dispatch, in RegisteredDispatch detail)
    {
        var gasDraw = 0 - dispatch.Gas;
        Level += detail.Stored;
        var outcome = new AssetOutcome(step, Hours, dispatch.Power, gasDraw) { LevelMwh = Level };
        Call(step, () =>
        {
            _asset.Commit(outcome);
            return true;
        });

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

    // Whatever a type throws is its own fault, even a kind that the cluster would take for a passing one of its own.
    private T Call<T>(int step, Func<T> call)
    {
        try
        {
            return _settings.Patience is { } patience ? WatchedCalls.Run(call, patience) : call();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw ModelException.In(_settings, _horizon, step, $"{error.GetType().Name}: {error.Message}");
        }
    }
}

internal sealed class RegisteredController(ConnectionPoint connection)
    : Controller<AssetOffer, RegisteredDispatch>(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override CutRank? GasRank => Node < 0 ? null : CutRank.Last;

    public override void Act(Phases phase)
    {
        ActOnRange(phase, Offer.LeastMw, Offer.MostMw, Offer.PricePerMwh);
        if (Node >= 0 && phase == Phases.Declare)
        {
            GasWanted = Offer.GasDrawM3PerHour;
            InjectGas(-Math.Min(GasWanted, DrawLimit));
        }
    }
}
