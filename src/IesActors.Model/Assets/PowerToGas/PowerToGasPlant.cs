using IesActors.Model.Assets;
using IesActors.Model.Assets.CngFleets;
using IesActors.Model.Assets.Electrolysers;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.GasTanks;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Assets.PowerToGas;
using IesActors.Model.Assets.Renewables;

[assembly: AssetType("power_to_gas", typeof(PowerToGasPlant), Order = 100, Headlines = ["gas_produced_m3"])]

namespace IesActors.Model.Assets.PowerToGas;

internal sealed class PowerToGasPlant : BusAsset
{
    [Key("The gas node it feeds.", Names = "node")]
    public string? Node { get; init; }

    [Key("The tank or fleet it fills, instead of a `node`.", Names = "gas_tank cng_fleet")]
    public string? DeliversTo { get; init; }

    [Key("The most power it can draw.", Measure.Power, LostInOutage = true)]
    public required Series Capacity { get; init; }

    [Key("The energy of the gas over the electricity drawn.", Measure.Share, Allowed.PositiveFraction)]
    public required double Efficiency { get; init; }

    [Key("The share of `capacity` under which it stops.", Measure.Share, Allowed.Fraction)]
    public double MinLoad { get; init; }

    [Key("How fast its power can rise.", Measure.Ramp, Allowed.Positive)]
    public double RampUp { get; init; } = double.PositiveInfinity;

    [Key("How fast its power can fall.", Measure.Ramp, Allowed.Positive)]
    public double RampDown { get; init; } = double.PositiveInfinity;

    [Key("The time from being called, after a stop, until it produces.", Measure.Duration)]
    public double StartUp { get; init; }

    [Key("What the gas fed to a `node` earns.", Measure.GasPrice)]
    public Series GasPrice { get; init; } = Series.Zero;

    [Key("Gives it [minimum times and costs of starting](commitment.md) under an optimal dispatch.")]
    public CommitmentSettings? Commitment { get; init; }

    [Key("How it runs in a simulation.")]
    public PowerToGasStrategy Strategy { get; init; } = new();

    /// <summary>m³ for each MWh: battery paper, Eq. 3, and truck paper, Eq. 3.</summary>
    public double Yield { get; private set; }

    /// <summary>Of the power that it draws while it is on.</summary>
    public Ramps Ramps => new(RampUp, RampDown, Minimum, Capacity);

    private Series Minimum => field ??= Series.From(step => MinLoad * Capacity[step], Capacity);

    public override Outputs Outputs => Outputs.Of<PowerToGasReadings>();

    public override string? AtNode => Node;

    public override string? DependsOn => DeliversTo;

    public override ScheduledStrategy? Schedule => Strategy.IsOptimal ? Strategy : null;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Capacity.Max)];

    public override Actor CreateActor(Case system) =>
        new PowerToGasActor(this, system.StepHours) { Unit = UnitLog.Of(Commitment, system.StepHours) };

    public override Controller CreateController(ConnectionPoint connection) =>
        new PowerToGasController(this, connection);

    public override bool KeepsRule(Case system) => Has("strategy") && !Strategy.IsOptimal;

    /// <summary>What the gas of one MWh earns where it is sold, less the trips.</summary>
    public double ValueOfPower(Case system, int step)
    {
        var seller = DeliversTo is null ? this : system.Asset(DeliversTo);
        return Yield
            * (
                (seller is GasTank { DeliversTo: { } fleet } ? system.Asset(fleet) : seller) switch
                {
                    CngFleet trucks => trucks.GasPrice[step] - trucks.TripCostPerVolume,
                    GasTank tank => tank.GasPrice[step],
                    _ => GasPrice[step],
                }
            );
    }

    public override void Formulate(PeriodModel model)
    {
        var capacity = model[Capacity];
        var isSold = Node is not null && GasPrice.Max > 0 && model.Case.GasTradeAt(Node).BuysAllGas;
        var power = model.Power(
            "power",
            upTo: model.Sized("capacity", capacity),
            price: isSold ? -Yield * model[GasPrice] : 0,
            kind: CostKind.GasSales
        );
        model.Inject(model.Bus(Bus), -power);
        model.Inject(DeliversTo is null ? model.Node(Node!) : model.Hub(DeliversTo), power * Yield);
        model.Inject(RenewableFarm.CurtailmentHub(model, Bus), -power);
        if (Commitment is not null)
        {
            var unit = CommittedOutput.Add(model, Commitment, Ramps, new CurveStep(double.PositiveInfinity, Price: 0));
            model.Limit(0, 0, [.. unit.Power, -power]);
        }
        else if (model.Step is { FollowsRule: false } step)
        {
            PowerToGasCommitment.Add(this, step, power);
        }

        model.Report("power_mw", power);
        model.Report("gas_m3_h", power * Yield);
    }

    // The plants of an island share the curtailed power that is used, in proportion to what they draw.
    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch)
    {
        var power = -dispatch[0].Power;
        var released = 0.0;
        var drawn = 0.0;
        foreach (
            var other in schedule.Case.Assets.Where(asset =>
                asset is RenewableFarm or PowerToGasPlant or Electrolyser && schedule.Case.SameIsland(Bus, asset.AtBus!)
            )
        )
        {
            released += other is RenewableFarm farm ? farm.Released(schedule.Step, schedule.PowerOf(other)) : 0;
            drawn -= other is RenewableFarm ? 0 : schedule.PowerOf(other);
        }

        var byRule = schedule.ByRule.Detail<PowerToGasDispatch>();
        var curtailedUsed = power > 0 ? power * Math.Min(1, released / drawn) : 0;
        dispatch[0].Detail<PowerToGasDispatch>() = new(
            Called: schedule.FollowsRule
                ? Math.Max(power, byRule.Called)
                : PowerToGasCommitment.LevelCalled(this, schedule),
            CurtailedUsed: curtailedUsed,
            FromBattery: Math.Min(byRule.FromBattery, power - curtailedUsed),
            On: Commitment is null ? 0 : schedule.Unit.On
        );
    }

    public override void CheckLinks(Case system, Problems problems)
    {
        Commitment?.CheckLinks(this, Ramps, system, problems);
        if (!system.IsScheduled || !Strategy.IsOptimal)
        {
            GridConnection.RequirePrice(
                system,
                problems,
                Bus,
                Strategy,
                Strategy.Rule is PowerToGasRule.MarginalValue or PowerToGasRule.Optimal ? "rule" : "buy_below"
            );
        }

        if (Strategy.Battery is { } battery && !system.SameIsland(Bus, system.Asset(battery).AtBus!))
        {
            Strategy.Reject(problems, "battery", "No line joins that battery to this plant. Connect them.");
        }

        foreach (
            var served in Strategy.Serves.Where(name =>
                system.Asset(name) is GasPlant { Strategy.Rule: GasPlantRule.MeritOrder }
            )
        )
        {
            Strategy.Reject(
                problems,
                "serves",
                $"{Spelling.Quote(served)} runs by merit order, which is settled after this plant. Give it the rule set_point or peak_forecast."
            );
        }
    }

    protected override void CheckKeys(Binder binder)
    {
        Require(binder.Problems, "a plant without 'delivers_to'", DeliversTo is null ? ["node"] : []);
        Forbid(binder.Problems, "beside 'delivers_to'", DeliversTo is null ? [] : ["node", "gas_price"]);
        if (Commitment is not null && Has("start_up"))
        {
            Reject(binder.Problems, "start_up", "With 'commitment', give this time as its 'min_down'.");
        }

        Yield = Efficiency / (binder.Units.HeatingValue ?? double.NaN);
        if (double.IsNaN(Yield))
        {
            Reject(
                binder.Problems,
                null,
                "Power-to-gas needs the gas's heating value. Add gas: {heating_value: 39 MJ/m3}."
            );
        }
    }
}
