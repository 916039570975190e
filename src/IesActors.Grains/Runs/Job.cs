using IesActors.Grains.Planning;
using IesActors.Grains.Simulating;
using IesActors.Grains.Work;
using IesActors.Studies.Planning;

namespace IesActors.Grains.Runs;

/// <summary>What a silo offers to the jobs it runs.</summary>
internal sealed record SiloServices(
    IGrainFactory Grains,
    CaseCache Cases,
    Placement Placement,
    SolverThreads Solvers,
    IJournals Journals
);

/// <summary>
/// One attempt at a run. Its results depend on the request alone, so after a fault a new attempt reads what the journal
/// holds and carries on from there.
/// </summary>
internal sealed class Job(SiloServices silo, RunRequest request, Journal journal, Action<Progress> report)
{
    private readonly string _attempt = Guid.NewGuid().ToString("N");
    private int _variant;

    public SiloServices Silo { get; } = silo;

    public RunRequest Request { get; } = request;

    public CaseKey Case => new(Request.CaseHash, Request.Variants[_variant], Request.Seed, Request.Scenario);

    /// <summary>A prefix for the keys of this attempt's grains.</summary>
    public string GrainKey => $"{_attempt}/{_variant}";

    /// <summary>What earlier attempts finished of the current variant. Frames are left out.</summary>
    public List<JournalEntry> Earlier { get; } = [];

    /// <summary>The summaries of the variants so far.</summary>
    public List<Summary> Finished { get; } = [];

    /// <summary>Set when the user cancels. A study may still hand in what it has.</summary>
    public required CancellationToken Cancelled { get; init; }

    /// <summary>Set as well when the silo stops, after which nothing more is written.</summary>
    public required CancellationToken Abandoned { get; init; }

    public async Task Run(IEnumerable<JournalEntry> resumed)
    {
        var pending = new Queue<JournalEntry>(resumed);
        while (await journal.Recall() is { } entry)
        {
            Recall(entry);
        }

        for (; pending.TryDequeue(out var entry); Recall(entry))
        {
            await Write(entry);
        }

        for (_variant = Finished.Count; _variant < Request.Variants.Length; _variant++)
        {
            Cancelled.ThrowIfCancellationRequested();
            Earlier.RemoveAll(entry => entry.Variant != _variant);
            var closing = await (
                Request switch
                {
                    { Kind: RunKind.Size } => SizeJob.Run(this),
                    { Scenarios: { } options, Plan.Method: not PlanMethod.Sddp } => ScenarioJob.Run(this, options),
                    { Kind: RunKind.Simulate } => SimulationJob.Run(this),
                    _ => PlanJob.Run(this),
                }
            );
            await Append(closing);
            Finished.Add(closing.Summary!);
        }
    }

    public Task Append(JournalEntry entry) => Write(entry with { Variant = _variant });

    public void Report(Progress progress) =>
        report(
            Request.Variants.Length == 1
                ? progress
                : progress with
                {
                    Done = (_variant + Math.Clamp(progress.Done, 0, 1)) / Request.Variants.Length,
                    Status = $"{Case.Variant}: {progress.Status}",
                }
        );

    private void Recall(JournalEntry entry)
    {
        Earlier.Add(entry.Chunk is { } chunk ? entry with { Chunk = chunk with { Frames = [] } } : entry);
        Finished.AddRange(entry.Summary is { } summary ? [summary] : []);
    }

    private Task Write(JournalEntry entry)
    {
        Abandoned.ThrowIfCancellationRequested();
        return journal.Append(entry, Cancelled);
    }
}
