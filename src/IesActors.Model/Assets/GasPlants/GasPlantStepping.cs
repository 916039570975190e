using IesActors.Model.Assets.Loads;

namespace IesActors.Model.Assets.GasPlants;

internal sealed class GasPlantActor : Actor<GasPlantOffer, GasPlantDispatch, GasPlantReadings>
{
    private readonly GasPlant _plant;
    private readonly Ramps _ramps;
    private readonly LoadForecast? _forecast;
    private double _predicted = double.NaN;
    private double _squaredError;
    private int _forecastSteps;

    public GasPlantActor(GasPlant plant, double hours)
        : base(hours)
    {
        _plant = plant;
        _forecast = plant.Strategy.Rule == GasPlantRule.PeakForecast ? LoadForecast.For(plant.Strategy, hours) : null;
        _ramps = plant.Ramps.UnderRules(plant.Commitment);
        LastPower = double.NaN;
        Unit = UnitLog.Of(plant.Commitment, hours);
    }

    protected override GasPlantOffer Offer(int step)
    {
        _predicted = _forecast?.Predict(step) ?? double.NaN;
        var (low, high) = _ramps.Reach(LastPower, step, Hours);
        return new(low, high, _plant.Strategy.Output?[step] ?? _predicted, _plant.Cost[step]);
    }

    protected override GasPlantReadings Commit(int step, in Dispatch dispatch, in GasPlantDispatch detail)
    {
        LastPower = dispatch.Power;
        _forecast?.Observe(step, detail.WatchedLoad);
        var error = detail.WatchedLoad - _predicted;
        if (!double.IsNaN(error))
        {
            _squaredError += error * error;
            _forecastSteps++;
        }

        var costOnGas = (dispatch.Power - detail.OnBackup) * _plant.Cost[step];
        var costOnBackup = detail.OnBackup * (_plant.BackupCost?[step] ?? 0);
        return new()
        {
            Output = dispatch.Power,
            OnBackup = detail.OnBackup,
            Gas = -dispatch.Gas,
            WatchedLoad = _forecast is null ? double.NaN : detail.WatchedLoad,
            Forecast = _predicted,
            On = Unit?.Add(step, detail.Unit, dispatch.Power) ?? double.NaN,
            Cost = (costOnGas + costOnBackup) * Hours,
        };
    }

    protected override IEnumerable<Figure> OtherFigures()
    {
        yield return new(
            "gas_burnt_m3",
            Unit is null ? (Totals.Output - Totals.OnBackup) * _plant.HeatRate : Totals.Gas
        );
        if (_forecastSteps > 0)
        {
            yield return new("forecast_rmse_mw", Math.Sqrt(_squaredError / _forecastSteps));
        }
    }
}

internal sealed class GasPlantController(GasPlant plant, ConnectionPoint connection)
    : Controller<GasPlantOffer, GasPlantDispatch>(connection)
{
    private const int OnGas = 0;
    private const int OnBackup = 1;

    private LoadController[] _loads = [];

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
        _loads = [
            .. plant
                .Strategy.Loads.Distinct()
                .Order(NameOrder.Instance)
                .Select(Clearing.ControllerOf)
                .Cast<LoadController>(),
        ];

    public override void Act(Phases phase)
    {
        foreach (var load in _loads)
        {
            Detail.WatchedLoad += load.Offer.Demand;
        }

        // Until the first forecast exists, the target is NaN and the plant stays at its minimum.
        var target = Offer.SetPointOrForecast;
        var wanted = Asked ?? (plant.Strategy.Rule == GasPlantRule.PeakForecast ? Detail.WatchedLoad - target : target);
        var output = Math.Min(double.MaxNumber(Offer.Low, wanted), Offer.High);
        GasWanted = output * plant.HeatRate;
        Run(OnBackup, output - Run(OnGas, output));
        if (plant.Strategy.Rule == GasPlantRule.MeritOrder && Asked is null)
        {
            Power.Supplies.Add(
                new(
                    this,
                    RoomOnGas,
                    Offer.Cost + (plant.HeatRate * (plant.Strategy.FuelPrice?[Clearing.Step] ?? Gas.Price)),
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
        Detail.OnBackup += fuel == OnBackup ? output : 0;
        return output;
    }
}
