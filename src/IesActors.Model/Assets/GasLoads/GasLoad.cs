namespace IesActors.Model.Assets.GasLoads;

internal sealed class GasLoad : NodeAsset
{
    [Key("The gas it draws.", Measure.GasRate)]
    public required Series Demand { get; init; }

    public override IReadOnlyList<string> Columns => ["demand_m3_h", "unserved_m3_h"];

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new GasLoadActor(Demand, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new GasLoadController(connection);

    public override void Formulate(PeriodModel model)
    {
        model.GasDemand(Node, model[Demand]);
        model.Report("demand_m3_h", model[Demand]);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Part = Demand[schedule.Step] + dispatch[0].Gas;
}

internal sealed class GasLoadActor(Series demand, double hours) : Actor
{
    private double _demand;
    private double _unserved;

    public override Offer Offer(int step) => new() { Target = demand[step] };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _demand += (readings[0] = demand[step]) * hours;
        _unserved += (readings[1] = dispatch.Part) * hours;
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(new("demand_m3", _demand), new("unserved_m3", _unserved));
}

internal sealed class GasLoadController(ConnectionPoint connection) : Controller(connection)
{
    public override Phases Phases => Phases.Declare;

    public override CutRank? GasRank => CutRank.Last;

    public override void Act(Phases phase)
    {
        GasWanted = Offer.Target;
        InjectGas(-Math.Min(Offer.Target, DrawLimit));
        Dispatch.Part = Offer.Target + Dispatch.Gas;
    }
}
