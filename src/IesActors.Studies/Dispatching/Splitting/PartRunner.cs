using System.Diagnostics;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>
/// Solves the windows of parts, with packed actors of their own. Their results only guide the run, so a part that finds no
/// solution from the state it assumed simply ends. Several threads may use one runner at once.
/// </summary>
/// <param name="system">The case.</param>
/// <param name="options">Those of the run that it guides.</param>
internal sealed class PartRunner(Case system, SimulationOptions options)
{
    private readonly RuleCourses _rules = new();

    /// <summary>A task ends with the first window after this time. A fault then loses little, and other runs get their turn.</summary>
    public TimeSpan Slice { get; init; } = TimeSpan.FromSeconds(0.5);

    public PartResult Run(PartTask task)
    {
        var clock = Stopwatch.StartNew();

        // The other parts wait for the first window.
        var isFirst = task is { Index: 0, State: null };
        try
        {
            return Run(task, () => isFirst || clock.Elapsed >= Slice);
        }
        catch (NotSupportedException) when (task.State is not null)
        {
            // The state does not fit. From its start, the part comes to the same guides.
            return Run(task with { State = null }, wantsPause: null);
        }
    }

    private PartResult Run(PartTask task, Func<bool>? wantsPause)
    {
        var part = task.Part;
        var recorder = new GuideRecorder(part, _rules);
        var actors = new PackedActors(system);
        using var simulation = new Simulation(
            system,
            actors,
            new()
            {
                Idle = options.Idle,
                TimeLimit = options.TimeLimit,
                Cancel = options.Cancel,
                KeepsTables = false,
                Recorder = recorder,
                WantsPause = wantsPause,
            }
        );
        try
        {
            // Packed actors answer at once, so nothing is waited for.
            if (task.State is not null)
            {
                simulation.Restore(task.State).AsTask().GetAwaiter().GetResult();
            }
            else if (part.Start > 0)
            {
                simulation.StartAt(part.Start, task.Seed!, actors.Group);
            }

            SimulationState? state = null;
            while (state is null && !simulation.Finished)
            {
                simulation.RunOn(actors.Group);
                state = simulation.CanBeSaved ? simulation.Save().AsTask().GetAwaiter().GetResult() : null;
            }

            return new(new(simulation.StepsDone, state), recorder.Guides);
        }
        catch (NoSolutionException)
        {
            return new(new(part.End, State: null), recorder.Guides);
        }
    }
}

/// <summary>Collects a guide from each window that a part answers for.</summary>
internal sealed class GuideRecorder(Part part, RuleCourses rules)
{
    public Part Part { get; } = part;

    /// <summary>They are found once for all tasks.</summary>
    public RuleCourses Rules { get; } = rules;

    public Dictionary<int, byte[]> Guides { get; } = [];

    /// <summary>The windows of the overlap are dropped, and free units make them the hardest to prove, so they are solved roughly.</summary>
    public double GapFactorAt(int step) => step < Part.First ? 4 : 1;

    public void Note(int step, WindowSolver solved)
    {
        if (step >= Part.First)
        {
            Guides[step] = solved.Guide().Pack();
        }
    }
}
