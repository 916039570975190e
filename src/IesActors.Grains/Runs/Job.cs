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
/// holds and carries on from there, or from the last checkpoint.
/// </summary>
internal sealed class Job(SiloServices silo, RunRequest request, Journal journal, Action<Progress> report)
{
    private readonly string _attempt = Guid.NewGuid().ToString("N");
    private int _variant;
    private double _done;
    private Checkpoints _checkpoints = null!;

    public SiloServices Silo { get; } = silo;

    public RunRequest Request { get; } = request;

    public CaseKey Case => new(Request.CaseHash, Request.Variants[_variant], Request.Seed, Request.Scenario);

    /// <summary>A prefix for the keys of this attempt's grains.</summary>
    public string GrainKey => $"{_attempt}/{_variant}";

    /// <summary>What earlier attempts finished of the current variant. Frames are left out.</summary>
    public List<JournalEntry> Earlier { get; } = [];

    /// <summary>Those of the current variant.</summary>
    public ICheckpoints Checkpoints => _checkpoints;

    /// <summary>The request's time limit, less the time that the variant has worked in all its attempts.</summary>
    public TimeSpan? TimeLeft =>
        Request.Plan.TimeLimit - _checkpoints.Spent is { } left ? (left > TimeSpan.Zero ? left : TimeSpan.Zero) : null;

    /// <summary>Hears where the attempt starts from, if the run was under way before it.</summary>
    public Action<string>? Restarted { get; init; }

    /// <summary>The summaries of the variants so far.</summary>
    public List<Summary> Finished { get; } = [];

    /// <summary>Set when the user cancels. A study may still hand in what it has.</summary>
    public required CancellationToken Cancelled { get; init; }

    /// <summary>Set as well when the silo stops, after which nothing more is written.</summary>
    public required CancellationToken Abandoned { get; init; }

    public async Task Run(SavedWork saved)
    {
        while (await journal.Recall() is { } entry)
        {
            Recall(entry);
        }

        foreach (var entry in saved.Entries)
        {
            await Write(entry);
            Recall(entry);
        }

        if (saved.Checkpoint is not null)
        {
            await journal.Keep(saved.Checkpoint);
        }

        var last = await journal.LastCheckpoint() is { } kept && kept.Variant == Finished.Count ? kept : null;
        Restarted?.Invoke(
            last is not null ? $"goes on from its checkpoint, at {100 * last.Done:F0} %"
            : Earlier.Count > 0 ? "goes on from its last results"
            : "starts again"
        );
        for (_variant = Finished.Count; _variant < Request.Variants.Length; _variant++)
        {
            Cancelled.ThrowIfCancellationRequested();
            Earlier.RemoveAll(entry => entry.Variant != _variant);
            _checkpoints = new Checkpoints(last?.Variant == _variant ? last : null, Keep);
            var closing = await (
                Request switch
                {
                    { Flow: { } flow } => OutageJob.Run(this, flow),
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

    public void Report(Progress progress)
    {
        var whole =
            Request.Variants.Length == 1
                ? progress
                : progress with
                {
                    Done = (_variant + Math.Clamp(progress.Done, 0, 1)) / Request.Variants.Length,
                    Status = $"{Case.Variant}: {progress.Status}",
                };
        _done = Math.Clamp(whole.Done, 0, 1);
        report(whole);
    }

    // A study that was told to stop may be in a state that it would not have reached by itself.
    private Task Keep(byte[] state, TimeSpan spent) =>
        Cancelled.IsCancellationRequested
            ? Task.CompletedTask
            : journal.Keep(new Checkpoint(Checkpoint.ThisBuild, _variant, journal.End, spent, _done, state));

    private void Recall(JournalEntry entry)
    {
        Earlier.Add(entry.WithoutFrames());
        Finished.AddRange(entry.Summary is { } summary ? [summary] : []);
    }

    private Task Write(JournalEntry entry)
    {
        Abandoned.ThrowIfCancellationRequested();
        return journal.Append(entry, Cancelled);
    }
}
