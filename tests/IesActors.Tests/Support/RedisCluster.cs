using IesActors.Grains.Hosting;

namespace IesActors.Tests.Support;

/// <summary>A Redis server and silo processes, on loopback.</summary>
internal sealed class RedisCluster : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Child _redis;

    public RedisCluster(int silos)
    {
        var port = SiloHosts.FreePort();
        Address = $"redis://127.0.0.1:{port}";
        _redis = new Child(Places.Program("redis-server"), ["--bind", "127.0.0.1", "--port", $"{port}", "--dir", _scratch.Root, "--save", ""]);
        try
        {
            _redis.WaitUntil(redis => redis.Output.Contains("Ready to accept", StringComparison.Ordinal));
            for (var i = 0; i < silos; i++)
            {
                Silos.Add(Child.Silo("--cluster", Address));
                Silos[^1].WaitUntil(silo => silo.Output.Contains("Serving", StringComparison.Ordinal));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Address { get; }

    public List<Child> Silos { get; } = [];

    public void Dispose()
    {
        Silos.ForEach(silo => silo.Dispose());
        _redis.Dispose();
        _scratch.Dispose();
    }
}
