using IesActors.Grains.Hosting;

namespace IesActors.Tests.Support;

/// <summary>A Redis server and silo processes, on loopback.</summary>
internal sealed class RedisCluster : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string[] _redisOptions;
    private Child _redis;

    /// <summary>The options may use PORT for the server's port.</summary>
    public RedisCluster(int silos, string scheme = "redis://", params string[] redisOptions)
    {
        var port = SiloHosts.FreePort();
        Address = $"{scheme}127.0.0.1:{port}";
        _redisOptions =
        [
            "--bind",
            "127.0.0.1",
            "--port",
            $"{port}",
            "--dir",
            _scratch.Root,
            "--appendonly",
            "yes",
            .. redisOptions.Select(option => option == "PORT" ? $"{port}" : option),
        ];
        try
        {
            StartRedis();
            for (var i = 0; i < silos; i++)
            {
                AddSilo();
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

    public void StartRedis() =>
        (_redis = new Child(Places.Program("redis-server"), _redisOptions)).WaitUntil(redis =>
            redis.Output.Contains("Ready to accept", StringComparison.Ordinal)
        );

    public void StopRedis() => _redis.Dispose();

    public Child AddSilo(params string[] options)
    {
        Silos.Add(Child.Silo(["--cluster", Address, "--workers", "1", .. options]));
        return Silos[^1].WaitUntil(silo => silo.Output.Contains("Serving", StringComparison.Ordinal));
    }

    public Child Ies(params string[] arguments) => Child.Ies([.. arguments, "--cluster", Address]);

    public void Dispose()
    {
        Silos.ForEach(silo => silo.Dispose());
        _redis?.Dispose();
        _scratch.Dispose();
    }
}
