using IesActors.Model.Assets;
using IesActors.Model.Assets.Loads;

[assembly: AssetType("load", typeof(Load), Order = 10)]

namespace IesActors.Model.Assets.Loads;

internal sealed class Load : BusAsset
{
    [Key("The power it draws.", Measure.Power, Allowed.Any)]
    public required Series Demand { get; set; }

    [Key("The reactive power it draws.", Measure.ReactivePower, Allowed.Any)]
    public Series? Reactive { get; set; }

    [Key("Lagging, instead of `reactive`.", Measure.Share, Allowed.PositiveFraction)]
    public double PowerFactor { get; init; } = 1;

    [Key("Multiplies `demand` and `reactive`, as a load profile does.", Measure.Share)]
    public Series? Scale { get; init; }

    public double ReactivePerActive => PowerFactor == 1 ? 0 : Math.Tan(Math.Acos(PowerFactor));

    public override bool IsSeenByRules => true;

    public override Outputs Outputs => Outputs.Of<LoadReadings>();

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
        dispatch[0].Detail<LoadDispatch>().Unserved = Demand[schedule.Step] + dispatch[0].Power;

    protected override void CheckKeys(Binder binder)
    {
        Forbid(binder.Problems, "beside 'reactive'", Reactive is null ? [] : ["power_factor"]);
        if (Scale is { } scale && binder.Horizon is not null)
        {
            Series Scaled(Series power) => Series.From(period => power[period] * scale[period], power, scale);
            Demand = Scaled(Demand);
            Reactive = Reactive is null ? null : Scaled(Reactive);
        }
    }
}

internal sealed class LoadActor(Series demand, double hours) : Actor<LoadOffer, LoadDispatch, LoadReadings>(hours)
{
    protected override LoadOffer Offer(int step) => new(demand[step]);

    protected override LoadReadings Commit(int step, in Dispatch dispatch, in LoadDispatch detail) =>
        new() { Demand = demand[step], Unserved = detail.Unserved };
}

internal sealed class LoadController(Load load, ConnectionPoint connection)
    : Controller<LoadOffer, LoadDispatch>(connection)
{
    private readonly double _reactivePerActive = load.ReactivePerActive;

    public override Phases Phases => Phases.Declare | Phases.Settle;

    public override void Act(Phases phase)
    {
        var demand = Offer.Demand;
        if (phase == Phases.Declare)
        {
            Inject(-demand);
            Power.Demand += Math.Max(0, demand);
            return;
        }

        var shed = Power.ShedOf(demand);
        Detail.Unserved = shed;
        Dispatch.Power += shed;
        Dispatch.Reactive =
            (shed > 0 ? (shed / demand) - 1 : -1) * (load.Reactive?[Clearing.Step] ?? demand * _reactivePerActive);
    }
}
