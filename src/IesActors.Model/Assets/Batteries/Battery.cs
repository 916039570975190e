using IesActors.Model.Assets;
using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Assets.PowerToGas;

[assembly: AssetType("battery", typeof(Battery), Order = 50, Headlines = ["required_energy_mwh"])]

namespace IesActors.Model.Assets.Batteries;

internal sealed class Battery : GeneratingAsset
{
    [Key(
        "The energy it holds. Without it, a simulation takes the battery as unlimited and reports the size it needs.",
        Measure.Energy
    )]
    public double? Capacity { get; init; }

    [Key("The most it can draw.", Measure.Power)]
    public double MaxCharge { get; init; } = double.PositiveInfinity;

    [Key("The most it can give.", Measure.Power)]
    public double MaxDischarge { get; init; } = double.PositiveInfinity;

    [Key("The share of the energy drawn that is stored.", Measure.Share, Allowed.PositiveFraction)]
    public double ChargeEfficiency { get; init; } = 1;

    [Key("The share of the stored energy that is given.", Measure.Share, Allowed.PositiveFraction)]
    public double DischargeEfficiency { get; init; } = 1;

    [Key("The share of `capacity` that always stays.", Measure.Share, Allowed.Fraction)]
    public double MinLevel { get; init; }

    [Key("The share of `capacity` at the start. The default is `min_level`.", Measure.Share, Allowed.Fraction)]
    public double? InitialLevel { get; init; }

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

    [Key("Under an optimal dispatch, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key("How it runs in a simulation.")]
    public BatteryStrategy Strategy { get; init; } = new();

    public double MinEnergy => (MinLevel * Capacity) ?? double.NegativeInfinity;

    public double MaxEnergy => Capacity ?? double.PositiveInfinity;

    public double InitialEnergy => ((InitialLevel ?? MinLevel) * Capacity) ?? 0;

    public override ReserveAbility Reserve => ReserveAbility.ByDefault;

    public override Outputs Outputs => Outputs.Of<BatteryReadings>();

    public override ScheduledStrategy? Schedule => Strategy.IsOptimal ? Strategy : null;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures)
    {
        double Power(double limit, string key) => double.IsFinite(limit) ? limit : figures(key);
        return
        [
            (Measure.PowerPrice, Capacity ?? figures("required_energy_mwh")),
            (
                Measure.CapacityPrice,
                Math.Max(Power(MaxCharge, "max_charge_mw"), Power(MaxDischarge, "max_discharge_mw"))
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
            Final = (FinalLevel * Capacity) ?? InitialEnergy,
            IsCyclic = Cyclic,
            SizeKey = "capacity",
            LevelsFollowSize = true,
            CyclesPerDay = CyclesPerDay,
        };

    public override void Formulate(PeriodModel model)
    {
        var hours = model.Hours;
        var inflow = Inflow is null ? 0 : model[Inflow];
        var most = (model.Throughput(Name) / (hours * ChargeEfficiency)) + inflow;
        var charge = model.Power("charge", upTo: model.Sized("max_charge", Math.Min(most, MaxCharge)));
        var discharge = model.Power("discharge", upTo: model.Sized("max_discharge", Math.Min(most, MaxDischarge)));
        model.Inject(model.Bus(Bus), -charge, discharge);
        model.Store(Name, charge * (hours * ChargeEfficiency), -discharge * hours / DischargeEfficiency);
        if (Inflow is not null)
        {
            model.Store(Name, model.Power("inflow", upTo: inflow) * hours);
        }

        if (model.Step is { } step)
        {
            HoldReserve(step);
            step.NeverBoth(discharge, charge, canPay: ChargeEfficiency * DischargeEfficiency < 1);
        }
        else if (MaxCharge > 0 && MaxDischarge > 0 && double.IsFinite(MaxCharge + MaxDischarge))
        {
            // Charging and discharging share the hours of a longer period.
            model.Limit(double.NegativeInfinity, 1, charge / MaxCharge, discharge / MaxDischarge);
        }

        model.Report("charge_mw", charge);
        model.Report("discharge_mw", discharge);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<BatteryDispatch>() = schedule.ByRule.Detail<BatteryDispatch>() with
        {
            Spilled = Inflow is null ? 0 : Inflow[schedule.Step] - schedule["inflow"],
        };

    /// <summary>The MW that a power into the bus adds to its level: battery paper, Eq. 15.</summary>
    public double Stored(double power) => power < 0 ? -power * ChargeEfficiency : -power / DischargeEfficiency;

    /// <summary>The MW of its inflow that it keeps in a step, from a level and as it is told.</summary>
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

        Require(problems, "an optimal dispatch", system.IsScheduled && !KeepsRule(system) ? ["capacity"] : []);
    }

    protected override void CheckKeys(Binder binder)
    {
        Forbid(
            binder.Problems,
            "without a 'capacity'",
            Capacity is null ? ["min_level", "initial_level", "final_level", "cyclic", "inflow"] : []
        );
        Forbid(binder.Problems, "on a cyclic store", Cyclic ? ["final_level"] : []);
        Require(
            binder.Problems,
            Strategy.IsOptimal ? "the rule optimal" : "a plan",
            binder.Horizon is StageHorizon || Strategy.IsOptimal ? ["capacity"] : []
        );
        if (InitialLevel < MinLevel)
        {
            Reject(binder.Problems, "initial_level", "It lies below 'min_level'. Raise it.");
        }
    }

    // Its level at the end of the step must leave the energy, or the room, for all that it holds.
    private void HoldReserve(StepModel step)
    {
        var reserve = step.HoldReserve(-MaxCharge, MaxDischarge);
        if (reserve.Up.Length > 0)
        {
            var given = step.Reserves.EnergyCalled(ReserveDirection.Up).Select(energy => -energy / DischargeEfficiency);
            step.Limit(MinEnergy, double.PositiveInfinity, [step.Window.Stores[Name].End, .. given]);
        }

        if (reserve.Down.Length > 0)
        {
            var taken = step.Reserves.EnergyCalled(ReserveDirection.Down).Select(energy => energy * ChargeEfficiency);
            step.Limit(double.NegativeInfinity, MaxEnergy, [step.Window.Stores[Name].End, .. taken]);
        }
    }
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

    [Key("It covers a deficit only at prices above this.", Measure.PowerPrice, Allowed.Any)]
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
