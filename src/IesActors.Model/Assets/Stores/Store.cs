using IesActors.Model.Assets;
using IesActors.Model.Assets.Stores;

[assembly: AssetType("store", typeof(Store), Order = 230)]

namespace IesActors.Model.Assets.Stores;

/// <summary>A tank, a cavern or a heat store at a place. Its level is in the place's own unit.</summary>
internal sealed class Store : CarrierAsset
{
    [Key("The place it draws from and feeds.", Names = "place")]
    public required string Place { get; init; }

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

    [Key("Its lowest level, as a share of `capacity`.", Measure.Share, Allowed.Fraction)]
    public Series MinLevel { get; init; } = Series.Zero;

    [Key("Its highest level, as a share of `capacity`.", Measure.Share, Allowed.Fraction)]
    public Series MaxLevel { get; init; } = Series.One;

    [Key("Its level at the start. The default is `min_level`.", Measure.Share, Allowed.Fraction)]
    public double? InitialLevel { get; init; }

    [Key("Its least level at the end. The default is the initial level.", Measure.Share, Allowed.Fraction)]
    public double? FinalLevel { get; init; }

    [Key("In a simulation, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key("The cost of each unit that it gives.", Measure.PowerPrice, Allowed.Any)]
    public Series Cost { get; init; } = Series.Zero;

    [Key("The cost of each unit that it draws.", Measure.PowerPrice, Allowed.Any)]
    public Series ChargeCost { get; init; } = Series.Zero;

    [Key("In a plan, the most times a day that it gives its working range.", Measure.Number, Allowed.Positive)]
    public double CyclesPerDay { get; init; } = 1;

    public double InitialAmount => (InitialLevel ?? MinLevel[0]) * Capacity;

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
        new(Name, Unit.Good, Amounts(MinLevel), Amounts(MaxLevel), InitialAmount)
        {
            Table = Unit.IsHydrogen ? "hydrogen_levels" : "store_levels",
            Energy = Unit.Energy,
            Final = (FinalLevel * Capacity) ?? InitialAmount,
            IsCyclic = Cyclic,
            StandingLoss = StandingLoss,
            SizeKey = "capacity",
            LevelsFollowSize = true,
            CyclesPerDay = CyclesPerDay,
        };

    public override IEnumerable<ChartedColumn> Charted(Case system) =>
        [
            new(
                system.IsStepped ? Table : Storage(system).Table,
                Unit.Good.Level,
                Unit.IsHydrogen ? "Stored hydrogen" : "Store levels"
            ),
        ];

    public override void Formulate(PeriodModel model)
    {
        // The units of its level for each MW.
        var amount = model.Hours / Unit.Energy;
        var price = model[Cost] / Unit.Energy;
        if (HasOneFlow && model.Step is not null)
        {
            var least = Limit(model, "max_charge", -MaxCharge);
            var given = Between(model, "discharge", least, Limit(model, "max_discharge", MaxDischarge), price);
            Inject(model, given);
            model.Store(Name, -given * amount);
            return;
        }

        // Its level bounds the flows that have no limit of their own.
        var most = model.Sized("capacity", (model.Throughput(Name) + Capacity) / (amount * ChargeEfficiency));
        var mostIn = double.IsFinite(MaxCharge) ? Limit(model, "max_charge", MaxCharge) : most;
        var mostOut = double.IsFinite(MaxDischarge) ? Limit(model, "max_discharge", MaxDischarge) : most;
        var charge = Between(model, "charge", 0, mostIn, model[ChargeCost] / Unit.Energy);
        var discharge = Between(model, "discharge", 0, mostOut, price);
        Inject(model, discharge, -charge);
        model.Store(Name, charge * (amount * ChargeEfficiency), -discharge * (amount / DischargeEfficiency));
        model.Step?.NeverBoth(discharge, charge, canPay: !IsLossless || CycleCost.Min < 0);
        model.Report("charge_mw", charge);
        model.Report("discharge_mw", discharge);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<CarrierDispatch>() = new(schedule["discharge"] - (HasOneFlow ? 0 : schedule["charge"]));

    /// <summary>What so many MWh into its place add to its level.</summary>
    public double Stored(double given) =>
        (given < 0 ? -given * ChargeEfficiency : -given / DischargeEfficiency) / Unit.Energy;

    /// <summary>What it loses of a level within a step.</summary>
    public double Lost(double level, double hours) => level * (1 - Retention.Of(StandingLoss, hours).OfLevel);

    protected override IEnumerable<Port> DeclarePorts() => [Port.Into(TerminalKind.Place, Place, Series.One)];

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        Forbid(binder.Problems, "on a cyclic store", Cyclic ? ["final_level"] : []);
        if (binder.Horizon is not null && MinLevel.Exceeds(MaxLevel))
        {
            Reject(binder.Problems, "min_level", "It exceeds 'max_level'. Lower it.");
        }
    }

    private Size Limit(PeriodModel model, string key, double rate) => model.Sized(key, rate * Unit.Energy);

    private Series Amounts(Series share) => Series.From(i => share[i] * Capacity, share);
}
