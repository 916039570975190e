using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;
using IesActors.Model.Assets;
using IesActors.Model.Formulating;
using IesActors.Model.Stepping;
using IesActors.Tests.Extending;

[assembly: AssetType("flywheel", typeof(Flywheel), Headlines = ["braked_mwh"])]

namespace IesActors.Tests.Extending;

/// <summary>A lossless store of which the engine knows nothing. This file is all there is of it.</summary>
internal sealed class Flywheel : BusAsset
{
    [Key("The energy it holds.", Measure.Energy)]
    public required double Capacity { get; init; }

    [Key("The most it can draw or give.", Measure.Power)]
    public required double Rating { get; init; }

    [Key("The cost of the energy given.", Measure.PowerPrice)]
    public double Wear { get; init; }

    [Key("Under the rules, it draws at prices under this, and gives at others.", Measure.PowerPrice)]
    public double SpinUpBelow { get; init; }

    public override Outputs Outputs => Outputs.Of<FlywheelReadings>();

    public override Actor CreateActor(Case system) => new FlywheelActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new FlywheelController(this, connection);

    public override Storage Storage(Case system) =>
        new(Name, StoredGood.Energy, Series.Zero, new Series(Capacity), Initial: 0) { Table = "flywheel_levels" };

    public override void Formulate(PeriodModel model)
    {
        var spinUp = model.Power("spin_up", upTo: model.Sized("rating", Rating));
        var brake = model.Power("brake", upTo: model.Sized("rating", Rating), price: Wear);
        model.Inject(model.Bus(Bus), -spinUp, brake);
        model.Store(Name, spinUp * model.Hours, -brake * model.Hours);
        model.Report("spin_up_mw", spinUp);
        model.Report("brake_mw", brake);
    }
}

internal readonly record struct FlywheelOffer(double MostIn, double MostOut);

internal struct FlywheelReadings
{
    [Column("spin_up_mw", "The power drawn.", Peak = "max_spin_up_mw", Layer = DispatchLayer.Charge, Label = "spin-up")]
    public required double SpinUp;

    [Column("brake_mw", "The power given.", Total = "braked_mwh", Layer = DispatchLayer.Discharge)]
    public required double Brake;

    [Column("spin_mwh", "The energy stored.", Final = "final_spin_mwh", LevelChart = "Flywheels", IsTraced = true)]
    public required double Spin;

    [Amount("wear_cost", "What its wear costs.", Account = Account.Fuel)]
    public required double WearCost;
}

internal sealed class FlywheelActor(Flywheel wheel, double hours)
    : Actor<FlywheelOffer, NoDetail, FlywheelReadings>(hours)
{
    protected override FlywheelOffer Offer(int step) =>
        new(Math.Min(wheel.Rating, (wheel.Capacity - Level) / Hours), Math.Min(wheel.Rating, Level / Hours));

    protected override FlywheelReadings Commit(int step, in Dispatch dispatch, in NoDetail detail)
    {
        Level -= dispatch.Power * Hours;
        var brake = Math.Max(0, dispatch.Power);
        return new()
        {
            SpinUp = Math.Max(0, -dispatch.Power),
            Brake = brake,
            Spin = Level,
            WearCost = brake * Hours * wheel.Wear,
        };
    }
}

internal sealed class FlywheelController(Flywheel wheel, ConnectionPoint connection)
    : Controller<FlywheelOffer, NoDetail>(connection)
{
    public override Phases Phases => Phases.Store;

    public override void Act(Phases phase) => Inject(Power.Price < wheel.SpinUpBelow ? -Offer.MostIn : Offer.MostOut);
}
