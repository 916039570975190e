using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Studies.Economics;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>One scenario's whole run as a linear program, in which some sizes are variables.</summary>
internal sealed class Operation
{
    public Operation(Case system, VariableSize[] sizes)
    {
        if (system.Assets.OfType<ModelAsset>().FirstOrDefault() is { } model)
        {
            throw new InputException(
                model.Where("type"),
                $"{model.Path}: An optimal sizing cannot know what a model of its own will do. Choose another 'size.method'."
            );
        }

        var actors = new PackedActors(system).Group;
        var offers = new Offer[actors.Count];
        actors.Exchange(-1, new Dispatch[actors.Count], offers, new double[actors.Readings]);
        Window = new WindowBuilder(new WindowContext(system, offers) { IsLinear = true });
        Multiples = [.. sizes.Select(size => Window.VarySize(size.Owner, size.Key, size.Least, 1, cost: 0))];
        Window.Build(
            Enumerable.Range(0, system.Horizon.Periods).Select(step => new WindowPeriod(system, step, 1, IsStep: true)),
            choosesCyclicStarts: true
        );
        foreach (var store in Window.Stores.Values)
        {
            store.RequireFinalLevel();
            foreach (var miss in store.MissColumns)
            {
                Window.Program.Columns[miss] = Window.Program.Columns[miss] with { Upper = 0, Cost = 0 };
            }
        }
    }

    public WindowBuilder Window { get; }

    /// <summary>The column of each size.</summary>
    public int[] Multiples { get; }

    /// <summary>How many such runs make a year.</summary>
    public double PerYear => Books.HoursPerYear / (Window.StepCount * Window.Case.StepHours);
}
