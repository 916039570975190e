using IesActors.Grains.Simulating;
using IesActors.Studies.Flows;
using IesActors.Studies.Flows.Outages;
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

    /// <summary>The outages of <c>ies flow --n-1</c>.</summary>
    Flow,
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

    public FlowOptions? Flow { get; init; }

    public long Seed { get; init; }

    public ScenarioOptions? Scenarios { get; init; }

    /// <summary>The one scenario to run in full detail.</summary>
    public int? Scenario { get; init; }

    /// <summary>Limits the run's share of a cluster.</summary>
    public int? MostAtOnce { get; init; }

    /// <summary>That of the large tables, for whichever client writes them.</summary>
    public TableFormat Format { get; init; }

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

    /// <summary>
    /// A mark that no other entry has. If Redis loses the end of a journal, its entries are written again and may be cut
    /// elsewhere, so the marks tell the two apart. Entries of release 0.1.0 have none.
    /// </summary>
    public string? Mark { get; init; }

    /// <summary>The mark of the entry before.</summary>
    public string? Follows { get; init; }

    public SimulationChunk? Chunk { get; init; }

    /// <summary>Comes with the first chunk.</summary>
    public FrameLayout? Layout { get; init; }

    public PlanTables? Plan { get; init; }

    public Policy? Policy { get; init; }

    public ScenarioBatch? Scenarios { get; init; }

    public CandidateBatch? Candidates { get; init; }

    public OutageResult[]? Outages { get; init; }

    public Summary? Summary { get; init; }

    /// <summary>All that a new attempt needs of it.</summary>
    public JournalEntry WithoutFrames() => Chunk is null ? this : this with { Chunk = Chunk with { Frames = [] } };
}

/// <summary>What the client of an embedded run saved before its process ended. The entries lack their frames.</summary>
internal sealed record SavedWork(JournalEntry[] Entries, Checkpoint? Checkpoint)
{
    public static SavedWork None { get; } = new([], null);
}

/// <summary>The number of a journal's entries, and the mark of the last.</summary>
internal sealed record JournalEnd(int Entries, string? Mark)
{
    public static JournalEnd Empty { get; } = new(0, null);

    public bool IsContinuedBy(JournalEntry entry) => entry.Follows == Mark;

    public JournalEnd After(JournalEntry entry) => new(Entries + 1, entry.Mark);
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

    /// <summary>Where the journal of a finished run ends. Runs of release 0.1.0 do not say.</summary>
    public JournalEnd? End { get; init; }

    /// <summary>The silo of the coordinator.</summary>
    public string Silo { get; init; } = "";

    /// <summary>Why the run cannot go on for now. It tries again by itself.</summary>
    public string? Blocked { get; init; }

    /// <summary>Tells of the last time that the run was taken up again, and from where.</summary>
    public string? Restart { get; init; }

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
internal sealed record RunUpdate(RunStatus Status, JournalEntry[] Entries)
{
    /// <summary>Of an embedded run, whose client has to keep it.</summary>
    public Checkpoint? Checkpoint { get; init; }
}
