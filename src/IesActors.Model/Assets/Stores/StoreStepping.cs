namespace IesActors.Model.Assets.Stores;

internal struct StoreReadings
{
    [Column("charge_mw", "What it draws.", Total = "charged_mwh")]
    public required double Charge;

    [Column("discharge_mw", "What it gives.", Total = "discharged_mwh")]
    public required double Discharge;

    [Column("level_mwh", "What it holds.", Peak = "max_level_mwh", IsTraced = true)]
    public required double Level;

    [Column("level_kg", "The same, if it is hydrogen. The summary then has its figures in kg too.")]
    public required double Mass;

    [Column("power_mw", "At a bus: what it gives, less what it draws.", Layer = DispatchLayer.Net)]
    public required double Power;

    [Amount("running_cost", "What its flows and its level cost.", Account = Account.CarrierOperation)]
    public required double Cost;
}

internal sealed class StoreActor : Actor<NoDetail, CarrierDispatch, StoreReadings>
{
    private readonly Store _store;
    private double _start;
    private double _highest;
    private double _lost;

    public StoreActor(Store store, double hours)
        : base(hours)
    {
        _store = store;
        Level = store.InitialAmount;
    }

    protected override NoDetail Offer(int step) => default;

    protected override StoreReadings Commit(int step, in Dispatch dispatch, in CarrierDispatch detail)
    {
        if (step == 0)
        {
            Level += dispatch.Filling;
            _start = Level;
        }

        var lost = _store.Lost(Level, Hours);
        _lost += lost;
        Level = Math.Clamp(
            Level - lost + _store.Stored(detail.Flow * Hours),
            Math.Min(0, _store.MinLevel.Min) * _store.Capacity,
            _store.Capacity
        );
        _highest = Math.Max(_highest, Level);
        var unit = _store.Unit;
        var charge = Math.Max(0, -detail.Flow);
        var discharge = Math.Max(0, detail.Flow);
        var flowCost = ((discharge * _store.Cost[step]) + (charge * _store.ChargeCost[step])) / unit.Energy;
        return new()
        {
            Charge = charge,
            Discharge = discharge,
            Level = Level * unit.Energy,
            Mass = unit.IsHydrogen ? Level : double.NaN,
            Power = detail.Flow * _store.OfBus,
            Cost = (flowCost + (Level * _store.HoldingCost[step])) * Hours,
        };
    }

    protected override IEnumerable<Figure> OtherFigures()
    {
        var unit = _store.Unit;
        Figure[] inKilograms =
        [
            new("charged_kg", Totals.Charge / unit.Energy),
            new("discharged_kg", Totals.Discharge / unit.Energy),
            new("max_level_kg", _highest),
        ];
        return
        [
            .. unit.IsHydrogen ? inKilograms : [],
            .. unit.Figures("standing_loss", _lost * unit.Energy),
            .. unit.Figures("level_change", (Level - _start) * unit.Energy),
        ];
    }
}

internal sealed class StoreController(Store store, ConnectionPoint connection)
    : CarrierController(connection),
        IStoreController
{
    // A standing loss counts as given, and saves nothing.
    public Turnover Turnover(IEnergyWorth worth)
    {
        var given = Detail.Flow * Clearing.Hours;
        var money =
            given * (store.Place is { } place ? worth.OfPlace(Clearing.Case.IndexOfPlace(place)) : worth.OfPower(Bus));
        var lost = store.Lost(Level + Dispatch.Filling, Clearing.Hours);
        return given > 0
            ? new(Given: lost - store.Stored(given), Saved: money, Taken: 0, Paid: 0)
            : new(Given: lost, Saved: 0, Taken: store.Stored(given), Paid: -money);
    }
}
