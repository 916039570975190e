using IesActors.Model.Assets;
using IesActors.Model.Assets.GasStorages;
using IesActors.Model.Assets.HydroPlants;
using IesActors.Model.Assets.Reservoirs;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Studies.Planning;

namespace IesActors.Studies.Simulating;

/// <summary>Makes reservoirs and gas stores bid the marginal values of a plan, at the levels they really have.</summary>
/// <remarks>
/// Where the plan has cuts, a value is the slope of the highest cut at the levels expected for the stage's end. Elsewhere it is
/// the planned value, raised as the store falls behind its planned level and lowered as it gets ahead.
/// </remarks>
internal sealed class Steering
{
    // Behind its plan by this share of its working volume, a store adds its highest planned value to its bid.
    private const double Band = 0.1;

    private readonly Case _system;

    [NotSaved]
    private readonly Policy _policy;
    private readonly (int Slot, HydroPlant Plant, SteeredStore Above, SteeredStore? Below)[] _plants;
    private readonly double[] _expected;

    /// <exception cref="InputException">The plan is of another system, or ends too soon.</exception>
    public Steering(Case system, Policy policy)
    {
        _system = system;
        _policy = policy;
        _expected = new double[policy.States.Length];
        var slots = system.Roster.Slots.Index().ToList();
        var where = new Location(Policy.Key);
        if (system.Horizon.Periods * system.StepHours > (Trajectory.Costs.Length * Trajectory.StageHours) + 1e-6)
        {
            throw new InputException(
                where,
                $"The plan covers {Trajectory.Costs.Length * Trajectory.StageHours} h, and the simulation runs longer. Lower 'time.steps', or plan more stages."
            );
        }

        Stores =
        [
            .. slots
                .Where(slot => slot.Item.Participant is Reservoir or GasStorage)
                .Select(slot => new SteeredStore(
                    (Asset)slot.Item.Participant,
                    slot.Index,
                    slot.Item.FirstReading + Array.IndexOf(slot.Item.Participant.Outputs.ColumnNames, "volume_m3"),
                    Array.IndexOf(policy.States, $"{slot.Item.Name}.volume_m3"),
                    Trajectory.Stores.FirstOrDefault(store => store.Name == slot.Item.Name)
                        ?? throw new InputException(
                            where,
                            $"The plan has no store {Spelling.Quote(slot.Item.Name)}. Plan this case first."
                        )
                )),
        ];
        SteeredStore? Named(string? name) => Stores.FirstOrDefault(store => store.Asset.Name == name);
        _plants =
        [
            .. from slot in slots
            let plant = slot.Item.Participant as HydroPlant
            where plant is not null
            select (
                slot.Index,
                plant,
                Named(plant.Reservoir)!,
                Named(((Reservoir)system.Asset(plant.Reservoir)).Downstream)
            ),
        ];
    }

    public Trajectory Trajectory => _policy.Trajectory;

    public SteeredStore[] Stores { get; }

    public static Steering? For(Case system) => system.PolicyFile is { } file ? new(system, Policy.Of(file)) : null;

    public int StageOf(int step) => (int)((step * _system.StepHours / Trajectory.StageHours) + 1e-9);

    public void Apply(int step, Offer[] offers)
    {
        var stage = StageOf(step);
        foreach (var store in Stores)
        {
            var level = offers[store.Slot].Level;
            var planned = store.PlannedLevel(step * _system.StepHours / Trajectory.StageHours);
            store.Value = Math.Max(
                0,
                store.Trajectory.Values[stage]
                    + (store.Range > 0 ? store.HighestValue * (planned - level) / (Band * store.Range) : 0)
            );
            if (store.State >= 0)
            {
                _expected[store.State] = level + store.Trajectory.Levels[stage] - planned;
            }
        }

        var cut = _policy.Cuts.ElementAtOrDefault(stage)?.MaxBy(cut => cut.At(_expected));
        foreach (var store in Stores)
        {
            store.Value =
                cut is not null && store.State >= 0
                    ? -cut.Slopes[store.State] / Trajectory.Discount(stage)
                    : store.Value;
            if (store.Asset is GasStorage)
            {
                offers[store.Slot].Detail<GasStorageOffer>().GasValue = store.Value;
            }
        }

        // Turbined water loses its value here, and gains that of the reservoir below. Without storage, it is used or lost.
        foreach (var (slot, plant, above, below) in _plants)
        {
            offers[slot].Detail<HydroOffer>().WaterValue =
                above.Range > 0 ? (above.Value - (below?.Value ?? 0)) * 3600 / plant.ProductionRatio : 0;
        }
    }
}

/// <summary>Reading is the place of its volume in a frame, and State that of its slope in a cut, or -1.</summary>
internal sealed record SteeredStore(Asset Asset, int Slot, int Reading, int State, StoreTrajectory Trajectory)
{
    public IVolumeLimits Limits => (IVolumeLimits)Asset;

    public double Range { get; } = ((IVolumeLimits)Asset).MaxVolume.Max - ((IVolumeLimits)Asset).MinVolume.Min;

    public double HighestValue { get; } = Trajectory.Values.Max();

    public double Value { get; set; }

    /// <summary>At a time counted in stages. It runs straight from one stage's end to the next.</summary>
    public double PlannedLevel(double time)
    {
        var stage = Math.Min((int)time, Trajectory.Levels.Length - 1);
        return double.Lerp(
            stage == 0 ? Limits.InitialVolume : Trajectory.Levels[stage - 1],
            Trajectory.Levels[stage],
            time - stage
        );
    }
}
