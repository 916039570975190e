namespace IesActors.Model.Assets.GasStorages;

internal sealed class GasStorageActor : Actor<GasStorageOffer, NoDetail, GasStorageReadings>
{
    private readonly GasStorage _storage;

    public GasStorageActor(GasStorage storage, double hours)
        : base(hours)
    {
        _storage = storage;
        Level = storage.InitialVolume;
    }

    protected override GasStorageOffer Offer(int step) =>
        new(
            Low: -Math.Clamp((_storage.MaxVolume[step] - Level) / Hours, 0, _storage.MaxInjection[step]),
            High: Math.Clamp((Level - _storage.MinVolume[step]) / Hours, 0, _storage.MaxWithdrawal[step]),
            SetPoint: -_storage.SetPoint?[step] ?? 0,
            GasValue: _storage.GasValue?[step] ?? double.NaN
        );

    protected override GasStorageReadings Commit(int step, in Dispatch dispatch, in NoDetail detail)
    {
        Level = Math.Max(0, Level + dispatch.Filling - (dispatch.Gas * Hours));
        return new()
        {
            Injection = Math.Max(0, -dispatch.Gas),
            Withdrawal = Math.Max(0, dispatch.Gas),
            Volume = Level,
        };
    }
}

internal sealed class GasStorageController(GasStorage storage, ConnectionPoint connection)
    : Controller<GasStorageOffer, NoDetail>(connection),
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
        var low = Math.Max(Offer.Low, -DrawLimit);
        var high = Math.Min(Offer.High, FeedLimit);
        InjectGas(Math.Clamp(Asked ?? (storage.SetPoint is null ? GasCall : Offer.SetPoint), low, high));
        if (storage.SetPoint is null && Asked is null)
        {
            double? value = double.IsNaN(Offer.GasValue) ? null : Offer.GasValue;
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
