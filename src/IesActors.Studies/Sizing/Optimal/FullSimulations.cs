using IesActors.Optimization.Decomposing;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Simulates a chosen design in each scenario, with its stores steered along the levels of the linear program.</summary>
internal sealed class FullSimulations(SizingState start, ICheckpoints checkpoints, CancellationToken cancel)
{
    private readonly Lock _gate = new();
    private readonly SizingState _state = start with
    {
        Trials = start.Trials ?? new DesignTrial?[start.Chosen!.Runs.Length],
        UnderWay = start.UnderWay ?? new SimulationState?[start.Chosen!.Runs.Length],
    };

    public Task<DesignTrial[]> Run(IReadOnlyList<Case> scenarios, Workers workers) =>
        workers.Each(scenarios, (system, scenario) => _state.Trials![scenario] ?? Try(system, scenario));

    private DesignTrial Try(Case system, int scenario)
    {
        var (summary, failure) = ScenarioBatch.Attempt(() => Simulate(system, scenario));
        var trial = new DesignTrial(summary, failure);
        lock (_gate)
        {
            _state.Trials![scenario] = trial;
            _state.UnderWay![scenario] = null;
        }

        return trial;
    }

    // Packed actors answer at once, so the worker's thread waits for nothing but the storage.
    private Summary Simulate(Case system, int scenario)
    {
        var actors = new PackedActors(system);
        var options = new SimulationOptions
        {
            KeepsTables = false,
            Course = _state.Chosen!.Runs[scenario].Course,
            WantsPause = () => checkpoints.IsDue,
            Cancel = cancel,
        };
        using var simulation = new Simulation(system, actors, options);
        if (_state.UnderWay![scenario] is { } earlier && !TryRestore(simulation, earlier))
        {
            _state.UnderWay[scenario] = null;
            return Simulate(system, scenario);
        }

        while (!simulation.Finished)
        {
            simulation.RunOn(actors.Group);
            if (checkpoints.IsDue && simulation.CanBeSaved)
            {
                var state = simulation.Save().AsTask().GetAwaiter().GetResult();
                lock (_gate)
                {
                    _state.UnderWay[scenario] = state;
                    checkpoints.Save(_state).GetAwaiter().GetResult();
                }
            }
        }

        return simulation.Summarise().AsTask().GetAwaiter().GetResult();
    }

    private static bool TryRestore(Simulation simulation, SimulationState state)
    {
        try
        {
            simulation.Restore(state).AsTask().GetAwaiter().GetResult();
            return true;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }
}
