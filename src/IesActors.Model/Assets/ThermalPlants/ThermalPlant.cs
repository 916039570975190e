using IesActors.Model.Assets;
using IesActors.Model.Assets.Quotas;
using IesActors.Model.Assets.ThermalPlants;

[assembly: AssetType("thermal", typeof(ThermalPlant), Order = 60, Headlines = ["generated_mwh"])]

namespace IesActors.Model.Assets.ThermalPlants;

internal sealed class ThermalPlant : GeneratingAsset
{
    [Key("The most it can give.", Measure.Power, LostInOutage = true, Spelled = "capacity")]
    public required Series Rating { get; init; }

    [Key("The share of `capacity` that is available. Below zero, it must draw that much.", Measure.Share, Allowed.Any)]
    public Series? MaxLoad { get; init; }

    [Key(
        "Instead of `min_output`: a share of `capacity`, which follows it in a sizing. Below zero, it may also draw power and earn its `cost`, as a market does.",
        Measure.Share,
        Allowed.Any
    )]
    public Series? MinLoad { get; init; }

    [Key(
        "The output it must always give or, with `commitment`, while it is on.",
        Measure.Power,
        LostInOutage = true,
        Spelled = "min_output"
    )]
    public Series GivenMinimum { get; init; } = Series.Zero;

    [Key("The cost of its energy.", Measure.PowerPrice, Allowed.Any)]
    public Series? Cost { get; init; }

    [Key("Steps of rising cost, instead of `cost`.")]
    public CostStep[]? CostCurve { get; init; }

    [Key("How fast its output can rise from one step to the next.", Measure.Ramp, Allowed.Positive)]
    public double RampUp { get; init; } = double.PositiveInfinity;

    [Key("How fast its output can fall. A fall of `capacity` overrides it.", Measure.Ramp, Allowed.Positive)]
    public double RampDown { get; init; } = double.PositiveInfinity;

    [Key(RampLimits.Meaning)]
    public RampLimits? RampLimits { get; init; }

    [Key(SetPoints.Meaning, Spelled = SetPoints.Key)]
    public SetPoint[] GivenPoints { get; init; } = [];

    [Key("The CO2 of its output.", Measure.EmissionFactor)]
    public double Emissions { get; init; }

    [Key("Lets an optimal dispatch [switch it on and off](commitment.md).")]
    public CommitmentSettings? Commitment { get; init; }

    [Key("How it runs in a simulation.")]
    public ThermalStrategy Strategy { get; init; } = new();

    public FileGenerator? FromFile { get; init; }

    /// <summary>What is available of its rating.</summary>
    public Series Capacity => field ??= ShareOfRating(MaxLoad) ?? Rating;

    public Series MinOutput => field ??= ShareOfRating(MinLoad) ?? GivenMinimum;

    public SetPoints SetPoints => field ??= new(this, GivenPoints);

    public Ramps Ramps => new(RampUp, RampDown, MinOutput, Capacity);

    public CostStep[] Steps =>
        field ??= CostCurve ?? [new CostStep { UpTo = double.PositiveInfinity, Cost = Cost ?? Series.Zero }];

    /// <summary>The output at which the first step of the cost curve starts.</summary>
    public double CurveStart => FromFile?.CurveStart ?? 0;

    public override ReserveAbility Reserve => ReserveAbility.ByDefault;

    public override Outputs Outputs => Outputs.Of<ThermalReadings>();

    /// <summary>$/h. The first and last steps extend beyond the curve's ends.</summary>
    public double HourlyCost(int period, double output)
    {
        var cost = FromFile?.CostAtStart ?? 0;
        var from = CurveStart;
        for (var i = 0; i < Steps.Length && (i == 0 || output > from); i++)
        {
            var to = i == Steps.Length - 1 ? output : Math.Min(output, Steps[i].UpTo);
            cost += (to - from) * Steps[i].Cost[period];
            from = Steps[i].UpTo;
        }

        return cost;
    }

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Rating.Max)];

    public override Actor CreateActor(Case system) => new ThermalActor(this, system);

    public override Controller CreateController(ConnectionPoint connection) => new ThermalController(this, connection);

    // A MATPOWER file's set points are no choice of the user's, unless the case asks for them.
    public override bool KeepsRule(Case system) =>
        Strategy.Rule == ThermalRule.SetPoint
        && (FromFile is null || (system.Power.Settings.Has("generators") && !FromFile.Balances));

    // Planning paper, Eq. 6, with a variable for each step of the cost curve. Rising costs fill them in order.
    public override void Formulate(PeriodModel model)
    {
        if (Commitment is not null)
        {
            FormulateUnit(model, Commitment);
            return;
        }

        var bus = model.Bus(Bus);
        var capacity = model[Capacity];
        var least = Math.Min(model[MinOutput], capacity);
        var from = CurveStart;
        var outputs = new List<Term>();
        foreach (var step in Steps)
        {
            double Within(double output) => MinLoad is null ? Math.Max(0, Math.Min(output, step.UpTo) - from) : output;

            var output = model.Power(
                "output",
                upTo: Steps.Length == 1 ? model.Sized("capacity", Within(capacity)) : Within(capacity),
                atLeast: MinLoad is null ? Within(least) : model.Sized("capacity", Within(least)),
                price: model[step.Cost]
            );
            model.Inject(bus, output);
            model.Emit(output * Emissions);
            model.Report("output_mw", output);
            outputs.Add(output);
            from = step.UpTo;
        }

        // A smaller plant loses the top of its curve.
        if (Steps.Length > 1 && model.Sized("capacity", capacity) is { Multiple: not null } size)
        {
            model.Limit(double.NegativeInfinity, size, [.. outputs]);
        }

        if (FromFile is { } generator)
        {
            model.Inject(bus, generator.CurveStart);
            model.FixedCost(generator.CostAtStart);
            model.Report("output_mw", generator.CurveStart);
            model.Step?.InjectReactive(generator.Reactive);
        }

        model.Step?.Ramp(Ramps);
        if (RampLimits is not null && model.Step is { } single)
        {
            var total = outputs is [var only]
                ? (only, "output")
                : RampLimits.Sum(single, least, model.Sized("capacity", capacity), [.. outputs]);
            RampLimits.Add(single, Rating, total);
        }

        SetPoints.Keep(model, [.. outputs]);
        Quota.Count(model, Name, [.. outputs]);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<UnitDispatch>() = Commitment is null ? default : schedule.Unit;

    public override void CheckLinks(Case system, Problems problems)
    {
        Commitment?.CheckLinks(this, Ramps, system, problems);
        SetPoints.Check(system, problems);
        RampLimits?.CheckLinks(this, system, problems);
        if (MinLoad?.Min < 0 && system.IsStepped && !IsScheduled(system))
        {
            Reject(
                problems,
                "min_load",
                "No rule lets a plant draw power. Use a 'grid', or dispatch: {method: optimal} and no 'strategy'."
            );
        }

        var convex = Steps
            .Zip(Steps.Skip(1))
            .All(pair => pair.First.Cost.Max <= pair.Second.Cost.Max + (1e-6 * Math.Abs(pair.First.Cost.Max)));
        if (
            FromFile is not null
            && (!system.IsStepped || Strategy.Rule == ThermalRule.MeritOrder || IsScheduled(system))
            && !(FromFile.HasCost && convex)
        )
        {
            Reject(
                problems,
                null,
                "To be dispatched by cost, a generator needs a row of mpc.gencost whose cost for each MWh does not fall as output rises."
            );
        }
    }

    protected override void CheckKeys(Binder binder)
    {
        var problems = binder.Problems;
        Require(problems, "a plant without a 'cost_curve'", CostCurve is null ? ["cost"] : []);
        Forbid(problems, "beside 'cost_curve'", CostCurve is null ? [] : ["cost"]);
        Forbid(problems, "beside 'min_load'", MinLoad is null ? [] : ["min_output", "cost_curve"]);
        if (binder.Horizon is null)
        {
            return;
        }

        if (MinLoad is { Min: < -1 } or { Max: > 1 })
        {
            Reject(problems, "min_load", "Give a share from -100 % to 100 %, or check its unit.");
        }

        foreach (var key in MinLoad?.Min < 0 ? Array.FindAll(["commitment", "emissions"], Has) : [])
        {
            Reject(problems, key, "This needs a plant that only gives power. Remove it, or raise 'min_load' to zero.");
        }

        if (MinOutput.Exceeds(Capacity))
        {
            Reject(
                problems,
                MinLoad is null ? "min_output" : "min_load",
                $"It exceeds '{(MaxLoad is null ? "capacity" : "max_load")}'. Lower it."
            );
        }

        if (
            Steps.Length == 0
            || Steps[^1].UpTo < Capacity.Max
            || Steps
                .Zip(Steps.Skip(1))
                .Any(pair => pair.First.UpTo >= pair.Second.UpTo || pair.First.Cost.Exceeds(pair.Second.Cost))
        )
        {
            Reject(
                problems,
                "cost_curve",
                "'up_to' must rise from step to step and reach 'capacity', and 'cost' must not fall."
            );
        }
    }

    private Series? ShareOfRating(Series? share) =>
        share is null ? null : Series.From(i => share[i] * Rating[i], share, Rating);

    private void FormulateUnit(PeriodModel model, CommitmentSettings commitment)
    {
        var curve = Array.ConvertAll(Steps, step => new CurveStep(step.UpTo, model[step.Cost]));
        var unit = CommittedOutput.Add(model, commitment, Ramps, curve);
        RampLimits?.Add(model, Rating, Ramps, unit, commitment);
        SetPoints.Keep(model, unit.Power);
        Quota.Count(model, Name, unit.Power);
        foreach (var output in unit.Power)
        {
            model.Inject(model.Bus(Bus), output);
            model.Emit(output * Emissions);
            model.Report("output_mw", output);
        }
    }
}

/// <summary>What a generator of a MATPOWER file has beyond a thermal plant. One that balances has no limits.</summary>
internal sealed record FileGenerator(
    double CurveStart,
    double CostAtStart,
    double Reactive,
    bool Balances,
    bool HasCost
);

internal sealed class CostStep : Settings
{
    [Key("The output at which the step ends.", Measure.Power, Allowed.Positive)]
    public required double UpTo { get; init; }

    [Key("The cost of the energy within the step.", Measure.PowerPrice, Allowed.Any)]
    public required Series Cost { get; init; }
}

internal enum ThermalRule
{
    MeritOrder,
    SetPoint,
}

internal sealed class ThermalStrategy : Settings
{
    [Key("Whether it bids its cost or follows `output`.")]
    public ThermalRule Rule { get; init; }

    [Key("For `set_point`: the output.", Measure.Power)]
    public Series? Output { get; init; }

    public override void Check(Binder binder)
    {
        Require(binder.Problems, "this rule", Rule == ThermalRule.SetPoint ? ["output"] : []);
        Forbid(binder.Problems, "under this rule", Rule == ThermalRule.SetPoint ? [] : ["output"]);
    }
}
