using IesActors.Model.Assets;
using IesActors.Model.Assets.GasLoads;

[assembly: AssetType("gas_load", typeof(GasLoad), Order = 130)]

namespace IesActors.Model.Assets.GasLoads;

internal sealed class GasLoad : NodeAsset
{
    [Key("The gas it draws.", Measure.GasRate)]
    public required Series Demand { get; init; }

    public override Outputs Outputs => Outputs.Of<GasLoadReadings>();

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new GasLoadActor(Demand, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new GasLoadController(connection);

    public override void Formulate(PeriodModel model)
    {
        model.GasDemand(Node, model[Demand]);
        model.Report("demand_m3_h", model[Demand]);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<GasLoadDispatch>().Unserved = Demand[schedule.Step] + dispatch[0].Gas;
}

internal sealed class GasLoadActor(Series demand, double hours)
    : Actor<GasLoadOffer, GasLoadDispatch, GasLoadReadings>(hours)
{
    protected override GasLoadOffer Offer(int step) => new(demand[step]);

    protected override GasLoadReadings Commit(int step, in Dispatch dispatch, in GasLoadDispatch detail) =>
        new() { Demand = demand[step], Unserved = detail.Unserved };
}

internal sealed class GasLoadController(ConnectionPoint connection)
    : Controller<GasLoadOffer, GasLoadDispatch>(connection)
{
    public override Phases Phases => Phases.Declare;

    public override CutRank? GasRank => CutRank.Last;

    public override void Act(Phases phase)
    {
        GasWanted = Offer.Demand;
        InjectGas(-Math.Min(Offer.Demand, DrawLimit));
        Detail.Unserved = Offer.Demand + Dispatch.Gas;
    }
}
