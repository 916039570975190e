using IesActors.Model.Assets;
using IesActors.Model.Assets.GasPlants;

[assembly: AssetType("gas_plant", typeof(GasPlant), Order = 70, Headlines = ["generated_mwh"])]

namespace IesActors.Model.Assets.GasPlants;

internal sealed class GasPlant : GeneratingAsset
{
    [Key("The gas node it burns from.", Names = "node")]
    public required string Node { get; init; }

    [Key("The most it can give, on gas and backup fuel together.", Measure.Power, LostInOutage = true)]
    public required Series Capacity { get; init; }

    [Key("The output it must always give or, with `commitment`, while it is on.", Measure.Power, LostInOutage = true)]
    public Series MinOutput { get; init; } = Series.Zero;

    [Key("How fast its output can rise from one step to the next.", Measure.Ramp, Allowed.Positive)]
    public double RampUp { get; init; } = double.PositiveInfinity;

    [Key("How fast its output can fall. A fall of `capacity` overrides it.", Measure.Ramp, Allowed.Positive)]
    public double RampDown { get; init; } = double.PositiveInfinity;

    [Key("The gas burnt for each unit of energy.", Measure.HeatRate, Allowed.Positive, Spelled = "heat_rate")]
    public double? FlatHeatRate { get; init; }

    [Key("With `commitment`: steps of rising gas use, instead of `heat_rate`.")]
    public HeatRateStep[]? HeatRateCurve { get; init; }

    [Key("With `commitment`: the gas burnt for being on, beyond that of its whole output.", Measure.GasRate)]
    public double NoLoadGas { get; init; }

    [Key("With `commitment`: the gas burnt in a start.", Measure.GasVolume)]
    public double StartGas { get; init; }

    [Key("The cost of running on gas, beyond the gas itself.", Measure.PowerPrice)]
    public Series Cost { get; init; } = Series.Zero;

    [Key("The whole cost of running on liquid fuel. Without it, the plant needs gas.", Measure.PowerPrice)]
    public Series? BackupCost { get; init; }

    [Key("In a simulation, it is cut back as far as needed to keep its node at this pressure.", Measure.Pressure)]
    public double MinPressure { get; init; }

    [Key("Lets an optimal dispatch [switch it on and off](commitment.md).")]
    public CommitmentSettings? Commitment { get; init; }

    [Key("How it runs in a simulation.")]
    public GasPlantStrategy Strategy { get; init; } = new();

    /// <summary>m³ for each MWh. Of a curve, it is that of the first step.</summary>
    public double HeatRate => FlatHeatRate ?? HeatRateCurve![0].HeatRate;

    public override ReserveAbility Reserve => ReserveAbility.ByDefault;

    public override Outputs Outputs => Outputs.Of<GasPlantReadings>();

    public Ramps Ramps => new(RampUp, RampDown, MinOutput, Capacity);

    public override string Label => "gas plants";

    public override string AtNode => Node;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Capacity.Max)];

    public override Actor CreateActor(Case system) => new GasPlantActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new GasPlantController(this, connection);

    public override bool KeepsRule(Case system) => Strategy.Rule != GasPlantRule.MeritOrder;

    // Planning paper, Eqs. 6 and 13. Its gas is paid for at the wells.
    public override void Formulate(PeriodModel model)
    {
        var bus = model.Bus(Bus);
        var capacity = model.Sized("capacity", model[Capacity]);
        var least = Commitment is null ? model[MinOutput] : 0;
        var onGas = model.Power("on_gas", upTo: capacity, atLeast: BackupCost is null ? least : 0, price: model[Cost]);
        Term[] output = [onGas];
        model.Inject(bus, onGas);
        model.Report("on_gas_mw", onGas);
        if (BackupCost is null)
        {
            model.Report("backup_mw", 0);
        }
        else
        {
            var onBackup = model.Power("backup", upTo: capacity, price: model[BackupCost]);
            model.Inject(bus, onBackup);
            model.Limit(least, capacity, onGas, onBackup);
            model.Report("backup_mw", onBackup);
            output = [onGas, onBackup];
        }

        foreach (var gas in Commitment is null ? [onGas * HeatRate] : GasPlantCommitment.Add(this, model, output))
        {
            model.Inject(model.Node(Node), -gas);
            model.Blending?.AddTaken(model.Node(Node), gas);
            model.Report("gas_m3_h", gas);
        }

        if (Commitment is null)
        {
            model.Step?.Ramp(Ramps);
        }

        model.Step?.NeedsPressure(Node, MinPressure, onGas);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<GasPlantDispatch>() = new(
            OnBackup: BackupCost is null ? 0 : schedule["backup"],
            WatchedLoad: schedule.ByRule.Detail<GasPlantDispatch>().WatchedLoad,
            Unit: Commitment is null ? default : schedule.Unit
        );

    public override void CheckLinks(Case system, Problems problems) =>
        Commitment?.CheckLinks(this, Ramps, system, problems);

    // A plan's table has a column for each fuel, and none for their sum.
    public override IEnumerable<ChartedColumn> Charted(Case system) =>
        system.IsStepped
            ? base.Charted(system)
            :
            [
                new(Table, "on_gas_mw", Label, DispatchLayer.Thermal),
                new(Table, "backup_mw", "backup fuel", DispatchLayer.Thermal),
            ];

    protected override void CheckKeys(Binder binder)
    {
        var problems = binder.Problems;
        string[] ofUnits = ["heat_rate_curve", "no_load_gas", "start_gas"];
        Require(problems, "a plant without a 'heat_rate_curve'", HeatRateCurve is null ? ["heat_rate"] : []);
        Forbid(problems, "beside 'heat_rate_curve'", HeatRateCurve is null ? [] : ["heat_rate"]);
        Forbid(problems, "without 'commitment'", Commitment is null ? ofUnits : []);
        if (BackupCost is not null && Array.Find(ofUnits, Has) is { } key)
        {
            Reject(
                problems,
                key,
                "A plant with a 'backup_cost' needs a flat 'heat_rate', and no other use of gas. Remove one of them."
            );
        }

        if (HeatRateCurve is { } curve && !HeatRateStep.Rises(curve, Capacity.Max))
        {
            Reject(
                problems,
                "heat_rate_curve",
                "'up_to' must rise from step to step and reach 'capacity', and 'heat_rate' must not fall."
            );
        }

        if (binder.Horizon is not null && MinOutput.Exceeds(Capacity))
        {
            Reject(binder.Problems, "min_output", "It exceeds 'capacity'. Lower it.");
        }
    }
}

internal enum GasPlantRule
{
    MeritOrder,
    SetPoint,
    PeakForecast,
}

internal enum ForecastMethod
{
    Kalman,
    LeastSquares,
}

internal sealed class GasPlantStrategy : Settings
{
    [Key("`peak_forecast` covers what load exceeds its 24-hour forecast.")]
    public GasPlantRule Rule { get; init; }

    [Key("For `set_point`: the output.", Measure.Power)]
    public Series? Output { get; init; }

    [Key(
        "For `merit_order`: the gas price it bids with. The default is that of its network's marginal supply.",
        Measure.GasPrice
    )]
    public Series? FuelPrice { get; init; }

    [Key("For `peak_forecast`: the loads it watches, summed.", Names = "load")]
    public string[] Loads { get; init; } = [];

    [Key("For `peak_forecast`: a Kalman filter, or least error squares.")]
    public ForecastMethod Forecast { get; init; }

    [Key("For `peak_forecast`: how far back the forecast looks.", Measure.Duration, Allowed.Positive)]
    public double Window { get; init; } = 168;

    [Key("For `peak_forecast`: the number of daily harmonics in the load's shape.")]
    public int Harmonics { get; init; } = 4;

    public override void Check(Binder binder)
    {
        var problems = binder.Problems;
        Require(
            problems,
            "this rule",
            Rule == GasPlantRule.SetPoint ? ["output"]
                : Rule == GasPlantRule.PeakForecast ? ["loads"]
                : []
        );
        Forbid(problems, "under this rule", Rule == GasPlantRule.SetPoint ? [] : ["output"]);
        Forbid(problems, "under this rule", Rule == GasPlantRule.MeritOrder ? [] : ["fuel_price"]);
        Forbid(
            problems,
            "under this rule",
            Rule == GasPlantRule.PeakForecast ? [] : ["loads", "forecast", "window", "harmonics"]
        );
        if (
            Rule == GasPlantRule.PeakForecast
            && binder.Horizon is StepHorizon time
            && (
                TimeSpan.TicksPerDay % time.Step.Ticks != 0
                || 24 / time.StepHours <= 2.0 * Harmonics
                || Harmonics > 48
                || Window < 24
            )
        )
        {
            Reject(
                problems,
                null,
                "A forecast needs steps that divide the day, more than two steps a day for each of at most 48 'harmonics', and a 'window' of 24 h or more."
            );
        }
    }
}
