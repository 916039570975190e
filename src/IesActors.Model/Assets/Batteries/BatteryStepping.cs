namespace IesActors.Model.Assets.Batteries;

internal sealed class BatteryActor : Actor<BatteryOffer, BatteryDispatch, BatteryReadings>
{
    private readonly Battery _battery;
    private readonly double _minEnergy;
    private readonly double _maxEnergy;
    private readonly double _retained;
    private double _start;
    private double _lowest;
    private double _highest;
    private double _spilled;
    private double _lost;
    private double _runningCost;

    public BatteryActor(Battery battery, double hours)
        : base(hours)
    {
        _battery = battery;
        _minEnergy = battery.MinEnergy;
        _maxEnergy = battery.MaxEnergy;
        _retained = Retention.Of(battery.StandingLoss, hours).OfLevel;
        StartAt(battery.InitialEnergy);
    }

    /// <summary>What the standing loss leaves of its level by the end of the step.</summary>
    private double Left => Level * _retained;

    protected override BatteryOffer Offer(int step) =>
        new(
            Low: -Math.Min(
                _battery.ChargeRating * _battery.ChargeAvailability[step],
                (_maxEnergy - Left) / (_battery.ChargeEfficiency * Hours)
            ),
            High: Math.Min(
                _battery.DischargeRating * _battery.DischargeAvailability[step],
                Math.Max(0, Left - _minEnergy + InflowAt(step)) * _battery.DischargeEfficiency / Hours
            )
        );

    protected override BatteryReadings Commit(int step, in Dispatch dispatch, in BatteryDispatch detail)
    {
        if (step == 0)
        {
            StartAt(Level + dispatch.Filling);
        }

        var charge = Math.Max(0, -dispatch.Power) + detail.BothWays;
        var discharge = Math.Max(0, dispatch.Power) + detail.BothWays;
        var wasted = -_battery.Stored(detail.BothWays) - _battery.Stored(-detail.BothWays);
        var kept = _battery.InflowKept(step, Hours, Left - (wasted * Hours), dispatch.Power, detail.Spilled);
        var stored = _battery.Stored(dispatch.Power) + kept - wasted;
        var spilled = InflowAt(step) - (kept * Hours);
        _spilled += spilled;
        _lost += Level - Left;
        _runningCost += (discharge * Hours * _battery.CycleCost[step]) + (spilled * (_battery.SpillCost?[step] ?? 0));

        // Only a standing loss takes it below its lowest level.
        var lowest = _retained < 1 ? Math.Min(_minEnergy, Left) : _minEnergy;
        Level = Math.Clamp(Left + (stored * Hours), lowest, _maxEnergy);
        _runningCost += Level * Hours * _battery.HoldingCost[step];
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
            .. _battery.Has("standing_loss") ? [new("standing_loss_mwh", _lost)] : Array.Empty<Figure>(),
            .. Array.Exists(["cycle_cost", "spill_cost", "holding_cost"], _battery.Has)
                ? [new("running_cost", _runningCost, Account.Fuel)]
                : Array.Empty<Figure>(),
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
    private readonly double _retained = Retention.Of(battery.StandingLoss, connection.Clearing.Hours).OfLevel;

    public override Phases Phases => Phases.Declare | Phases.Store;

    public override bool DrawsOnStore => true;

    /// <summary>What it can still give, which includes charging less.</summary>
    public double Spare => Asked is null ? Math.Max(0, Offer.High - Dispatch.Power) : 0;

    public override void Act(Phases phase)
    {
        if (phase == Phases.Declare)
        {
            Power.StorageShares += _strategy.IsOptimal || Asked is not null ? 0 : _strategy.Share;
            return;
        }

        if (_strategy.IsOptimal || Asked is not null)
        {
            Inject(Math.Clamp(Math.Max(Asked ?? Scheduled, -Power.Headroom), Offer.Low, Offer.High));
            return;
        }

        var surplus = Power.Surplus - (_strategy.CountLosses ? Power.ExpectedLosses : 0);
        if (
            surplus > 0
            || _strategy.DischargeAbove is not { } threshold
            || Power.Price > threshold[Clearing.Step] + battery.CycleCost[Clearing.Step]
        )
        {
            Inject(Math.Clamp(-surplus * _strategy.Share / Math.Max(1, Power.StorageShares), Offer.Low, Offer.High));
        }
    }

    public Turnover Turnover(IEnergyWorth worth)
    {
        var energy = Math.Abs(Dispatch.Power) * Clearing.Hours;
        var money = energy * worth.OfPower(Bus);
        var before = Level + (Clearing.Step == 0 ? Dispatch.Filling : 0);
        var left = before * _retained;
        var inflow =
            battery.InflowKept(Clearing.Step, Clearing.Hours, left, Dispatch.Power, Detail.Spilled) * Clearing.Hours;

        // What the standing loss takes is given for nothing.
        var lost = before - left;
        return Dispatch.Power > 0
            ? new()
            {
                Given = (energy / battery.DischargeEfficiency) + lost,
                Saved = money - (energy * battery.CycleCost[Clearing.Step]),
                Taken = inflow,
            }
            : new()
            {
                Given = lost,
                Taken = (energy * battery.ChargeEfficiency) + inflow,
                Paid = money,
            };
    }

    /// <summary>Sends power to a power-to-gas plant, or takes some back if negative.</summary>
    public void Feed(double power)
    {
        Inject(power);
        Detail.ToGas += power;
    }
}
