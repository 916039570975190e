using IesActors.Model.Assets;
using IesActors.Model.Assets.HydroPlants;
using IesActors.Model.Assets.Reservoirs;

[assembly: AssetType("hydro", typeof(HydroPlant), Order = 90, Headlines = ["generated_mwh"])]

namespace IesActors.Model.Assets.HydroPlants;

internal sealed class HydroPlant : GeneratingAsset
{
    [Key("The reservoir it draws from.", Names = "reservoir")]
    public required string Reservoir { get; init; }

    [Key("The most it can give.", Measure.Power, LostInOutage = true)]
    public required Series Capacity { get; init; }

    [Key("Its power for each unit of water flow.", Measure.ProductionRatio, Allowed.Positive)]
    public required double ProductionRatio { get; init; }

    [Key("The price it bids in a simulation's merit order. It is no cost.", Measure.PowerPrice, Allowed.Any)]
    public Series WaterValue { get; init; } = Series.Zero;

    public override Outputs Outputs => Outputs.Of<HydroReadings>();

    public override bool IsRenewable => true;

    public override ReserveAbility Reserve => ReserveAbility.ByDefault;

    public override string DependsOn => Reservoir;

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Measure.CapacityPrice, Capacity.Max)];

    public override Actor CreateActor(Case system) => new HydroActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new HydroController(this, connection);

    // Planning paper, Eqs. 4 and 5.
    public override void Formulate(PeriodModel model)
    {
        var output = model.Power("output", upTo: model.Sized("capacity", model[Capacity]));
        model.Inject(model.Bus(Bus), output);
        model.Store(Reservoir, -output * (model.Hours * 3600) / ProductionRatio);
        model.Step?.HoldReserve(0, model[Capacity]);
        model.Report("output_mw", output);
        model.Report("turbined_m3_s", output / ProductionRatio);
    }
}

internal sealed class HydroActor(HydroPlant plant, double hours) : Actor<HydroOffer, NoDetail, HydroReadings>(hours)
{
    protected override HydroOffer Offer(int step) => new(plant.Capacity[step], plant.WaterValue[step]);

    protected override HydroReadings Commit(int step, in Dispatch dispatch, in NoDetail detail) =>
        new() { Output = dispatch.Power, Turbined = dispatch.Power / plant.ProductionRatio };
}

internal sealed class HydroController(HydroPlant plant, ConnectionPoint connection)
    : Controller<HydroOffer, NoDetail>(connection)
{
    private ReservoirController _reservoir = null!;

    private int _rank;

    public override Phases Phases => Phases.Declare;

    public override bool DrawsOnStore => true;

    public override void Connect()
    {
        _reservoir = (ReservoirController)Clearing.ControllerOf(plant.Reservoir);
        _reservoir.Plants.Add(this);

        // At equal prices the lowest plant goes first, so that the water it would spill is used before more is released.
        _rank = ((Reservoir)Clearing.Case.Asset(plant.Reservoir)).Below(Clearing.Case).Count;
    }

    public override void Act(Phases phase)
    {
        if (Asked is { } asked)
        {
            Deliver(default, asked);
            return;
        }

        Power.Supplies.Add(
            new(
                this,
                Math.Min(Offer.Capacity, _reservoir.Available * plant.ProductionRatio / _reservoir.Plants.Count),
                Offer.WaterValue,
                Rank: _rank
            )
            {
                Grows = true,
            }
        );
    }

    public override double Deliver(in Bid bid, double amount)
    {
        var output = Math.Max(
            0,
            Math.Min(amount, Math.Min(Offer.Capacity - Dispatch.Power, _reservoir.Available * plant.ProductionRatio))
        );
        Inject(output);
        _reservoir.Detail.Turbined += output / plant.ProductionRatio;
        return output;
    }
}
