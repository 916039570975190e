using IesActors.Model.Stepping;

namespace IesActors.Library.Extending;

internal sealed class RegisteredActor(RegisteredAsset settings, CustomAsset asset, double hours, bool isScheduled)
    : Actor
{
    private Offer _offer;
    private double _level = isScheduled ? asset.Store?.InitialMwh ?? double.NaN : double.NaN;
    private double _benefit;
    private double _cost;

    public override Offer Offer(int step)
    {
        _offer = settings.OfferOf(asset, step);
        return _offer with { Level = _level };
    }

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        (readings[0], readings[1]) = (dispatch.Power, 0 - dispatch.Gas);
        if (isScheduled)
        {
            _cost += dispatch.Signal;
            _level += dispatch.Inflow;
        }
        else
        {
            // Power that it need not take is worth its price, as in a plan.
            _cost += Math.Max(0, dispatch.Power) * hours * _offer.Price;
            _benefit += Math.Max(0, Math.Min(0, _offer.High) - dispatch.Power) * hours * _offer.Price;
        }

        asset.Commit(new(step, hours, readings[0], readings[1]) { LevelMwh = _level });
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange([
            new("running_cost", _cost, Account.Fuel),
            new("consumption_value", _benefit, Account.ElectricitySold),
            .. asset.Figures.Select(figure => new Figure(figure.Key, figure.Value)),
        ]);
}

internal sealed class RegisteredController(ConnectionPoint connection) : Controller(connection)
{
    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override CutRank? GasRank => Node < 0 ? null : CutRank.Last;

    public override void Act(Phases phase)
    {
        var idle = Math.Clamp(0, Offer.Low, Offer.High);
        if (phase == Phases.Settle)
        {
            Dispatch.Power += Power.ShedOf(-idle);
            return;
        }

        Inject(idle);
        Power.Demand += Math.Max(0, -idle);
        Power.Supplies.Add(new(this, Offer.High - idle, Offer.Price));
        Power.Outlets.Add(new(this, idle - Offer.Low, Offer.Price));
        if (Node >= 0)
        {
            InjectGas(-Math.Min(GasWanted = Offer.Target, DrawLimit));
        }
    }
}
