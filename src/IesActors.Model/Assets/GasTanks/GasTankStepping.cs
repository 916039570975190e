namespace IesActors.Model.Assets.GasTanks;

internal sealed class GasTankActor : Actor<GasTankOffer, GasTankDispatch, GasTankReadings>
{
    private readonly GasTank _tank;

    // Unlike the peak of a column, this counts what it starts with.
    private double _highest;

    public GasTankActor(GasTank tank, double hours)
        : base(hours)
    {
        _tank = tank;
        _highest = tank.InitialVolume;
        Level = tank.InitialVolume;
    }

    protected override GasTankOffer Offer(int step) => new(_tank.MaxOutflow[step], Room: _tank.Capacity - Level);

    protected override GasTankReadings Commit(int step, in Dispatch dispatch, in GasTankDispatch detail)
    {
        Level = Math.Clamp(Level + dispatch.Filling + ((detail.Inflow - detail.Outflow) * Hours), 0, _tank.Capacity);
        _highest = Math.Max(_highest, Level);
        var sold = _tank.Node is null ? detail.Outflow : dispatch.GasSold;
        return new()
        {
            Inflow = detail.Inflow,
            Outflow = detail.Outflow,
            Volume = Level,
            Revenue = sold * Hours * _tank.GasPrice[step],
        };
    }

    protected override IEnumerable<Figure> OtherFigures() => [new("max_volume_m3", _highest)];
}

internal sealed class GasTankController(GasTank tank, ConnectionPoint connection)
    : Controller<GasTankOffer, GasTankDispatch>(connection),
        IGasReceiver,
        IStoreController
{
    private IGasReceiver? _fleet;
    private Controller[] _sources = [];
    private double _asked;

    public override Phases Phases => Phases.Declare | Phases.Forward | Phases.Fill | Phases.Settle;

    public override CutRank? GasRank => CutRank.Stores;

    public override bool DrawsOnStore => true;

    public double AcceptedShare { get; private set; }

    private bool HasPrice => tank.GasPrice[Clearing.Step] > 0;

    public void Ask(double rate) => _asked += rate;

    public override void Connect()
    {
        _fleet = tank.DeliversTo is { } fleet ? (IGasReceiver)Clearing.ControllerOf(fleet) : null;
        _sources =
        [
            .. Clearing
                .Case.Assets.Where(asset => asset.DependsOn == tank.Name)
                .Select(asset => Clearing.ControllerOf(asset.Name)),
        ];
    }

    public override void Act(Phases phase)
    {
        switch (phase)
        {
            case Phases.Declare:
                _asked = 0;
                break;
            case Phases.Forward:
                OfferOutflow();
                break;
            case Phases.Fill:
                Fill();
                break;
            default:
                Dispatch.GasSold = Node >= 0 && HasPrice ? Dispatch.Gas * Gas.SoldShare : 0;
                break;
        }
    }

    public Turnover Turnover(IEnergyWorth worth)
    {
        var paid = 0.0;
        foreach (var source in _sources)
        {
            paid += source.PowerPaidFor * worth.OfPower(source.Bus);
        }

        var sold = Node < 0 ? Detail.Outflow : Dispatch.GasSold;
        var saved = sold * tank.SalePrice(Clearing.Case, Clearing.Step);
        if (Node >= 0)
        {
            saved += (Detail.Outflow - sold) * worth.OfGas(Node);
        }

        var hours = Clearing.Hours;
        return new(Detail.Outflow * hours, saved * hours, Detail.Inflow * hours, paid * hours);
    }

    private void OfferOutflow()
    {
        Detail.Outflow = Math.Min(Math.Min(Offer.MaxOutflow, FeedLimit), (Level / Clearing.Hours) + _asked);
        _fleet?.Ask(Detail.Outflow);
        if (Node >= 0 && !HasPrice)
        {
            Gas.TankOffer += Detail.Outflow;
        }
    }

    private void Fill()
    {
        Detail.Outflow *= _fleet?.AcceptedShare ?? 1;
        if (Node >= 0 && !HasPrice && Gas.TankOffer > Gas.TankLimit)
        {
            Detail.Outflow *= Gas.TankLimit / Gas.TankOffer;
        }

        Detail.Inflow = Math.Min(_asked, (Offer.Room / Clearing.Hours) + Detail.Outflow);
        AcceptedShare = _asked > 0 ? Detail.Inflow / _asked : 1;
        if (Node >= 0)
        {
            InjectGas(Detail.Outflow);
            Gas.ForSale += HasPrice ? Detail.Outflow : 0;
        }
    }
}
