using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace IesActors.Grains.Runs;

/// <summary>The coordinator of a run. The run is the cluster's: clients may come and go, and any silo may take it over.</summary>
[Alias("ies.run")]
internal interface IRunGrain : IGrainWithStringKey
{
    /// <summary>Safe to repeat. What a client saved from an earlier process is not done again.</summary>
    [Alias("submit")]
    Task Submit(Parcel<RunRequest> request, Parcel<SavedWork?> saved);

    /// <summary>Waits a moment for news. Null if there is no such run.</summary>
    [Alias("poll"), AlwaysInterleave]
    Task<Parcel<RunUpdate?>> Poll(int entriesHeld);

    [Alias("status"), AlwaysInterleave]
    Task<Parcel<RunStatus?>> Status();

    [Alias("cancel")]
    Task Cancel();

    [Alias("delete"), ResponseTimeout("00:10:00")]
    Task Delete();
}

[GrainType("ies.run")]
internal sealed class RunGrain(
    [PersistentState("run")] IPersistentState<Stored<RunStatus>> stored,
    SiloServices silo,
    ILogger<RunGrain> log
) : Grain, IRunGrain, IDisposable
{
    private const int MaxAttemptsWithoutProgress = 30;
    private const int EntriesPerPoll = 16;
    private static readonly TimeSpan PollWait = TimeSpan.FromSeconds(0.25);

    private readonly CancellationTokenSource _cancelled = new();
    private readonly CancellationTokenSource _abandoned = new();
    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RunStatus? _status;
    private Progress _progress = new(0, "");
    private Task _running = Task.CompletedTask;
    private Journal? _journal;
    private string? _restart;

    /// <summary>How many entries the attempt under way has read or written.</summary>
    private int Entries => _journal?.End.Entries ?? 0;

    private string Id => this.GetPrimaryKeyString();

    private RunStatus? Current =>
        _status is null
            ? null
            : _status with
            {
                Progress = _status.State == RunState.Done ? _progress with { Done = 1 } : _progress,
                Restart = _restart ?? _status.Restart,
                Silo = $"{silo.Placement.Local.Endpoint}",
                Blocked = _status.State == RunState.Running ? _status.Blocked ?? _journal?.Blocked : null,
            };

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _status = stored.State.Open();
        _running = _status?.State == RunState.Running ? Supervise(SavedWork.None, isRestart: true) : _running;
        return Task.CompletedTask;
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await _abandoned.CancelAsync();
        await _cancelled.CancelAsync();
    }

    public async Task Submit(Parcel<RunRequest> request, Parcel<SavedWork?> saved)
    {
        if (_status is null)
        {
            await Save(new RunStatus(Id, request.Value, DateTimeOffset.UtcNow, RunState.Running));
            _running = Supervise(saved.Value ?? SavedWork.None, isRestart: saved.Value is not null);
        }
    }

    public async Task<Parcel<RunUpdate?>> Poll(int entriesHeld)
    {
        silo.Journals.Release(Id, entriesHeld);
        var news = _news.Task;
        if (_status?.State == RunState.Running && (Entries <= entriesHeld || Current!.Blocked is not null))
        {
            await Task.WhenAny(news, Task.Delay(PollWait));
        }

        // The status is taken first, so that "ended" is never reported ahead of the last entries.
        if (Current is not { } status)
        {
            return Parcel.Of<RunUpdate?>(null);
        }

        var entries = status.Blocked is null ? await EntriesFrom(entriesHeld, status.State) : [];
        var checkpoint = silo.Journals.IsDurable ? null : await silo.Journals.Kept(Id);
        return Parcel.Of<RunUpdate?>(new(status, entries) { Checkpoint = checkpoint });
    }

    public Task<Parcel<RunStatus?>> Status() => Task.FromResult(Parcel.Of(Current));

    public Task Cancel() => _cancelled.CancelAsync();

    public async Task Delete()
    {
        await _cancelled.CancelAsync();
        await _running;
        await silo.Journals.Delete(Id, first: 0, _status?.End?.Entries ?? 0);
        await silo.Journals.Keep(Id, null);
        await stored.ClearStateAsync();
        _status = null;
        DeactivateOnIdle();
    }

    public void Dispose()
    {
        _cancelled.Dispose();
        _abandoned.Dispose();
    }

    private async Task<JournalEntry[]> EntriesFrom(int first, RunState state)
    {
        var writing = state == RunState.Running ? _journal : null;
        var end = Math.Min(first + EntriesPerPoll, state == RunState.Running ? Entries : int.MaxValue);
        var entries = new List<JournalEntry>();
        for (var index = first; index < end; index++)
        {
            if (await silo.Journals.Read(Id, index) is not { } entry)
            {
                writing?.NoteHole();
                await Task.Delay(writing is null ? TimeSpan.Zero : PollWait);
                break;
            }

            entries.Add(entry);
        }

        return [.. entries];
    }

    private async Task Supervise(SavedWork saved, bool isRestart)
    {
        // A run under way must not be collected as idle, and an embedded one has nowhere to come back from.
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        var (cancelled, abandoned, retries) = (_cancelled.Token, _abandoned.Token, 0);
        for (
            var (fruitless, reached) = (0, -1);
            !abandoned.IsCancellationRequested;
            (fruitless, reached) = (Entries > reached ? 0 : fruitless + 1, Entries)
        )
        {
            _journal = new Journal(silo.Journals, Id, Announce);
            var job = new Job(silo, _status!.Request, _journal, Note)
            {
                Cancelled = cancelled,
                Abandoned = abandoned,
                Restarted = isRestart || retries > 0 ? NoteRestart : null,
            };
            using var span = (
                _status.Request.TraceParent is { } parent ? Telemetry.Start("run", parent) : Telemetry.Start("run")
            )
                ?.SetTag("ies.run", Id)
                .SetTag("ies.study", $"{_status.Request.Kind}")
                .SetTag("ies.case_hash", _status.Request.CaseHash)
                .SetTag("ies.retries", retries++);
            log.RunStarted(Id, _status.Request.Kind);
            try
            {
                var (state, message) = await Attempt(
                    job,
                    saved,
                    mayRetry: silo.Journals.IsDurable && fruitless < MaxAttemptsWithoutProgress
                );
                abandoned.ThrowIfCancellationRequested();
                log.RunEnded(Id, state);

                // The span ends first, since the client may exit as soon as it hears.
                span?.SetStatus(state == RunState.Done ? ActivityStatusCode.Ok : ActivityStatusCode.Error, $"{state}")
                    .Stop();
                await Save(
                    _status with
                    {
                        State = state,
                        Message = message,
                        Blocked = null,
                        End = _journal.End,
                        Restart = _restart,
                    }
                );
                Announce();
                DelayDeactivation(silo.Journals.IsDurable ? TimeSpan.Zero : Timeout.InfiniteTimeSpan);

                // If Redis fails just now, the checkpoint goes when the run is deleted.
                silo.Journals.Keep(Id, null).Ignore();
                return;
            }
            catch (Exception error) when (Faults.IsPassing(error) || abandoned.IsCancellationRequested)
            {
                log.RunRestarted(Id, error.GetType().Name);

                // Storage may be gone for long, and costs no attempts.
                fruitless = Faults.IsOfStorage(error) ? 0 : fruitless;
                _status = _status with { Blocked = Faults.IsOfStorage(error) ? Faults.OfStorage(error) : null };
                await Task.Delay(TimeSpan.FromSeconds(0.5), CancellationToken.None);
            }
        }
    }

    private async Task<(RunState State, string Message)> Attempt(Job job, SavedWork saved, bool mayRetry)
    {
        try
        {
            // A full Redis still answers reads, so only a write shows that it is mended.
            if (_status!.Blocked is not null)
            {
                await Save(_status with { Blocked = null });
            }

            await Task.Run(() => job.Run(saved));
            return (RunState.Done, "");
        }
        catch (Exception error) when (!(mayRetry && Faults.IsPassing(error)))
        {
            return Faults.Describe(error);
        }
    }

    private void Note(Progress progress)
    {
        _progress = progress;
        SiloMetrics.RunProgress.Record(
            Math.Clamp(progress.Done, 0, 1),
            new KeyValuePair<string, object?>("ies.run", Id)
        );
    }

    private void NoteRestart(string from) => _restart = $"The run was interrupted, and {from}.";

    private void Announce() =>
        Interlocked.Exchange(ref _news, new(TaskCreationOptions.RunContinuationsAsynchronously)).TrySetResult();

    // An embedded run ends with its process, so it skips the storage.
    private async Task Save(RunStatus status)
    {
        if (silo.Journals.IsDurable)
        {
            await stored.ReadStateAsync();
            stored.State = Stored.Of(status);
            await stored.WriteStateAsync();
            await GrainFactory
                .GetGrain<IRunDirectory>(0)
                .Note(Id, status.Request.CaseHash, status.State == RunState.Running);
        }

        _status = status;
    }
}
