using IesActors.Model.Assets;
using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Assets.PowerToGas;

[assembly: AssetType("battery", typeof(Battery), Order = 50, Headlines = ["required_energy_mwh"])]

namespace IesActors.Model.Assets.Batteries;

internal sealed class Battery : GeneratingAsset
{
    // The share of its capacity that fade has left.
    private double _health = 1;

    [Key(
        "The energy it holds. Without it or a `duration`, a simulation takes the battery as unlimited and reports the size it needs.",
        Measure.Energy
    )]
    public double? Capacity { get; init; }

    [Key("The most it can draw or give, instead of `max_charge` and `max_discharge`.", Measure.Power)]
    public double? Power { get; init; }

    [Key("Instead of `capacity`: it holds `power` times this.", Measure.Duration)]
    public double? Duration { get; init; }

    [Key("The most it can draw.", Measure.Power)]
    public double MaxCharge { get; init; } = double.PositiveInfinity;

    [Key("The most it can give.", Measure.Power)]
    public double MaxDischarge { get; init; } = double.PositiveInfinity;

    [Key("The share of `power` or `max_charge` at which it can draw.", Measure.Share)]
    public Series ChargeAvailability { get; init; } = Series.One;

    [Key("The share of `power` or `max_discharge` at which it can give.", Measure.Share)]
    public Series DischargeAvailability { get; init; } = Series.One;

    [Key("The share of the energy drawn that is stored.", Measure.Share, Allowed.PositiveFraction)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The share of the stored energy that is given.", Measure.Share, Allowed.PositiveFraction)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("The share of its level that it loses by itself, as in `0.01 %/h`.", Measure.PerHour, Allowed.Fraction)]
    public double StandingLoss { get; init; }

    [Key(
        "The cost of each unit of energy that it gives to its bus. Charging has no cost of its own.",
        Measure.PowerPrice
    )]
    public Series CycleCost { get; init; } = Series.Zero;

    [Key(Assets.HoldingCost.Meaning, Measure.PowerPrice, Allowed.Any)]
    public Series HoldingCost { get; init; } = Series.Zero;

    [Key("The share of `capacity` below which it does not discharge.", Measure.Share, Allowed.Fraction)]
    public double MinLevel { get; init; }

    [Key("The share of `capacity` at the start. The default is `min_level`.", Measure.Share, Allowed.Fraction)]
    public double? InitialLevel { get; init; }

    [Key(InitialAmount.Meaning, Measure.Energy, Spelled = InitialAmount.Key)]
    public double? GivenEnergy { get; init; }

    [Key(
        "The least share of `capacity` at the end of a plan or an optimal dispatch. The default is the initial level.",
        Measure.Share,
        Allowed.Fraction
    )]
    public double? FinalLevel { get; init; }

    [Key(
        "In a plan, the most times a day that it moves its usable energy from one block to another.",
        Measure.Number,
        Allowed.Positive
    )]
    public double CyclesPerDay { get; init; } = 1;

    [Key(
        "Power that fills it from outside the network, as the sun fills a heat store. What it cannot hold is spilled.",
        Measure.Power
    )]
    public Series? Inflow { get; init; }

    [Key("The cost of the `inflow` that is spilled.", Measure.PowerPrice, Allowed.Any)]
    public Series? SpillCost { get; init; }

    [Key("Under an optimal dispatch, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key(
        "Under an optimal dispatch, it may charge and discharge in the same step, and so waste power where that pays."
    )]
    public bool Simultaneous { get; init; }

    [Key("Levels that an optimal dispatch must meet exactly. A window sees only those of its own steps.")]
    public SetLevel[] SetLevels { get; init; } = [];

    [Key(SetPoints.Meaning, Spelled = SetPoints.Key)]
    public SetPoint[] GivenPoints { get; init; } = [];

    [Key("How its capacity falls over the years of its cash flow. The run itself is of a new battery.")]
    public BatteryFade? Fade { get; init; }

    [Key("How it runs in a simulation.")]
    public BatteryStrategy Strategy { get; init; } = new();

    public SetPoints SetPoints => field ??= new(this, GivenPoints);

    public double ChargeRating => Power ?? MaxCharge;

    public double DischargeRating => Power ?? MaxDischarge;

    /// <summary>The keys that its ratings and its energy are in proportion to.</summary>
    public string ChargeKey => Power is null ? "max_charge" : "power";

    public string DischargeKey => Power is null ? "max_discharge" : "power";

    public string EnergyKey => Duration is null ? "capacity" : "power";

    public double MinEnergy => (MinLevel * Energy) ?? double.NegativeInfinity;

    public double MaxEnergy => Energy ?? double.PositiveInfinity;

    public double InitialEnergy => GivenEnergy ?? ((InitialLevel ?? MinLevel) * Energy) ?? 0;

    public override ReserveAbility Reserve => ReserveAbility.ByDefault;

    public override Outputs Outputs => Outputs.Of<BatteryReadings>();

    public override ScheduledStrategy? Schedule => Strategy.IsOptimal ? Strategy : null;

    /// <summary>In MWh. Null for an unlimited battery.</summary>
    private double? Energy => (Capacity ?? (Duration * Power)) * _health;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures)
    {
        double Rating(double limit, string key) => double.IsFinite(limit) ? limit : figures(key);
        return
        [
            (Measure.PowerPrice, Energy ?? figures("required_energy_mwh")),
            (
                Measure.CapacityPrice,
                Math.Max(Rating(ChargeRating, "max_charge_mw"), Rating(DischargeRating, "max_discharge_mw"))
            ),
        ];
    }

    public override Actor CreateActor(Case system) => new BatteryActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new BatteryController(this, connection);

    public override bool KeepsRule(Case system) =>
        (Has("strategy") && !Strategy.IsOptimal)
        || system.Assets.Any(asset => asset is PowerToGasPlant plant && plant.Strategy.Battery == Name);

    public override Storage Storage(Case system) =>
        new(Name, StoredGood.Energy, new Series(MinEnergy), new Series(MaxEnergy), InitialEnergy)
        {
            Table = "battery_levels",
            Final = (FinalLevel * Energy) ?? InitialEnergy,
            IsCyclic = Cyclic,
            SizeKey = EnergyKey,
            StandingLoss = StandingLoss,
            LevelsFollowSize = GivenEnergy is null,
            CyclesPerDay = CyclesPerDay,
        };

    public override void Formulate(PeriodModel model) => new BatteryTerms(this, model).Add();

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<BatteryDispatch>() = schedule.ByRule.Detail<BatteryDispatch>() with
        {
            Spilled = Inflow is null ? 0 : Inflow[schedule.Step] - schedule["inflow"],
            BothWays = Simultaneous ? Math.Max(0, Math.Min(schedule["charge"], schedule["discharge"])) : 0,
        };

    /// <summary>The same battery with a share of its first capacity, and all of its power.</summary>
    public Battery FadedTo(double share)
    {
        var faded = (Battery)MemberwiseClone();
        faded._health = share;
        return faded;
    }

    /// <summary>The MW that a power into the bus adds to its level: battery paper, Eq. 15.</summary>
    public double Stored(double power) => power < 0 ? -power * ChargeEfficiency : -power / DischargeEfficiency;

    /// <summary>The MW of its inflow that it keeps in a step, from what the standing loss leaves of its level, and as it is told.</summary>
    public double InflowKept(int step, double hours, double level, double power, double spilled) =>
        Inflow is null
            ? 0
            : Math.Max(0, Math.Min(Inflow[step] - spilled, ((MaxEnergy - level) / hours) - Stored(power)));

    public override void CheckLinks(Case system, Problems problems)
    {
        if (!system.IsScheduled || !Strategy.IsOptimal)
        {
            GridConnection.RequirePrice(
                system,
                problems,
                Bus,
                Strategy,
                Strategy.IsOptimal ? "rule" : "discharge_above"
            );
        }

        Require(problems, "an optimal dispatch", Energy is null && IsScheduled(system) ? ["capacity"] : []);
        Forbid(problems, "unless an optimal dispatch runs the battery", IsScheduled(system) ? [] : ["set_levels"]);
        SetPoints.Check(system, problems);
        Fade?.CheckItem(Investment, problems);
        Assets.HoldingCost.Check(this, system, problems);
        InitialAmount.Check(this, MaxEnergy, system, problems);
    }

    protected override void CheckKeys(Binder binder)
    {
        Forbid(binder.Problems, "beside 'power'", Power is null ? [] : ["max_charge", "max_discharge"]);
        Forbid(binder.Problems, "beside 'capacity'", Capacity is null ? [] : ["duration"]);
        Require(binder.Problems, "'duration'", Duration is not null && Capacity is null ? ["power"] : []);
        var isUnlimited = Capacity is null && Duration is null;
        Forbid(
            binder.Problems,
            "without a 'capacity'",
            isUnlimited
                ?
                [
                    "min_level",
                    "initial_level",
                    "final_level",
                    "cyclic",
                    "inflow",
                    "standing_loss",
                    "fade",
                    "holding_cost",
                    InitialAmount.Key,
                ]
                : []
        );
        Forbid(binder.Problems, "without an 'inflow'", Inflow is null ? ["spill_cost"] : []);
        Forbid(
            binder.Problems,
            "without 'power' or 'max_charge'",
            double.IsFinite(ChargeRating) ? [] : ["charge_availability"]
        );
        Forbid(
            binder.Problems,
            "without 'power' or 'max_discharge'",
            double.IsFinite(DischargeRating) ? [] : ["discharge_availability"]
        );
        Forbid(binder.Problems, "without an 'investment'", Investment.Count == 0 && !isUnlimited ? ["fade"] : []);
        Forbid(binder.Problems, "on a cyclic store", Cyclic ? ["final_level"] : []);
        Require(
            binder.Problems,
            Strategy.IsOptimal ? "the rule optimal" : "a plan",
            isUnlimited && (binder.Horizon is StageHorizon || Strategy.IsOptimal) ? ["capacity"] : []
        );
        if (GivenEnergy is not null && MinLevel > 0)
        {
            Reject(
                binder.Problems,
                InitialAmount.Key,
                "It cannot stand beside a 'min_level'. Give 'initial_level' instead."
            );
        }

        if (InitialLevel < MinLevel)
        {
            Reject(binder.Problems, "initial_level", "It lies below 'min_level'. Raise it.");
        }
    }
}

internal sealed class SetLevel : Settings
{
    [Key("The number of a step, from 1.", Measure.Number, Allowed.Positive)]
    public required int Step { get; init; }

    [Key("What the battery holds at the end of that step.", Measure.Energy)]
    public required double Level { get; init; }
}

internal enum BatteryRule
{
    Surplus,
    Optimal,
}

internal sealed class BatteryStrategy : ScheduledStrategy
{
    [Key(
        "`surplus` takes a share of its island's surplus and covers a share of its deficit. `optimal` follows the cheapest schedule."
    )]
    public BatteryRule Rule { get; init; }

    [Key("The share of the surplus or deficit.", Measure.Share, Allowed.Fraction)]
    public double Share { get; init; } = 1;

    [Key("It covers a deficit only at prices above this plus its `cycle_cost`.", Measure.PowerPrice, Allowed.Any)]
    public Series? DischargeAbove { get; init; }

    [Key("Reckon the surplus after network losses.")]
    public bool CountLosses { get; init; } = true;

    public override bool IsOptimal => Rule == BatteryRule.Optimal;

    public override void Check(Binder binder)
    {
        base.Check(binder);
        Forbid(binder.Problems, "under this rule", IsOptimal ? ["share", "discharge_above", "count_losses"] : []);
    }
}
