using IesActors.Model.Grids;

namespace IesActors.Model.Assets.PipelineNodes;

internal sealed class PipelineNode : Participant
{
    [Key("A pressure that the node holds. It then balances its network.", Measure.Pressure, Allowed.Positive)]
    public Series? Pressure { get; set; }

    [Key("A limit in a plan, and a listed violation in a simulation.", Measure.Pressure)]
    public double MinPressure { get; private set; }

    [Key("A limit in a plan, and a listed violation in a simulation.", Measure.Pressure, Allowed.Positive)]
    public double MaxPressure { get; private set; } = double.PositiveInfinity;

    [Key("Its height above sea level.", Measure.Length, Allowed.Any)]
    public double Height { get; init; }

    [Key(
        "The most hydrogen that may be [blended in](carriers.md#blending) here, as a share by volume.",
        Measure.Share,
        Allowed.Fraction
    )]
    public Series? MaxHydrogen { get; init; }

    public override string Table => "nodes";

    public override Outputs Outputs => Outputs.Of<PipelineNodeReadings>();

    public override string AtNode => Name;

    public override bool IsPassive => true;

    public override Actor CreateActor(Case system) => new PipelineNodeActor(this, system.StepHours);

    public override Controller CreateController(ConnectionPoint connection) => new PipelineNodeController(connection);

    public override void Check(Binder binder)
    {
        if (Pressure is { } held)
        {
            var correction = GaugePressure.Correction(this, "pressure", Height);
            Pressure = Series.From(period => held[period] + correction, held);
        }

        MinPressure += GaugePressure.Correction(this, "min_pressure", Height);
        MaxPressure += GaugePressure.Correction(this, "max_pressure", Height);
        if (MinPressure > MaxPressure)
        {
            Reject(binder.Problems, "min_pressure", "It exceeds 'max_pressure'. Lower it.");
        }

        if (Math.Abs(Height) > 10_000)
        {
            Reject(binder.Problems, "height", "It must be within 10 km of sea level. Check the unit.");
        }
    }
}

internal sealed class PipelineNodeActor(PipelineNode node, double hours)
    : Actor<PipelineNodeOffer, PipelineNodeDispatch, PipelineNodeReadings>(hours)
{
    protected override PipelineNodeOffer Offer(int step) => new(node.Pressure?[step] ?? 0);

    protected override PipelineNodeReadings Commit(int step, in Dispatch dispatch, in PipelineNodeDispatch detail) =>
        new()
        {
            Pressure = detail.Pressure,
            Balancing = detail.Balancing,
            Shortage = detail.Shortage,
            Vented = detail.Vented,
        };
}

/// <summary>A node decides nothing; the gas flow fills in its dispatch.</summary>
internal sealed class PipelineNodeController(ConnectionPoint connection)
    : Controller<PipelineNodeOffer, PipelineNodeDispatch>(connection)
{
    public override Phases Phases => Phases.None;

    public override void Act(Phases phase) => throw new InvalidOperationException("A pipeline node acts in no phase.");
}
