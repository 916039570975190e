using System.IO.Compression;
using StackExchange.Redis;

namespace IesActors.Tests.Commands;

/// <summary>
/// The archive holds what release 0.1.0 left in Redis for one synthetic case, and the files that its own client wrote of the
/// finished runs: a simulation, a plan, a sizing and a fan-out. A second fan-out and a second simulation were under way.
/// </summary>
[Collection("Clusters")]
public sealed class ReleasedStateTests : IDisposable
{
    private const string UnfinishedFanOut = "5f2560f9df";
    private const string UnfinishedSimulation = "5c89f5d5c7";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void FinishedRunsGiveTheirOwnFilesAndUnfinishedOnesGiveTodays()
    {
        ZipFile.ExtractToDirectory(
            Path.Combine(Places.Repository, "tests/IesActors.Tests/Commands/release-0.1.0.zip"),
            _scratch.Root
        );
        using var cluster = new RedisCluster(silos: 0);
        Restore(cluster);
        cluster.AddSilo();

        var finished = Directory.GetDirectories(_scratch["results"]);
        Assert.Equal(4, finished.Length);
        foreach (var expected in finished)
        {
            var run = Path.GetFileName(expected);
            cluster.Ies("attach", run, "--out", _scratch[run]).Exits(0);
            AssertHoldsTablesOf(expected, _scratch[run]);
        }

        foreach (
            var (run, option, value) in new[]
            {
                (UnfinishedFanOut, "--scenarios", "1500"),
                (UnfinishedSimulation, "--set", "time.steps=4000"),
            }
        )
        {
            Child.Ies("simulate", _scratch["case.yaml"], option, value, "--out", _scratch[$"{run}-today"]).Exits(0);
            cluster.Ies("attach", run, "--out", _scratch[run]).Exits(0);
            AssertHoldsTablesOf(_scratch[$"{run}-today"], _scratch[run]);
        }
    }

    private static void AssertHoldsTablesOf(string expected, string actual) =>
        Assert.All(Directory.GetFiles(expected, "*.csv").Append(Path.Combine(expected, "summary.json")), file =>
            Assert.Equal(File.ReadAllText(file), File.ReadAllText(Path.Combine(actual, Path.GetFileName(file))))
        );

    // Each file is one field of a hash, and its folder is the key.
    private void Restore(RedisCluster cluster)
    {
        using var redis = ConnectionMultiplexer.Connect(new Uri(cluster.Address).Authority);
        foreach (var file in Directory.GetFiles(_scratch["redis"], "*", SearchOption.AllDirectories))
        {
            var key = Path.GetRelativePath(_scratch["redis"], Path.GetDirectoryName(file)).Replace('\\', '/');
            redis.GetDatabase().HashSet(key, Path.GetFileName(file), File.ReadAllBytes(file));
        }
    }
}
