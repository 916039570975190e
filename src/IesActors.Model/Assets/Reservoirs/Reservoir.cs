using IesActors.Model.Assets;
using IesActors.Model.Assets.Reservoirs;

[assembly: AssetType("reservoir", typeof(Reservoir), Order = 80)]

namespace IesActors.Model.Assets.Reservoirs;

internal sealed class Reservoir : Asset, IVolumeLimits
{
    [Key("The natural inflow.", Measure.WaterRate)]
    public Series Inflow { get; init; } = Series.Zero;

    [Key("The least it may hold.", Measure.WaterVolume)]
    public Series MinVolume { get; init; } = Series.Zero;

    [Key("The most it can hold. Equal to `min_volume`, it makes a run-of-river plant.", Measure.WaterVolume)]
    public required Series MaxVolume { get; init; }

    [Key("What it holds at the start. Only a cyclic store may leave it out.", Measure.WaterVolume)]
    public double InitialVolume { get; set; }

    [Key("The least it holds at the end of a plan or an optimal dispatch.", Measure.WaterVolume)]
    public double? FinalVolume { get; init; }

    [Key("Under an optimal dispatch, it ends where it starts, at a level that is chosen freely.")]
    public bool Cyclic { get; init; }

    [Key("The cost of spilled water.", Measure.WaterPrice)]
    public double SpillCost { get; init; }

    [Key("The reservoir that its turbined and spilled water enters, in the same step or stage.", Names = "reservoir")]
    public string? Downstream { get; init; }

    public override Outputs Outputs => Outputs.Of<ReservoirReadings>();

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

    public override Controller CreateController(ConnectionPoint connection) =>
        new ReservoirController(this, connection);

    // Planning paper, Eqs. 17 and 20.
    public override Storage Storage(Case system) =>
        new(Name, StoredGood.Volume, MinVolume, MaxVolume, InitialVolume)
        {
            Table = Type,
            Energy = system.PlanScales.WaterEnergy[Name],
            Final = FinalVolume,
            IsCyclic = Cyclic,
            SizeKey = "max_volume",
            Inflow = Inflow,
            SpillCost = SpillCost,
            Downstream = Downstream,
        };

    public override void Follow(AssetSchedule schedule, Span<Dispatch> dispatch)
    {
        var seconds = schedule.Hours * 3600;
        var flows = schedule.StoreFlows;
        dispatch[0].Detail<ReservoirDispatch>() = new(
            FromUpstream: flows.FromUpstream / seconds,
            Turbined: -flows.Change / seconds,
            Spilled: flows.Spilled / seconds
        );
    }

    public override void CheckLinks(Case system, Problems problems)
    {
        var below = Below(system);
        if (below.Contains(this))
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
