using IesActors.Model.Assets;
using IesActors.Model.Assets.Stores;

[assembly: AssetType("store", typeof(Store), Order = 230)]

namespace IesActors.Model.Assets.Stores;

/// <summary>A tank, a cavern or a heat store at a place, or a plain store of energy at a bus. Its level is in the place's own unit.</summary>
internal sealed class Store : CarrierAsset
{
    [Key("The place it draws from and feeds.", Names = "place")]
    public string? Place { get; init; }

    [Key("Instead of `place`: a bus.", Names = "bus")]
    public string? Bus { get; init; }

    [Key("What it holds.", Measure.Energy)]
    public required double Capacity { get; init; }

    [Key("The most it can draw.", Measure.Power)]
    public double MaxCharge { get; init; } = double.PositiveInfinity;

    [Key("The most it can give.", Measure.Power)]
    public double MaxDischarge { get; init; } = double.PositiveInfinity;

    [Key("The share of what it draws that is stored.", Measure.Share, Allowed.PositiveFraction)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The share of what leaves it that is given.", Measure.Share, Allowed.PositiveFraction)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("The share of its level that it loses by itself, as in `0.5 %/h`.", Measure.PerHour, Allowed.Fraction)]
    public double StandingLoss { get; init; }

    [Key(
        "Its lowest level, as a share of `capacity`. Below zero, it may give what it never drew.",
        Measure.Share,
        Allowed.Any
    )]
    public Series MinLevel { get; init; } = Series.Zero;

    [Key("Its highest level, as a share of `capacity`.", Measure.Share, Allowed.Any)]
    public Series MaxLevel { get; init; } = Series.One;

    [Key("Its level at the start. The default is `min_level`.", Measure.Share, Allowed.Fraction)]
    public double? InitialLevel { get; init; }

    [Key(Assets.InitialAmount.Meaning, Measure.Energy, Spelled = Assets.InitialAmount.Key)]
    public double? GivenAmount { get; init; }

    [Key("Its least level at the end. The default is the initial level.", Measure.Share, Allowed.Any)]
    public double? FinalLevel { get; init; }

    [Key("In a simulation, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key("The cost of each unit that it gives.", Measure.PowerPrice, Allowed.Any)]
    public Series Cost { get; init; } = Series.Zero;

    [Key("The cost of each unit that it draws.", Measure.PowerPrice, Allowed.Any)]
    public Series ChargeCost { get; init; } = Series.Zero;

    [Key(Assets.HoldingCost.Meaning, Measure.PowerPrice, Allowed.Any)]
    public Series HoldingCost { get; init; } = Series.Zero;

    [Key(SetPoints.Meaning, Spelled = SetPoints.Key)]
    public SetPoint[] GivenPoints { get; init; } = [];

    [Key("In a plan, the most times a day that it gives its working range.", Measure.Number, Allowed.Positive)]
    public double CyclesPerDay { get; init; } = 1;

    public SetPoints SetPoints => field ??= new(this, GivenPoints);

    public double InitialAmount => GivenAmount ?? ((InitialLevel ?? MinLevel[0]) * Capacity);

    /// <summary>1 at a bus, and 0 at a place.</summary>
    public double OfBus => Bus is null ? 0 : 1;

    public override Outputs Outputs => Outputs.Of<StoreReadings>();

    protected override bool IsReversible => true;

    private bool IsLossless => ChargeEfficiency * DischargeEfficiency == 1;

    /// <summary>Charging and discharging at once change neither its level nor its cost.</summary>
    private bool HasOneFlow => IsLossless && CycleCost is { Min: 0, Max: 0 };

    private Series CycleCost => field ??= Series.From(i => Cost[i] + ChargeCost[i], Cost, ChargeCost);

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures)
    {
        double[] limits = Array.FindAll([MaxCharge, MaxDischarge], double.IsFinite);
        yield return (Unit.For(Measure.PowerPrice), Capacity);
        if (limits.Length > 0)
        {
            yield return (Unit.For(Measure.CapacityPrice), limits.Max());
        }
    }

    public override Actor CreateActor(Case system) => new StoreActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new StoreController(this, connection);

    public override Storage Storage(Case system) =>
        new(Name, Unit.Good, Amounts(Lowest(system)), Amounts(Widened(MaxLevel, Math.Max, system)), InitialAmount)
        {
            Table = Unit.IsHydrogen ? "hydrogen_levels" : "store_levels",
            Energy = Unit.Energy,
            Final = (FinalLevel * Capacity) ?? InitialAmount,
            IsCyclic = Cyclic,
            StandingLoss = StandingLoss,
            SizeKey = "capacity",
            LevelsFollowSize = GivenAmount is null,
            CyclesPerDay = CyclesPerDay,
        };

    public override IEnumerable<ChartedColumn> Charted(Case system) =>
        [
            new(
                system.IsStepped ? Table : Storage(system).Table,
                Unit.Good.Level,
                Unit.IsHydrogen ? "Stored hydrogen" : "Store levels"
            ),
            .. Bus is null ? Array.Empty<ChartedColumn>() : [new(Table, "power_mw", Label, DispatchLayer.Net)],
        ];

    public override void Formulate(PeriodModel model)
    {
        // The units of its level for each MW.
        var amount = model.Hours / Unit.Energy;
        var price = model[Cost] / Unit.Energy;
        Assets.HoldingCost.Add(model, Name, model[HoldingCost], CostKind.CarrierOperation);
        if (model is StepModel period)
        {
            KeepLevels(period);
        }

        if (HasOneFlow && model.Step is not null)
        {
            var least = Limit(model, "max_charge", -MaxCharge);
            var given = Between(model, "discharge", least, Limit(model, "max_discharge", MaxDischarge), price);
            SetPoints.Keep(model, given);
            Inject(model, given);
            model.Store(Name, -given * amount);
            return;
        }

        // Its level bounds the flows that have no limit of their own.
        var reach = (model.Throughput(Name) + Capacity + (GivenAmount ?? 0)) / (amount * ChargeEfficiency);
        var most = GivenAmount is null ? model.Sized("capacity", reach) : reach;
        var mostIn = double.IsFinite(MaxCharge) ? Limit(model, "max_charge", MaxCharge) : most;
        var mostOut = double.IsFinite(MaxDischarge) ? Limit(model, "max_discharge", MaxDischarge) : most;
        var charge = Between(model, "charge", 0, mostIn, model[ChargeCost] / Unit.Energy);
        var discharge = Between(model, "discharge", 0, mostOut, price);
        SetPoints.Keep(model, discharge, -charge);
        Inject(model, discharge, -charge);
        model.Store(Name, charge * (amount * ChargeEfficiency), -discharge * (amount / DischargeEfficiency));
        model.Step?.NeverBoth(discharge, charge, canPay: !IsLossless || CycleCost.Min < 0);
        model.Report("charge_mw", charge);
        model.Report("discharge_mw", discharge);
        model.Report("power_mw", discharge * OfBus);
        model.Report("power_mw", -charge * OfBus);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<CarrierDispatch>() = new(schedule["discharge"] - (HasOneFlow ? 0 : schedule["charge"]));

    /// <summary>What so many MWh into its place add to its level.</summary>
    public double Stored(double given) =>
        (given < 0 ? -given * ChargeEfficiency : -given / DischargeEfficiency) / Unit.Energy;

    /// <summary>What it loses of a level within a step.</summary>
    public double Lost(double level, double hours) => level * (1 - Retention.Of(StandingLoss, hours).OfLevel);

    public override void CheckLinks(Case system, Problems problems)
    {
        base.CheckLinks(system, problems);
        SetPoints.Check(system, problems);
        Assets.HoldingCost.Check(this, system, problems);
        Assets.InitialAmount.Check(this, Capacity, system, problems);
    }

    protected override IEnumerable<Port> DeclarePorts() =>
        [Port.Into(Bus is null ? TerminalKind.Place : TerminalKind.Bus, Bus ?? Place!, Series.One)];

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        Forbid(binder.Problems, "on a cyclic store", Cyclic ? ["final_level"] : []);
        if (Bus is null == Place is null)
        {
            Reject(binder.Problems, null, "Give one of 'place' and 'bus'.");
        }

        var beyond =
            MinLevel.Min < -1 ? "min_level"
            : MaxLevel.Max > 1 ? "max_level"
            : FinalLevel is < -1 or > 1 ? "final_level"
            : null;
        if (beyond is not null)
        {
            Reject(binder.Problems, beyond, "Give a share from -100 % to 100 %, or check its unit.");
        }

        if (binder.Horizon is not null && MinLevel.Exceeds(MaxLevel))
        {
            Reject(binder.Problems, "min_level", "It exceeds 'max_level'. Lower it.");
        }
    }

    // The storage part cannot let the lowest level follow a variable size unless the first does too.
    private Series Lowest(Case system) =>
        GivenAmount is not null && system.IsStepped
            ? Series.From(i => Math.Min(0, MinLevel[i]), MinLevel)
            : Widened(MinLevel, Math.Min, system);

    // The storage part starts a cyclic store within the limits of the first step, but those of the last apply to that level.
    private Series Widened(Series share, Func<double, double, double> wider, Case system) =>
        Cyclic && system.IsStepped
            ? Series.From(i => i == 0 ? wider(share[0], share[system.Horizon.Periods - 1]) : share[i], share)
            : share;

    // The limits that the storage part was given too wide.
    private void KeepLevels(StepModel period)
    {
        var level = period.Window.Stores[Name];
        var last = period.First + period.Span - 1;
        void Keep(Series share, int sign)
        {
            var limit = period.Sized("capacity", sign * share[last] * Capacity);
            var row = period.Limit(double.NegativeInfinity, limit, level.End * sign);
            period.Soft(row, SoftKind.Store, Name, Unit.Energy, level.Unit);
        }

        var isWidened = Cyclic && last == 0 && MinLevel.Length + MaxLevel.Length > 2;
        if (isWidened || (GivenAmount is not null && Has("min_level")))
        {
            Keep(MinLevel, sign: -1);
        }

        if (isWidened)
        {
            Keep(MaxLevel, sign: 1);
        }
    }

    private Size Limit(PeriodModel model, string key, double rate) => model.Sized(key, rate * Unit.Energy);

    private Series Amounts(Series share) => Series.From(i => share[i] * Capacity, share);
}
