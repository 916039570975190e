namespace IesActors.Model.Assets.Batteries;

internal sealed class BatteryActor : Actor<BatteryOffer, BatteryDispatch, BatteryReadings>
{
    private readonly Battery _battery;
    private readonly double _minEnergy;
    private readonly double _maxEnergy;
    private double _start;
    private double _lowest;
    private double _highest;
    private double _spilled;

    public BatteryActor(Battery battery, double hours)
        : base(hours)
    {
        _battery = battery;
        _minEnergy = battery.MinEnergy;
        _maxEnergy = battery.MaxEnergy;
        StartAt(battery.InitialEnergy);
    }

    protected override BatteryOffer Offer(int step) =>
        new(
            Low: -Math.Min(_battery.MaxCharge, (_maxEnergy - Level) / (_battery.ChargeEfficiency * Hours)),
            High: Math.Min(
                _battery.MaxDischarge,
                (Level - _minEnergy + InflowAt(step)) * _battery.DischargeEfficiency / Hours
            )
        );

    protected override BatteryReadings Commit(int step, in Dispatch dispatch, in BatteryDispatch detail)
    {
        if (step == 0)
        {
            StartAt(Level + dispatch.Filling);
        }

        var charge = Math.Max(0, -dispatch.Power);
        var discharge = Math.Max(0, dispatch.Power);
        var kept = _battery.InflowKept(step, Hours, Level, dispatch.Power, detail.Spilled);
        var stored = _battery.Stored(dispatch.Power) + kept;
        _spilled += InflowAt(step) - (kept * Hours);
        Level = Math.Clamp(Level + (stored * Hours), _minEnergy, _maxEnergy);
        _lowest = Math.Min(_lowest, Level);
        _highest = Math.Max(_highest, Level);
        return new()
        {
            Charge = charge,
            Discharge = discharge,
            Level = Level,
            ToGas = detail.ToGas,
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        [
            new("required_energy_mwh", _highest - _lowest),
            new("required_initial_energy_mwh", _start - _lowest),
            new("level_change_mwh", Level - _start),
            .. _battery.Inflow is null ? Array.Empty<Figure>() : [new("spilled_mwh", _spilled)],
        ];

    /// <summary>In MWh.</summary>
    private double InflowAt(int step) => (_battery.Inflow?[step] ?? 0) * Hours;

    private void StartAt(double level)
    {
        Level = level;
        _start = level;
        _lowest = level;
        _highest = level;
    }
}

/// <summary>The battery paper's Eqs. 14 and 17–24.</summary>
internal sealed class BatteryController(Battery battery, ConnectionPoint connection)
    : Controller<BatteryOffer, BatteryDispatch>(connection),
        IStoreController
{
    private readonly BatteryStrategy _strategy = battery.Strategy;

    public override Phases Phases => Phases.Declare | Phases.Store;

    public override bool DrawsOnStore => true;

    /// <summary>What it can still give, which includes charging less.</summary>
    public double Spare => Math.Max(0, Offer.High - Dispatch.Power);

    public override void Act(Phases phase)
    {
        if (phase == Phases.Declare)
        {
            Power.StorageShares += _strategy.IsOptimal ? 0 : _strategy.Share;
            return;
        }

        if (_strategy.IsOptimal)
        {
            Inject(Math.Clamp(Math.Max(Scheduled, -Power.Headroom), Offer.Low, Offer.High));
            return;
        }

        var surplus = Power.Surplus - (_strategy.CountLosses ? Power.ExpectedLosses : 0);
        if (surplus > 0 || _strategy.DischargeAbove is not { } threshold || Power.Price > threshold[Clearing.Step])
        {
            Inject(Math.Clamp(-surplus * _strategy.Share / Math.Max(1, Power.StorageShares), Offer.Low, Offer.High));
        }
    }

    public Turnover Turnover(IEnergyWorth worth)
    {
        var energy = Math.Abs(Dispatch.Power) * Clearing.Hours;
        var money = energy * worth.OfPower(Bus);
        var inflow =
            battery.InflowKept(Clearing.Step, Clearing.Hours, Level, Dispatch.Power, Detail.Spilled) * Clearing.Hours;
        return Dispatch.Power > 0
            ? new()
            {
                Given = energy / battery.DischargeEfficiency,
                Saved = money,
                Taken = inflow,
            }
            : new() { Taken = (energy * battery.ChargeEfficiency) + inflow, Paid = money };
    }

    /// <summary>Sends power to a power-to-gas plant, or takes some back if negative.</summary>
    public void Feed(double power)
    {
        Inject(power);
        Detail.ToGas += power;
    }
}
