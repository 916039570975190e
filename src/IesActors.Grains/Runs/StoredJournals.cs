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

    private static GrainId Id(string run, int index) => GrainId.Create("ies.journal", $"{run}/{index}");

    private async Task<GrainState<Stored<JournalEntry>>> Load(string run, int index)
    {
        var entry = new GrainState<Stored<JournalEntry>>(new());
        await storage.ReadStateAsync(Name, Id(run, index), entry);
        return entry;
    }
}
