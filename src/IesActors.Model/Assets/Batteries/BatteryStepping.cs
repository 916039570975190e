namespace IesActors.Model.Assets.Batteries;

/// <summary>Dispatch.Part is the power sent to power-to-gas.</summary>
internal sealed class BatteryActor(Battery battery, double hours) : Actor
{
    private readonly double _minEnergy = battery.MinEnergy;
    private readonly double _maxEnergy = battery.MaxEnergy;
    private double _level = battery.InitialEnergy;
    private double _start = battery.InitialEnergy;
    private double _lowest = battery.InitialEnergy;
    private double _highest = battery.InitialEnergy;
    private double _charged;
    private double _discharged;
    private double _toGas;
    private double _peakCharge;
    private double _peakDischarge;

    public override Offer Offer(int step) =>
        new()
        {
            Low = -Math.Min(battery.MaxCharge, (_maxEnergy - _level) / (battery.ChargeEfficiency * hours)),
            High = Math.Min(battery.MaxDischarge, (_level - _minEnergy) * battery.DischargeEfficiency / hours),
            Level = _level,
        };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        if (step == 0)
        {
            _start += dispatch.Filling;
            _level = _lowest = _highest = _start;
        }

        // Battery paper, Eq. 15, with the step's length and the efficiencies.
        var (charge, discharge) = (Math.Max(0, -dispatch.Power), Math.Max(0, dispatch.Power));
        _level = Math.Clamp(
            _level + (((charge * battery.ChargeEfficiency) - (discharge / battery.DischargeEfficiency)) * hours),
            _minEnergy,
            _maxEnergy
        );
        (_lowest, _highest) = (Math.Min(_lowest, _level), Math.Max(_highest, _level));
        (_peakCharge, _peakDischarge) = (Math.Max(_peakCharge, charge), Math.Max(_peakDischarge, discharge));
        _charged += charge * hours;
        _discharged += discharge * hours;
        _toGas += dispatch.Part * hours;
        (readings[0], readings[1], readings[2], readings[3]) = (charge, discharge, _level, dispatch.Part);
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("required_energy_mwh", _highest - _lowest),
            new("required_initial_energy_mwh", _start - _lowest),
            new("max_charge_mw", _peakCharge),
            new("max_discharge_mw", _peakDischarge),
            new("charged_mwh", _charged),
            new("discharged_mwh", _discharged),
            new("to_gas_mwh", _toGas),
            new("level_change_mwh", _level - _start)
        );
}

/// <summary>The battery paper's Eqs. 14 and 17–24.</summary>
internal sealed class BatteryController(Battery battery, ConnectionPoint connection)
    : Controller(connection),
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
            Inject(Math.Clamp(Math.Max(Offer.Scheduled, -Power.Headroom), Offer.Low, Offer.High));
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
        return Dispatch.Power > 0
            ? new() { Given = energy / battery.DischargeEfficiency, Saved = money }
            : new() { Taken = energy * battery.ChargeEfficiency, Paid = money };
    }

    /// <summary>Sends power to a power-to-gas plant, or takes some back if negative.</summary>
    public void Feed(double power)
    {
        Inject(power);
        Dispatch.Part += power;
    }
}
