using IesActors.Grains.Simulating;
using IesActors.Studies.Planning;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Simulating;
using IesActors.Studies.Sizing;

namespace IesActors.Grains.Runs;

internal enum RunKind
{
    Simulate,
    Plan,
    Size,
}

internal static class RunKinds
{
    public static Study Study(this RunKind kind) =>
        kind == RunKind.Plan ? Model.Cases.Study.Plan : Model.Cases.Study.Simulate;
}

/// <summary>Everything that decides a run's results.</summary>
internal sealed record RunRequest(RunKind Kind, string CaseHash)
{
    /// <summary>Run one after the other. An empty name is the case itself.</summary>
    public string[] Variants { get; init; } = [""];

    public ActorHosting Hosting { get; init; }

    public PlanOptions Plan { get; init; } = new();

    public long Seed { get; init; }

    public ScenarioOptions? Scenarios { get; init; }

    /// <summary>The one scenario to run in full detail.</summary>
    public int? Scenario { get; init; }

    /// <summary>Limits the run's share of a cluster.</summary>
    public int? MostAtOnce { get; init; }

    /// <summary>Its entries cost more to compute again than to save.</summary>
    public bool IsWorthSaving => Kind != RunKind.Simulate || Scenarios is not null;

    /// <summary>For people: the case's name and the command as typed.</summary>
    public string Name { get; init; } = "";

    public string Command { get; init; } = "";

    /// <summary>The client's span, under which any silo that coordinates the run puts its own.</summary>
    public string? TraceParent { get; init; }
}

/// <summary>
/// A piece of a run's results. A run's journal is the list of these, from which a client writes the files and a new
/// coordinator carries on. A summary closes each variant.
/// </summary>
internal sealed record JournalEntry
{
    public int Variant { get; init; }

    public SimulationChunk? Chunk { get; init; }

    public PlanTables? Plan { get; init; }

    public Policy? Policy { get; init; }

    public ScenarioBatch? Scenarios { get; init; }

    public CandidateBatch? Candidates { get; init; }

    public Summary? Summary { get; init; }
}

internal enum RunState
{
    Running,
    Done,
    Cancelled,
    BadInput,
    NoSolution,
    Failed,
}

internal sealed record RunStatus(
    string Id,
    RunRequest Request,
    DateTimeOffset Started,
    RunState State,
    string Message = ""
)
{
    public Progress Progress { get; init; } = new(0, "");

    /// <summary>The silo of the coordinator.</summary>
    public string Silo { get; init; } = "";

    /// <summary>Why the run cannot go on for now. It tries again by itself.</summary>
    public string? Blocked { get; init; }

    /// <summary>At the pace so far; empty until there is one.</summary>
    public string TimeLeft() =>
        State != RunState.Running || Progress.Done is not (> 1e-6 and < 1)
            ? ""
            : ((DateTimeOffset.UtcNow - Started).TotalSeconds * (1 - Progress.Done) / Progress.Done) switch
            {
                < 100 and var seconds => $"about {seconds:F0} s left",
                < 6000 and var seconds => $"about {seconds / 60:F0} min left",
                var seconds => $"about {seconds / 3600:F1} h left",
            };
}

/// <summary>Entries that follow those a client has. Once the run has ended, none means that there are no more.</summary>
internal sealed record RunUpdate(RunStatus Status, JournalEntry[] Entries);
