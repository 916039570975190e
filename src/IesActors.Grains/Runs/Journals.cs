using Microsoft.Extensions.DependencyInjection;
using Orleans.Providers;
using Orleans.Storage;

namespace IesActors.Grains.Runs;

/// <summary>Where a silo keeps the journals of runs. An entry is written once and never changed.</summary>
internal interface IJournals
{
    /// <summary>False if entries are dropped once read, so that a run cannot start again.</summary>
    bool IsDurable { get; }

    /// <summary>Fails if the place is taken, which stops a coordinator that has been replaced.</summary>
    Task Append(string run, int index, JournalEntry entry, CancellationToken cancel);

    Task<JournalEntry?> Read(string run, int index);

    /// <summary>The client has everything before this entry.</summary>
    void Release(string run, int index);

    Task Delete(string run);
}

/// <summary>Journals in the cluster's grain storage, an entry to a record.</summary>
internal sealed class StoredJournals([FromKeyedServices(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME)] IGrainStorage storage) : IJournals
{
    private const string Name = "entry";

    public bool IsDurable => true;

    public Task Append(string run, int index, JournalEntry entry, CancellationToken cancel) =>
        storage.WriteStateAsync(Name, Id(run, index), new GrainState<Stored<JournalEntry>>(Stored.Of(entry)));

    public async Task<JournalEntry?> Read(string run, int index) => (await Load(run, index)).State?.Open();

    public void Release(string run, int index)
    {
    }

    // From the end, so that a deletion that is cut short can be finished.
    public async Task Delete(string run)
    {
        var tags = new List<string?>();
        while (await Load(run, tags.Count) is { RecordExists: true } entry)
        {
            tags.Add(entry.ETag);
        }

        for (var index = tags.Count - 1; index >= 0; index--)
        {
            await storage.ClearStateAsync(Name, Id(run, index), new GrainState<Stored<JournalEntry>>(new(), tags[index]));
        }
    }

    private static GrainId Id(string run, int index) => GrainId.Create("ies.journal", $"{run}/{index}");

    private async Task<GrainState<Stored<JournalEntry>>> Load(string run, int index)
    {
        var entry = new GrainState<Stored<JournalEntry>>(new());
        await storage.ReadStateAsync(Name, Id(run, index), entry);
        return entry;
    }
}

/// <summary>The journals of an embedded silo. They hold only what the client has yet to take, and make a run wait for it.</summary>
internal sealed class PassingJournals : IJournals
{
    private const int MostUnread = 8;

    private readonly Dictionary<(string Run, int Index), JournalEntry> _unread = [];
    private readonly Lock _gate = new();
    private TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsDurable => false;

    public async Task Append(string run, int index, JournalEntry entry, CancellationToken cancel)
    {
        while (!cancel.IsCancellationRequested && Crowded(run, index) is { } released)
        {
            await released.WaitAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (_gate)
        {
            _unread.Add((run, index), entry);
        }
    }

    public Task<JournalEntry?> Read(string run, int index)
    {
        lock (_gate)
        {
            return Task.FromResult(_unread.GetValueOrDefault((run, index)));
        }
    }

    public void Release(string run, int index)
    {
        lock (_gate)
        {
            foreach (var key in _unread.Keys.Where(key => key.Run == run && key.Index < index).ToList())
            {
                _unread.Remove(key);
            }

            _released.SetResult();
            _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public Task Delete(string run)
    {
        Release(run, int.MaxValue);
        return Task.CompletedTask;
    }

    private Task? Crowded(string run, int index)
    {
        lock (_gate)
        {
            return _unread.ContainsKey((run, index - MostUnread)) ? _released.Task : null;
        }
    }
}
