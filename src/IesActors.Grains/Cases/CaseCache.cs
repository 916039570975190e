using System.Collections.Concurrent;

namespace IesActors.Grains.Cases;

/// <summary>A case on a silo, read at most once for each study.</summary>
internal sealed class SharedCase(CaseSource source)
{
    private readonly ConcurrentDictionary<Study, Lazy<Case>> _loaded = new();

    public CaseSource Source { get; } = source;

    public Case Load(Study study) => _loaded.GetOrAdd(study, _ => new(() =>
    {
        var system = Source.Load(study);
        Source.SeriesFiles.ForgetTables();
        return system;
    })).Value;
}

/// <summary>The cases a silo has used lately, by hash, shared by all its grains.</summary>
internal sealed class CaseCache(IGrainFactory grains)
{
    private const int Kept = 16;

    private readonly OrderedDictionary<string, Task<SharedCase>> _cases = [];
    private readonly Lock _gate = new();

    public void Add(string hash, SharedCase shared) => _ = Remember(hash, () => Task.FromResult(shared));

    public Task<SharedCase> Get(string hash) =>
        Remember(hash, () => Task.Run(async () => new SharedCase(new CaseSource((await grains.GetGrain<ICaseGrain>(hash).Get()).Value))));

    /// <summary>Reading happens off the grain's own scheduler.</summary>
    public async Task<Case> Load(string hash, Study study)
    {
        var shared = await Get(hash);
        return await Task.Run(() => shared.Load(study));
    }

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
