using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.PowerToGas;
using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching;

/// <summary>Finds what the assets that keep their own rule will do, by running the case under the rules beforehand.</summary>
internal sealed class RuleCourses
{
    private readonly Lock _gate = new();
    private RuleCourse?[]? _found;

    /// <summary>They are found once, so every context must be of the same case and have the same assets idle.</summary>
    public void PutInto(WindowContext context, CancellationToken cancel)
    {
        lock (_gate)
        {
            if (_found is null)
            {
                Find(context, cancel);
                _found = context.Rules;
            }

            _found.CopyTo(context.Rules, 0);
        }
    }

    private static void Find(WindowContext context, CancellationToken cancel)
    {
        var system = context.Case;
        var followers = Enumerable
            .Range(0, system.Assets.Count)
            .Where(asset => !context.IsIdle[asset] && system.Assets[asset].KeepsRule(system))
            .ToArray();
        if (followers.Length == 0)
        {
            return;
        }

        // The scheduled batteries and plants stand idle there, so that they take nothing from a rule's surplus.
        var scheduled = system.Assets.Where(asset => asset is Battery or PowerToGasPlant && !asset.KeepsRule(system));
        var courses = Array.ConvertAll(followers, _ => new Dispatch[system.Horizon.Periods]);
        void Note(int step, Dispatch[] dispatch)
        {
            for (var i = 0; i < followers.Length; i++)
            {
                courses[i][step] = dispatch[system.Roster.FirstSlots[followers[i]]];
            }
        }

        var idle = system.Assets.Where((_, asset) => context.IsIdle[asset]);
        Simulation.RunByRules(system, idle.Concat(scheduled).ToHashSet<Participant>(), Note, cancel);
        foreach (var (asset, course) in followers.Zip(courses))
        {
            var hasBus = system.Assets[asset].AtBus is not null;
            context.Rules[asset] = new(
                course,
                new Series(Array.ConvertAll(course, dispatch => hasBus ? dispatch.Power : dispatch.Gas))
            );
        }
    }
}
