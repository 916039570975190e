namespace IesActors.Model.Assets.GasTanks;

internal sealed class GasTankActor(GasTank tank, double hours) : Actor
{
    private double _volume = tank.InitialVolume;
    private double _highest = tank.InitialVolume;
    private double _filled;
    private double _emptied;
    private double _revenue;

    public override Offer Offer(int step) =>
        new()
        {
            High = tank.MaxOutflow[step],
            Level = _volume,
            Room = tank.Capacity - _volume,
        };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _volume = readings[2] = Math.Clamp(
            _volume + dispatch.Filling + ((dispatch.Inflow - dispatch.Outflow) * hours),
            0,
            tank.Capacity
        );
        _highest = Math.Max(_highest, _volume);
        _filled += (readings[0] = dispatch.Inflow) * hours;
        _emptied += (readings[1] = dispatch.Outflow) * hours;
        _revenue += (tank.Node is null ? dispatch.Outflow : dispatch.GasSold) * hours * tank.GasPrice[step];
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("filled_m3", _filled),
            new("delivered_m3", _emptied),
            new("max_volume_m3", _highest),
            new("final_volume_m3", _volume),
            new("gas_revenue", _revenue, Account.GasRevenue)
        );
}

internal sealed class GasTankController(GasTank tank, ConnectionPoint connection)
    : Controller(connection),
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
            paid += Math.Max(0, -source.Dispatch.Power - source.Dispatch.Part) * worth.OfPower(source.Bus);
        }

        var sold = Node < 0 ? Dispatch.Outflow : Dispatch.GasSold;
        var saved = sold * tank.SalePrice(Clearing.Case, Clearing.Step);
        if (Node >= 0)
        {
            saved += (Dispatch.Outflow - sold) * worth.OfGas(Node);
        }

        var hours = Clearing.Hours;
        return new(Dispatch.Outflow * hours, saved * hours, Dispatch.Inflow * hours, paid * hours);
    }

    private void OfferOutflow()
    {
        Dispatch.Outflow = Math.Min(Math.Min(Offer.High, FeedLimit), (Offer.Level / Clearing.Hours) + _asked);
        _fleet?.Ask(Dispatch.Outflow);
        if (Node >= 0 && !HasPrice)
        {
            Gas.TankOffer += Dispatch.Outflow;
        }
    }

    private void Fill()
    {
        Dispatch.Outflow *= _fleet?.AcceptedShare ?? 1;
        if (Node >= 0 && !HasPrice && Gas.TankOffer > Gas.TankLimit)
        {
            Dispatch.Outflow *= Gas.TankLimit / Gas.TankOffer;
        }

        Dispatch.Inflow = Math.Min(_asked, (Offer.Room / Clearing.Hours) + Dispatch.Outflow);
        AcceptedShare = _asked > 0 ? Dispatch.Inflow / _asked : 1;
        if (Node >= 0)
        {
            InjectGas(Dispatch.Outflow);
            Gas.ForSale += HasPrice ? Dispatch.Outflow : 0;
        }
    }
}
