namespace IesActors.Model.Assets.GasStorages;

internal sealed class GasStorageActor(GasStorage storage, double hours) : Actor
{
    private double _volume = storage.InitialVolume;
    private double _injected;
    private double _withdrawn;

    public override Offer Offer(int step) =>
        new()
        {
            Low = -Math.Clamp((storage.MaxVolume[step] - _volume) / hours, 0, storage.MaxInjection[step]),
            High = Math.Clamp((_volume - storage.MinVolume[step]) / hours, 0, storage.MaxWithdrawal[step]),
            Target = -storage.SetPoint?[step] ?? 0,
            Level = _volume,
            Price = storage.GasValue?[step] ?? double.NaN,
        };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _volume = readings[2] = Math.Max(0, _volume + dispatch.Filling - (dispatch.Gas * hours));
        _injected += (readings[0] = Math.Max(0, -dispatch.Gas)) * hours;
        _withdrawn += (readings[1] = Math.Max(0, dispatch.Gas)) * hours;
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("injected_m3", _injected),
            new("withdrawn_m3", _withdrawn),
            new("final_volume_m3", _volume)
        );
}

internal sealed class GasStorageController(GasStorage storage, ConnectionPoint connection)
    : Controller(connection),
        IStoreController
{
    public override Phases Phases => Phases.Declare;

    public override CutRank? GasRank => CutRank.Stores;

    public override bool DrawsOnStore => true;

    public Turnover Turnover(IEnergyWorth worth)
    {
        var gas = Math.Abs(Dispatch.Gas) * Clearing.Hours;
        var money = gas * worth.OfGas(Node);
        return Dispatch.Gas > 0 ? new() { Given = gas, Saved = money } : new() { Taken = gas, Paid = money };
    }

    public override void Act(Phases phase)
    {
        var (low, high) = (Math.Max(Offer.Low, -DrawLimit), Math.Min(Offer.High, FeedLimit));
        InjectGas(Math.Clamp(storage.SetPoint is null ? GasCall : Offer.Target, low, high));
        if (storage.SetPoint is null)
        {
            double? value = double.IsNaN(Offer.Price) ? null : Offer.Price;
            Gas.Supplies.Add(new(this, high - Dispatch.Gas, value ?? double.PositiveInfinity));
            Gas.Outlets.Add(new(this, GasCall > 0 ? 0 : -low, value ?? double.NegativeInfinity));
        }
    }

    public override double Deliver(in Bid bid, double amount)
    {
        InjectGas(amount);
        return amount;
    }
}
