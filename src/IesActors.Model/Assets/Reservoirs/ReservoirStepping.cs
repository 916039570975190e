namespace IesActors.Model.Assets.Reservoirs;

internal sealed class ReservoirActor : Actor<ReservoirOffer, ReservoirDispatch, ReservoirReadings>
{
    private readonly Reservoir _reservoir;
    private readonly double _seconds;

    public ReservoirActor(Reservoir reservoir, double hours)
        : base(hours)
    {
        _reservoir = reservoir;
        _seconds = hours * 3600;
        Level = reservoir.InitialVolume;
    }

    protected override ReservoirOffer Offer(int step) =>
        new(
            Releasable: ((Level - _reservoir.MinVolume[step]) / _seconds) + _reservoir.Inflow[step],
            Room: ((_reservoir.MaxVolume[step] - Level) / _seconds) - _reservoir.Inflow[step]
        );

    protected override ReservoirReadings Commit(int step, in Dispatch dispatch, in ReservoirDispatch detail)
    {
        var inflow = _reservoir.Inflow[step];
        var kept = inflow + detail.FromUpstream - detail.Turbined - detail.Spilled;
        Level = Math.Clamp(Level + dispatch.Filling + (kept * _seconds), 0, _reservoir.MaxVolume[step]);
        return new()
        {
            Inflow = inflow,
            FromUpstream = detail.FromUpstream,
            Turbined = detail.Turbined,
            Spilled = detail.Spilled,
            Volume = Level,
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        [new("spill_cost", Totals.Spilled * _reservoir.SpillCost, Account.Fuel)];
}

internal sealed class ReservoirController(Reservoir reservoir, ConnectionPoint connection)
    : Controller<ReservoirOffer, ReservoirDispatch>(connection),
        IStoreController
{
    private readonly List<ReservoirController> _upstream = [];

    public override Phases Phases => Phases.Settle;

    public List<Controller> Plants { get; } = [];

    public string? FeedsStore => reservoir.Downstream;

    /// <summary>What its turbines can still take. Dispatching a plant upstream only ever adds to it.</summary>
    public double Available => Math.Max(0, Offer.Releasable + Arriving - Detail.Turbined);

    private double Arriving
    {
        get
        {
            var sum = 0.0;
            foreach (var above in _upstream)
            {
                sum += Math.Max(above.Detail.Turbined, above.Arriving - above.Offer.Room);
            }

            return sum;
        }
    }

    public Turnover Turnover(IEnergyWorth worth)
    {
        var saved = 0.0;
        foreach (var plant in Plants)
        {
            saved += plant.Dispatch.Power * Clearing.Hours * worth.OfPower(plant.Bus);
        }

        var seconds = Clearing.Hours * 3600;
        return new(
            Given: (Detail.Turbined + Detail.Spilled) * seconds,
            Saved: saved,
            Taken: (reservoir.Inflow[Clearing.Step] + Detail.FromUpstream) * seconds,
            Paid: 0
        );
    }

    public override void Connect()
    {
        if (reservoir.Downstream is { } below)
        {
            ((ReservoirController)Clearing.ControllerOf(below))._upstream.Add(this);
        }
    }

    public override void Act(Phases phase)
    {
        Detail.FromUpstream = Arriving;
        Detail.Spilled = Math.Max(0, Detail.FromUpstream - Offer.Room - Detail.Turbined);
    }
}
