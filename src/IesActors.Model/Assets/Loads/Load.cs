namespace IesActors.Model.Assets.Loads;

internal sealed class Load : BusAsset
{
    [Key("The power it draws.", Measure.Power, Allowed.Any)]
    public required Series Demand { get; init; }

    [Key("The reactive power it draws.", Measure.ReactivePower, Allowed.Any)]
    public Series? Reactive { get; init; }

    [Key("Lagging, instead of `reactive`.", Measure.Share, Allowed.PositiveFraction)]
    public double PowerFactor { get; init; } = 1;

    public double ReactivePerActive => PowerFactor == 1 ? 0 : Math.Tan(Math.Acos(PowerFactor));

    public override bool IsSeenByRules => true;

    public override IReadOnlyList<string> Columns => ["demand_mw", "unserved_mw"];

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new LoadActor(Demand, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new LoadController(this, connection);

    public override void Formulate(PeriodModel model)
    {
        var demand = model[Demand];
        model.PowerDemand(Bus, demand, Reactive is null ? demand * ReactivePerActive : model[Reactive]);
        model.Report("demand_mw", demand);
    }

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Part = Demand[schedule.Step] + dispatch[0].Power;

    protected override void CheckKeys(Binder binder) =>
        Forbid(binder.Problems, "beside 'reactive'", Reactive is null ? [] : ["power_factor"]);
}

internal sealed class LoadActor(Series demand, double hours) : Actor
{
    private double _demand;
    private double _unserved;
    private double _peak = double.NegativeInfinity;

    public override Offer Offer(int step) => new() { Target = demand[step] };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        _demand += (readings[0] = demand[step]) * hours;
        _unserved += (readings[1] = dispatch.Part) * hours;
        _peak = Math.Max(_peak, demand[step]);
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(new("demand_mwh", _demand), new("unserved_mwh", _unserved), new("peak_mw", _peak));
}

internal sealed class LoadController(Load load, ConnectionPoint connection) : Controller(connection)
{
    private readonly double _reactivePerActive = load.ReactivePerActive;

    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override void Act(Phases phase)
    {
        var demand = Offer.Target;
        if (phase == Phases.Declare)
        {
            Inject(-demand);
            Power.Demand += Math.Max(0, demand);
            return;
        }

        Dispatch.Part = Power.ShedOf(demand);
        Dispatch.Power += Dispatch.Part;
        Dispatch.Reactive =
            (Dispatch.Part > 0 ? (Dispatch.Part / demand) - 1 : -1)
            * (load.Reactive?[Clearing.Step] ?? demand * _reactivePerActive);
    }
}
