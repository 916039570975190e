namespace IesActors.Model.Assets.GasPlants;

/// <summary>Offer.Target is the set point or the forecast. In the dispatch, Part is the output on backup fuel and Signal the load watched.</summary>
internal sealed class GasPlantActor(GasPlant plant, double hours) : Actor
{
    private readonly LoadForecast? _forecast =
        plant.Strategy.Rule == GasPlantRule.PeakForecast ? LoadForecast.For(plant.Strategy, hours) : null;
    private double _target;
    private double _lastPower = double.NaN;
    private double _generated;
    private double _onBackup;
    private double _cost;
    private double _peak;
    private double _squaredError;
    private int _forecastSteps;

    public override Offer Offer(int step)
    {
        _target = _forecast?.Predict(step) ?? plant.Strategy.Output?[step] ?? double.NaN;
        var (low, high) = plant.Ramps.Reach(_lastPower, step, hours);
        return new()
        {
            Low = low,
            High = high,
            LastPower = _lastPower,
            Target = _target,
            Price = plant.Cost[step],
        };
    }

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _generated += (readings[0] = dispatch.Power) * hours;
        _onBackup += (readings[1] = dispatch.Part) * hours;
        _cost +=
            (((dispatch.Power - dispatch.Part) * plant.Cost[step]) + (dispatch.Part * (plant.BackupCost?[step] ?? 0)))
            * hours;
        _peak = Math.Max(_peak, dispatch.Power);
        _lastPower = dispatch.Power;
        readings[2] = -dispatch.Gas;
        (readings[3], readings[4]) = _forecast is null ? (double.NaN, double.NaN) : (dispatch.Signal, _target);
        _forecast?.Observe(step, dispatch.Signal);
        if (readings[3] - readings[4] is var error && !double.IsNaN(error))
        {
            (_squaredError, _forecastSteps) = (_squaredError + (error * error), _forecastSteps + 1);
        }
    }

    public override void Report(List<Figure> figures)
    {
        figures.AddRange(
            new("generated_mwh", _generated),
            new("on_backup_mwh", _onBackup),
            new("gas_burnt_m3", (_generated - _onBackup) * plant.HeatRate),
            new("max_output_mw", _peak),
            new("running_cost", _cost, Account.Fuel)
        );
        if (_forecastSteps > 0)
        {
            figures.Add(new("forecast_rmse_mw", Math.Sqrt(_squaredError / _forecastSteps)));
        }
    }
}

internal sealed class GasPlantController(GasPlant plant, ConnectionPoint connection) : Controller(connection)
{
    private const int OnGas = 0;
    private const int OnBackup = 1;

    private Controller[] _loads = [];

    // All act after Declare, when the loads and the price of gas are known.
    public override Phases Phases => Phases.Peak;

    public override CutRank? GasRank => CutRank.Plants;

    public double MinPressure { get; } =
        plant.MinPressure
        + Grids.GaugePressure.Correction(
            plant,
            "min_pressure",
            connection.Node < 0 ? 0 : connection.Clearing.Case.Gas.Nodes[connection.Node].Height
        );

    public bool HasBackup => plant.BackupCost is not null;

    private double Room => Offer.High - Dispatch.Power;

    private double RoomOnGas => Math.Clamp((DrawLimit + Dispatch.Gas) / plant.HeatRate, 0, Math.Max(0, Room));

    public override void Connect() =>
        _loads = [.. plant.Strategy.Loads.Distinct().Order(NameOrder.Instance).Select(Clearing.ControllerOf)];

    public override void Act(Phases phase)
    {
        foreach (var load in _loads)
        {
            Dispatch.Signal += load.Offer.Target;
        }

        // Until the first forecast exists, the target is NaN and the plant stays at its minimum.
        var wanted = plant.Strategy.Rule == GasPlantRule.PeakForecast ? Dispatch.Signal - Offer.Target : Offer.Target;
        var output = Math.Min(double.MaxNumber(Offer.Low, wanted), Offer.High);
        GasWanted = output * plant.HeatRate;
        Run(OnBackup, output - Run(OnGas, output));
        if (plant.Strategy.Rule == GasPlantRule.MeritOrder)
        {
            Power.Supplies.Add(
                new(
                    this,
                    RoomOnGas,
                    Offer.Price + (plant.HeatRate * (plant.Strategy.FuelPrice?[Clearing.Step] ?? Gas.Price)),
                    OnGas
                )
            );
            if (plant.BackupCost is { } backup)
            {
                Power.Supplies.Add(
                    new(this, Math.Max(0, Room - RoomOnGas), backup[Clearing.Step], OnBackup) { Grows = true }
                );
            }
        }
    }

    public override double Deliver(in Bid bid, double amount) => Run(bid.Tier, amount);

    private double Run(int fuel, double wanted)
    {
        var output = Math.Min(
            wanted,
            fuel == OnGas ? RoomOnGas
                : plant.BackupCost is null ? 0
                : Math.Max(0, Room)
        );
        Inject(output);
        InjectGas(fuel == OnGas ? -output * plant.HeatRate : 0);
        Dispatch.Part += fuel == OnBackup ? output : 0;
        return output;
    }
}
