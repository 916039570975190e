using IesActors.Studies.Dispatching.Splitting;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Studies.Simulating;

internal sealed record SimulationOptions
{
    /// <summary>These assets offer nothing, as if they had not been built. A river flows all the same.</summary>
    public IReadOnlySet<Participant> Idle { get; init; } = new HashSet<Participant>();

    /// <summary>False keeps the totals only.</summary>
    public bool KeepsTables { get; init; } = true;

    /// <summary>Uses the rules even if the case asks for an optimal dispatch.</summary>
    public bool ByRules { get; init; }

    /// <summary>For each search among an optimal dispatch's yes-or-no choices.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The levels that an optimal dispatch keeps its stores on, in the place of an outlook.</summary>
    public Model.Dispatching.StoreCourse? Course { get; init; }

    /// <summary>Runs a long solve away from the caller's thread.</summary>
    public Func<Action, Task>? OffThread { get; init; }

    /// <summary>Solves the flows of large islands elsewhere. Steps then wait for it, so they are settled <see cref="OffThread"/>.</summary>
    public IIslandHost? Islands { get; init; }

    /// <summary>For a split run whose parts others solve. Without it, the run solves them itself.</summary>
    public PartQueue? Parts { get; init; }

    /// <summary>Set if this is only a part of a split run.</summary>
    public GuideRecorder? Recorder { get; init; }

    /// <summary>By actor: what a program asks for the next step. It may change them between steps.</summary>
    public double?[]? SetPoints { get; init; }

    /// <summary>While this is true, stepping pauses at the first step before which the run can be saved.</summary>
    public Func<bool>? WantsPause { get; init; }

    public CancellationToken Cancel { get; init; }
}
