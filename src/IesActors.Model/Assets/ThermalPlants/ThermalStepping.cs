namespace IesActors.Model.Assets.ThermalPlants;

internal sealed class ThermalActor : Actor<ThermalOffer, UnitDispatch, ThermalReadings>
{
    private readonly ThermalPlant _plant;
    private readonly Ramps _ramps;
    private readonly EmissionMeter _emissions;

    public ThermalActor(ThermalPlant plant, Case system)
        : base(system.StepHours)
    {
        _plant = plant;
        _emissions = new(system, plant.Emissions);
        _ramps = plant.Ramps.UnderRules(plant.Commitment);
        LastPower = plant.RampLimits?.InitialOutput ?? double.NaN;
        Unit = UnitLog.Of(plant.Commitment, Hours);
    }

    protected override ThermalOffer Offer(int step)
    {
        var (low, high) = _ramps.Reach(LastPower, step, Hours);
        return new(low, high, SetPoint: _plant.Strategy.Output?[step] ?? 0);
    }

    protected override ThermalReadings Commit(int step, in Dispatch dispatch, in UnitDispatch detail)
    {
        LastPower = dispatch.Power;
        _emissions.Add(step, dispatch.Power * Hours);
        return new()
        {
            Output = dispatch.Power,
            On = Unit?.Add(step, detail, dispatch.Power) ?? double.NaN,
            Cost = _plant.HourlyCost(step, dispatch.Power) * Hours,
        };
    }

    protected override IEnumerable<Figure> OtherFigures() => _emissions.Figures();
}

internal sealed class ThermalController(ThermalPlant plant, ConnectionPoint connection)
    : Controller<ThermalOffer, UnitDispatch>(connection)
{
    public override Phases Phases => Phases.Declare;

    // A generator that balances bids last, whatever it costs.
    public override double CostOf(in Bid bid) =>
        plant.FromFile is { Balances: true }
            ? plant.HourlyCost(Clearing.Step, Dispatch.Power + 1) - plant.HourlyCost(Clearing.Step, Dispatch.Power)
            : bid.Price;

    public override void Act(Phases phase)
    {
        Dispatch.Reactive = plant.FromFile?.Reactive ?? 0;
        if (plant.FromFile is { Balances: true })
        {
            Power.Supplies.Add(new(this, double.PositiveInfinity, double.PositiveInfinity));
            Power.Outlets.Add(new(this, double.PositiveInfinity, 0));
        }
        else if (Asked is { } asked)
        {
            Inject(Math.Clamp(asked, Offer.Low, Offer.High));
        }
        else if (plant.Strategy.Rule == ThermalRule.SetPoint)
        {
            Inject(plant.FromFile is null ? Math.Clamp(Offer.SetPoint, Offer.Low, Offer.High) : Offer.SetPoint);
        }
        else
        {
            Inject(Offer.Low);
            var from = Offer.Low;
            foreach (var step in plant.Steps)
            {
                var to = Math.Min(step.UpTo, Offer.High);
                if (to > from)
                {
                    Power.Supplies.Add(new(this, to - from, step.Cost[Clearing.Step] + CarbonCost(plant.Emissions)));
                    from = to;
                }
            }
        }
    }
}
