using IesActors.Model.Dispatching;
using IesActors.Model.Saving;
using IesActors.Model.Stepping;
using IesActors.Studies.Planning;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>The state that a part assumes at its start. The run's first window supplies it.</summary>
/// <param name="Levels">By store: those of the policy's plan, or else of the first window's outlook.</param>
/// <param name="CyclicStarts">The levels at which the cyclic stores must end.</param>
/// <param name="FirstLinepack">The gas that the pipes must hold at the end.</param>
/// <param name="Linepack">A snapshot of the pipes' gas after the first window.</param>
internal sealed record PartSeed(
    Dictionary<string, double> Levels,
    Dictionary<string, double> CyclicStarts,
    double[]? FirstLinepack,
    byte[]? Linepack
)
{
    public static PartSeed At(int step, WindowBuilder first, double[] values)
    {
        var context = first.Context;
        var plan = first.Case.PolicyFile is { } file ? Policy.Of(file).Trajectory : null;
        double LevelOf(WindowStore store)
        {
            var level = Planned(plan, store.Storage, step * first.Case.StepHours)
                ?? Foreseen(store, step, first, values);
            var before = Math.Max(0, step - 1);
            return Math.Min(Math.Max(level, store.Storage.Min[before]), store.Storage.Max[before]);
        }

        return new(
            first.Stores.ToDictionary(store => store.Key, store => LevelOf(store.Value)),
            new(context.CyclicStarts),
            context.FirstLinepack,
            context.Linepack is { } linepack ? Snapshot.Take(linepack) : null
        );
    }

    public void PutInto(WindowContext context)
    {
        context.CarbonLeft = Levels.GetValueOrDefault(CarbonSettings.Budget);
        context.FirstLinepack = FirstLinepack;
        foreach (var (store, level) in CyclicStarts)
        {
            context.CyclicStarts[store] = level;
        }

        if (Linepack is not null)
        {
            Snapshot.Restore(context.Linepack!, Linepack);
        }
    }

    /// <summary>An asset that keeps its own rule need assume nothing, since its whole course is known.</summary>
    public void StartActors(Case system, int step, RuleCourse?[] rules, ActorGroup actors, Offer[] offers)
    {
        foreach (var (i, slot) in system.Roster.Slots.Index())
        {
            var asset = slot.Participant as Asset;
            if (asset is { ActorCount: 1 } && rules[system.IndexOf(asset.Name)] is { } course)
            {
                actors.Follow(i, course.Dispatch.AsSpan(0, step), ref offers[i]);
            }
            else
            {
                double? level = asset is not null && Levels.TryGetValue(asset.Name, out var known) ? known : null;
                actors.StartAt(i, step, level, ref offers[i]);
            }
        }
    }

    private static double? Planned(Trajectory? plan, Storage storage, double hours)
    {
        if (plan?.Stores.FirstOrDefault(store => store.Name == storage.Name) is not { Levels: var levels })
        {
            return null;
        }

        var stages = hours / plan.StageHours;
        var stage = Math.Min((int)stages, levels.Length - 1);
        return double.Lerp(stage == 0 ? storage.Initial : levels[stage - 1], levels[stage], stages - stage);
    }

    // A level runs straight through a period, and stays where the outlook leaves it.
    private static double Foreseen(WindowStore store, int step, WindowBuilder first, double[] values)
    {
        var period = first.Periods.FindLast(period => period.First <= step)!;
        return double.Lerp(
            store.LevelBefore(period.Index, values),
            store.LevelBefore(period.Index + 1, values),
            Math.Min(1, (double)(step - period.First) / period.Span)
        );
    }
}
