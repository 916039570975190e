using System.Diagnostics;
using IesActors.Input.Diagnostics;

namespace IesActors.Grains.Runs;

/// <summary>A client's handle on one run.</summary>
internal sealed class RunClient(Cluster cluster, string id)
{
    private readonly IRunGrain _run = cluster.Grains.GetGrain<IRunGrain>(id);

    public string Id { get; } = id;

    /// <summary>Hears of each checkpoint of an embedded run, once the entries before it have been handed over.</summary>
    public Action<Checkpoint>? Keep { get; init; }

    public static string NewId() => Guid.NewGuid().ToString("N")[..10];

    public Task Submit(RunRequest request, SavedWork? saved = null) =>
        cluster.Persist(() => _run.Submit(Parcel.Of(request), Parcel.Of(saved)));

    public async Task<RunStatus> Status() => (await cluster.Persist(_run.Status)).Value ?? throw Unknown();

    public Task Cancel() => cluster.Persist(_run.Cancel);

    public async Task Delete()
    {
        await cluster.Persist(_run.Delete);
        await cluster.Persist(() => cluster.Grains.GetGrain<IRunDirectory>(0).Forget(Id));
    }

    /// <summary>Hands over the whole journal as it grows. When <paramref name="cancel"/> is set, it cancels the run and takes what that leaves.</summary>
    /// <exception cref="RunEndedException">The run ended without its results.</exception>
    /// <exception cref="ClusterException">What was handed over is not whole.</exception>
    public async Task Follow(Action<JournalEntry> take, Action<RunStatus>? watch, CancellationToken cancel)
    {
        var check = new JournalCheck();
        var cancelSent = false;
        Checkpoint? kept = null;
        var unblocked = Stopwatch.StartNew();
        while (true)
        {
            if (cancel.IsCancellationRequested && !cancelSent)
            {
                await Cancel();
                cancelSent = true;
            }

            var update = (await cluster.Persist(() => _run.Poll(check.Held.Entries))).Value ?? throw Unknown();
            var (status, entries) = update;
            foreach (var entry in entries)
            {
                check.Take(entry);
                take(entry);
            }

            if (update.Checkpoint is { } newest && newest != kept && newest.After.Entries <= check.Held.Entries)
            {
                Keep?.Invoke(newest);
                kept = newest;
            }

            watch?.Invoke(status);
            if (status.Blocked is null)
            {
                unblocked.Restart();
            }
            else if (unblocked.Elapsed.TotalSeconds > 2)
            {
                throw new ClusterException($"{status.Blocked}. The run goes on once that is mended.");
            }

            if (status.State != RunState.Running && entries.Length == 0)
            {
                check.Close(status.State == RunState.Done ? status : throw new RunEndedException(status));
                return;
            }
        }
    }

    private InputException Unknown() =>
        new(new Location(Id), "The cluster has no such run. List its runs with: ies status");
}
