namespace IesActors.Model.Assets.ThermalPlants;

internal sealed class ThermalActor(ThermalPlant plant, Case system) : Actor
{
    private readonly double _hours = system.StepHours;
    private readonly EmissionMeter _emissions = new(system, plant.Emissions);
    private double _lastPower = double.NaN;
    private double _generated;
    private double _cost;

    public override Offer Offer(int step)
    {
        var (low, high) = plant.Ramps.Reach(_lastPower, step, _hours);
        return new()
        {
            Low = low,
            High = high,
            LastPower = _lastPower,
            Target = plant.Strategy.Output?[step] ?? 0,
        };
    }

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        readings[0] = dispatch.Power;
        _lastPower = dispatch.Power;
        _generated += dispatch.Power * _hours;
        _cost += plant.HourlyCost(step, dispatch.Power) * _hours;
        _emissions.Add(step, dispatch.Power * _hours);
    }

    public override void Report(List<Figure> figures)
    {
        figures.AddRange(new("generated_mwh", _generated), new("running_cost", _cost, Account.Fuel));
        _emissions.Report(figures);
    }
}

internal sealed class ThermalController(ThermalPlant plant, ConnectionPoint connection) : Controller(connection)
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
        else if (plant.Strategy.Rule == ThermalRule.SetPoint)
        {
            Inject(plant.FromFile is null ? Math.Clamp(Offer.Target, Offer.Low, Offer.High) : Offer.Target);
        }
        else
        {
            Inject(Offer.Low);
            var from = Offer.Low;
            foreach (var step in plant.Steps)
            {
                if (Math.Min(step.UpTo, Offer.High) is var to && to > from)
                {
                    Power.Supplies.Add(new(this, to - from, step.Cost[Clearing.Step] + CarbonCost(plant.Emissions)));
                    from = to;
                }
            }
        }
    }
}
