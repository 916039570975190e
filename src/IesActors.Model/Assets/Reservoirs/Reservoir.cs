namespace IesActors.Model.Assets.Reservoirs;

internal sealed class Reservoir : Asset, IVolumeLimits
{
    [Key("The natural inflow.", Measure.WaterRate)]
    public Series Inflow { get; init; } = Series.Zero;

    [Key("The least it may hold.", Measure.WaterVolume)]
    public Series MinVolume { get; init; } = Series.Zero;

    [Key("The most it can hold. Equal to `min_volume`, it makes a run-of-river plant.", Measure.WaterVolume)]
    public required Series MaxVolume { get; init; }

    [Key("What it holds at the start.", Measure.WaterVolume)]
    public required double InitialVolume { get; init; }

    [Key("The least it holds at the end of a plan.", Measure.WaterVolume)]
    public double? FinalVolume { get; init; }

    [Key("The cost of spilled water.", Measure.WaterPrice)]
    public double SpillCost { get; init; }

    [Key("The reservoir that its turbined and spilled water enters, in the same step or stage.", Names = "reservoir")]
    public string? Downstream { get; init; }

    public override IReadOnlyList<string> Columns =>
        ["inflow_m3_s", "from_upstream_m3_s", "turbined_m3_s", "spilled_m3_s", "volume_m3"];

    /// <summary>The reservoirs below this one, nearest first. In a loop, the list ends before it repeats.</summary>
    public List<Reservoir> Below(Case system)
    {
        var below = new List<Reservoir>();
        for (
            var next = Downstream;
            next is not null && system.Asset(next) is Reservoir reservoir && !below.Contains(reservoir);
            next = reservoir.Downstream
        )
        {
            below.Add(reservoir);
        }

        return below;
    }

    public override Actor CreateActor(Case system) => new ReservoirActor(this, system.StepHours);

    public override Controller CreateController(Seat seat) => new ReservoirController(this, seat);

    public override void PlanStage(StageBuilder stage) => ReservoirTerms.AddToStage(this, stage);

    public override void CheckLinks(Case system, Problems problems)
    {
        if (Below(system) is var below && below.Contains(this))
        {
            Reject(
                problems,
                "downstream",
                $"The water runs in a circle: {Name} → {string.Join(" → ", below.Select(reservoir => reservoir.Name))}. Remove one link."
            );
        }
    }

    protected override void CheckKeys(Binder binder) => this.CheckVolumes(binder);
}
