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

    /// <summary>Cuts the end off a stopped Redis's append-only file, as a power cut may.</summary>
    public void ForgetLastWrites(int bytes)
    {
        var newest = Directory
            .GetFiles(_scratch.Root, "*.incr.aof", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc);
        using var file = File.OpenWrite(newest);
        file.SetLength(Math.Max(0, file.Length - bytes));
    }

    /// <summary>Starts silos in the place of those that have ended.</summary>
    public void Restore(int silos)
    {
        Silos.RemoveAll(silo => silo.HasExited);
        while (Silos.Count < silos)
        {
            AddSilo();
        }
    }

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
