namespace IesActors.Model.Assets.Reservoirs;

/// <summary>
/// Offers, in m³/s and after its natural inflow, what it can release (Stock) and what it can still take (Room); either may be
/// negative. In the dispatch, Inflow comes from upstream, Outflow is turbined and Part is spilled.
/// </summary>
internal sealed class ReservoirActor(Reservoir reservoir, double hours) : Actor
{
    private readonly double _seconds = hours * 3600;
    private double _volume = reservoir.InitialVolume;
    private double _turbined;
    private double _spilled;

    public override Offer Offer(int step) =>
        new()
        {
            Stock = ((_volume - reservoir.MinVolume[step]) / _seconds) + reservoir.Inflow[step],
            Level = _volume,
            Room = ((reservoir.MaxVolume[step] - _volume) / _seconds) - reservoir.Inflow[step],
        };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _volume = Math.Clamp(
            _volume
                + dispatch.Filling
                + ((reservoir.Inflow[step] + dispatch.Inflow - dispatch.Outflow - dispatch.Part) * _seconds),
            0,
            reservoir.MaxVolume[step]
        );
        _turbined += dispatch.Outflow * _seconds;
        _spilled += dispatch.Part * _seconds;
        (readings[0], readings[1], readings[2], readings[3], readings[4]) = (
            reservoir.Inflow[step],
            dispatch.Inflow,
            dispatch.Outflow,
            dispatch.Part,
            _volume
        );
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("turbined_m3", _turbined),
            new("spilled_m3", _spilled),
            new("final_volume_m3", _volume),
            new("spill_cost", _spilled * reservoir.SpillCost, Account.Fuel)
        );
}

internal sealed class ReservoirController(Reservoir reservoir, ConnectionPoint connection)
    : Controller(connection),
        IStoreController
{
    private readonly List<ReservoirController> _upstream = [];

    public override Phases Phases => Phases.Settle;

    public List<Controller> Plants { get; } = [];

    public string? FeedsStore => reservoir.Downstream;

    /// <summary>What its turbines can still take. Dispatching a plant upstream only ever adds to it.</summary>
    public double Available => Math.Max(0, Offer.Stock + Arriving - Dispatch.Outflow);

    private double Arriving
    {
        get
        {
            var sum = 0.0;
            foreach (var above in _upstream)
            {
                sum += Math.Max(above.Dispatch.Outflow, above.Arriving - above.Offer.Room);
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
            Given: (Dispatch.Outflow + Dispatch.Part) * seconds,
            Saved: saved,
            Taken: (reservoir.Inflow[Clearing.Step] + Dispatch.Inflow) * seconds,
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
        Dispatch.Inflow = Arriving;
        Dispatch.Part = Math.Max(0, Dispatch.Inflow - Offer.Room - Dispatch.Outflow);
    }
}
