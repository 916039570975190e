using IesActors.Model.Assets;
using IesActors.Model.Assets.Quotas;

namespace IesActors.Model.Carriers;

/// <summary>A converter or a supply: one rated flow with a capacity, a cost, ramps and a commitment.</summary>
internal abstract class RatedAsset : CarrierAsset
{
    private const string FlowName = "flow";

    /// <summary>In its <see cref="CarrierAsset.Unit"/> for each hour.</summary>
    public abstract Series Capacity { get; init; }

    public abstract Series MinLoad { get; init; }

    [Key("The share of `capacity` that is available. Below zero, it must run backwards.", Measure.Share, Allowed.Any)]
    public Series MaxLoad { get; init; } = Series.One;

    [Key("The cost of each unit of the flow that `capacity` limits.", Measure.PowerPrice, Allowed.Any)]
    public Series Cost { get; init; } = Series.Zero;

    [Key("The CO2 for each unit of that flow. Gas from a node has been counted at its supply.", Measure.EmissionFactor)]
    public double Emissions { get; init; }

    [Key("How fast that flow can rise from one step to the next.", Measure.Ramp, Allowed.Positive)]
    public double RampUp { get; init; } = double.PositiveInfinity;

    [Key("How fast it can fall. A fall of `capacity` overrides it.", Measure.Ramp, Allowed.Positive)]
    public double RampDown { get; init; } = double.PositiveInfinity;

    [Key(RampLimits.Meaning)]
    public RampLimits? RampLimits { get; init; }

    [Key(SetPoints.Meaning, Spelled = SetPoints.Key)]
    public SetPoint[] GivenPoints { get; init; } = [];

    [Key("Lets an optimal dispatch [switch it on and off](commitment.md). Its limits are in MW of that flow.")]
    public CommitmentSettings? Commitment { get; init; }

    public SetPoints SetPoints => field ??= new(this, GivenPoints);

    /// <summary>Its commitment, or a free one if it stops below its minimum without having any.</summary>
    public CommitmentSettings? OnOff => field ??= Commitment ?? (StopsBelowMinimum && MinLoad.Max > 0 ? new() : null);

    /// <summary>In MW.</summary>
    public Ramps Ramps => new(RampUp, RampDown, Least, Most);

    /// <summary>Without a commitment, <see cref="MinLoad"/> still lets it be off.</summary>
    protected virtual bool StopsBelowMinimum => false;

    protected override bool IsReversible => MinLoad.Min < 0;

    private Series Rating => field ??= ShareOfCapacity(Series.One);

    private Series Least => field ??= ShareOfCapacity(MinLoad);

    private Series Most => field ??= ShareOfCapacity(MaxLoad);

    public override IEnumerable<(Measure Price, double Size)> Sizes(Func<string, double> figures) =>
        [(Unit.For(Measure.CapacityPrice), double.IsFinite(Capacity.Max) ? Capacity.Max : 0)];

    public sealed override void Formulate(PeriodModel model)
    {
        var most = model.Sized("capacity", model[Most]);
        var least = OnOff is null ? Math.Min(model[Least], most.Limit) : 0;
        var flow = Between(model, FlowName, model.Sized("capacity", least), most, model[Cost] / Unit.Energy);
        Inject(model, flow);
        model.Emit(flow * Emissions);
        SetPoints.Keep(model, flow);
        Quota.Count(model, Name, flow);

        // A state that is on or off cannot multiply a size that is a variable, so such a unit is free from zero to its size.
        if (OnOff is not null && (most.Multiple is null || OnOff.ExactSizing))
        {
            var unit = CommittedOutput.Add(model, OnOff, Ramps, new CurveStep(double.PositiveInfinity, Price: 0));
            model.Limit(0, 0, [.. unit.Power, -flow]);
            RampLimits?.Add(model, Rating, Ramps, unit, OnOff);
        }
        else if (OnOff is null && Ramps.Bind && model.Step is { } step)
        {
            Ramp(step, flow);
        }

        if (OnOff is null && model.Step is not null)
        {
            RampLimits?.Add(model.Step, Rating, (flow, FlowName));
        }

        Complete(model, flow);
    }

    public sealed override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch) =>
        dispatch[0].Detail<CarrierDispatch>() = new(schedule[FlowName], OnOff is null ? 0 : schedule.Unit.On);

    public override void CheckLinks(Case system, Problems problems)
    {
        base.CheckLinks(system, problems);
        SetPoints.Check(system, problems);
        RampLimits?.CheckLinks(this, system, problems);
        if (system.IsScheduled)
        {
            Commitment?.CheckLinks(this, Ramps, system, problems);
        }
    }

    /// <summary>Adds what is the type's own, such as the columns of a plan's table. The flow is in MW.</summary>
    protected abstract void Complete(PeriodModel model, Term flow);

    protected override void CheckKeys(Binder binder)
    {
        base.CheckKeys(binder);
        var problems = binder.Problems;
        if (binder.Horizon is null)
        {
            return;
        }

        if (MinLoad.Exceeds(MaxLoad))
        {
            Reject(
                problems,
                "min_load",
                "It exceeds 'max_load', which is 100 % by default. Lower it, or check its unit."
            );
        }

        if (MaxLoad.Max > 1)
        {
            Reject(problems, "max_load", "It lies above 100 %. Lower it, or check its unit.");
        }

        if (RampLimits is not null && OnOff is not null && Commitment is null)
        {
            Reject(problems, "ramp_limits", "With a 'min_load' it starts and stops, so add a 'commitment'.");
        }

        if (MinLoad.Min < -1)
        {
            Reject(problems, "min_load", "It lies below -100 %. Raise it, or check its unit.");
        }

        foreach (var key in IsReversible ? Array.FindAll(["commitment", "emissions"], Has) : [])
        {
            Reject(problems, key, "This needs a flow that runs one way. Remove it, or raise 'min_load' to zero.");
        }
    }

    // No share of an unlimited capacity is still nothing.
    private Series ShareOfCapacity(Series share) =>
        Series.From(i => share[i] == 0 ? 0 : share[i] * Capacity[i] * Unit.Energy, share, Capacity);

    private void Ramp(StepModel step, Term flow)
    {
        int row;
        if (step.Index == 0)
        {
            // The first step of a run is free, also of limits that a variable size may move.
            var before = step.Offers[0].LastPower;
            var (low, high) = double.IsNaN(before)
                ? (double.NegativeInfinity, double.PositiveInfinity)
                : Ramps.Reach(before, step.First, step.Hours);
            row = step.Limit(low, high, flow);
        }
        else
        {
            var (lowest, highest) = Ramps.Change(step.First, step.Hours);
            row = step.Limit(lowest, highest, flow, -step.Earlier(FlowName, ago: 1, beforeWindow: 0));
        }

        step.Soft(row, SoftKind.Asset, Name, 1, step.Scales.Power);
    }
}
