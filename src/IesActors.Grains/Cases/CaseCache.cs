using IesActors.Input.Binding;

namespace IesActors.Grains.Cases;

/// <summary>A case in the cluster: the hash of its bundle, and a variant or nothing, and perhaps one scenario of it.</summary>
[GenerateSerializer, Immutable, Alias("ies.case-key")]
internal sealed record CaseKey(string Hash, string Variant = "", long Seed = 0, int? Scenario = null);

/// <summary>The cases a silo has used lately, by hash, shared by all its grains.</summary>
internal sealed class CaseCache(IGrainFactory grains, CodePermit permit)
{
    private const int Kept = 16;

    private readonly OrderedDictionary<string, Task<SharedCase>> _cases = [];
    private readonly Lock _gate = new();

    public void Add(string hash, SharedCase shared) => _ = Remember(hash, () => Task.FromResult(shared));

    public async Task<SharedCase> Get(CaseKey key)
    {
        var shared = await Remember(key.Hash, () =>
            Task.Run(async () => new SharedCase(await CaseTransfer.Fetch(grains, key.Hash), permit))
        );
        return shared.Variant(key.Variant);
    }

    /// <summary>Reading happens off the grain's own scheduler.</summary>
    public Task<Case> Load(CaseKey key, Study study) =>
        Task.Run(async () => (await Get(key)).Load(study, key.Seed, key.Scenario));

    private Task<SharedCase> Remember(string hash, Func<Task<SharedCase>> fetch)
    {
        lock (_gate)
        {
            var entry = _cases.Remove(hash, out var known) && !known.IsFaulted ? known : fetch();
            _cases.Add(hash, entry);
            if (_cases.Count > Kept)
            {
                _cases.RemoveAt(0);
            }

            return entry;
        }
    }
}
