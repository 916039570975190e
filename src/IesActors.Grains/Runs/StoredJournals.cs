using Microsoft.Extensions.DependencyInjection;
using Orleans.Providers;
using Orleans.Storage;

namespace IesActors.Grains.Runs;

/// <summary>Journals in the cluster's grain storage, an entry to a record.</summary>
internal sealed class StoredJournals(
    [FromKeyedServices(ProviderConstants.DEFAULT_STORAGE_PROVIDER_NAME)] IGrainStorage storage
) : IJournals
{
    private const string Name = "entry";

    public bool IsDurable => true;

    public Task Append(string run, int index, JournalEntry entry, CancellationToken cancel) =>
        storage.WriteStateAsync(Name, Id(run, index), new GrainState<Stored<JournalEntry>>(Stored.Of(entry)));

    public async Task<JournalEntry?> Read(string run, int index) => (await Load(run, index)).State?.Open();

    public void Release(string run, int index) { }

    // From the end, so that a deletion that is cut short can be finished.
    public async Task Delete(string run, int first, int end)
    {
        var found = new Stack<(int Index, string? Tag)>();
        for (var index = first; await Load(run, index) is var entry && (entry.RecordExists || index < end); index++)
        {
            if (entry.RecordExists)
            {
                found.Push((index, entry.ETag));
            }
        }

        foreach (var (index, tag) in found)
        {
            await storage.ClearStateAsync(Name, Id(run, index), new GrainState<Stored<JournalEntry>>(new(), tag));
        }
    }

    public async Task Keep(string run, Checkpoint? checkpoint)
    {
        var record = await Load<Checkpoint>(CheckpointId(run));
        if (checkpoint is not null)
        {
            record.State = Stored.Of(checkpoint);
            await storage.WriteStateAsync(Name, CheckpointId(run), record);
        }
        else if (record.RecordExists)
        {
            await storage.ClearStateAsync(Name, CheckpointId(run), record);
        }
    }

    public async Task<Checkpoint?> Kept(string run) => (await Load<Checkpoint>(CheckpointId(run))).State?.Open();

    private static GrainId CheckpointId(string run) => GrainId.Create("ies.checkpoint", run);

    private static GrainId Id(string run, int index) => GrainId.Create("ies.journal", $"{run}/{index}");

    private Task<GrainState<Stored<JournalEntry>>> Load(string run, int index) => Load<JournalEntry>(Id(run, index));

    private async Task<GrainState<Stored<T>>> Load<T>(GrainId id)
        where T : class
    {
        var record = new GrainState<Stored<T>>(new());
        await storage.ReadStateAsync(Name, id, record);
        return record;
    }
}
