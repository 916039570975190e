using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;

namespace IesActors.Tests.Commands;

/// <summary>Real processes, a real Redis, and kill -9.</summary>
[Collection("Clusters")]
public sealed class FaultTests : IDisposable
{
    private static readonly string[] FanOut = ["plan", Places.Example("three-bus"), "--scenarios", "4000"];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void AFanOutIsIdenticalOnOneWorkerOrTwoAndWhenKilledAndResumed()
    {
        Child.Ies([.. FanOut, "--workers", "1", "--out", _scratch["one"]]).Exits(0);
        Child.Ies([.. FanOut, "--workers", "2", "--out", _scratch["two"]]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["one"], _scratch["two"]);

        var journal = _scratch["cut/.ies-unfinished/journal.jsonl"];
        Child
            .Ies([.. FanOut, "--out", _scratch["cut"]])
            .WaitUntil(_ => new FileInfo(journal) is { Exists: true, Length: > 200_000 })
            .Kill();
        File.WriteAllBytes(journal, File.ReadAllBytes(journal)[..150_000]);
        Child.Ies("resume", _scratch["cut"]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["one"], _scratch["cut"]);
    }

    [Fact]
    public async Task AFanOutIsIdenticalOnTwoSilosAndWhenEitherIsKilled()
    {
        using var cluster = new RedisCluster(silos: 2);
        Child.Ies([.. FanOut, "--out", _scratch["embedded"]]).Exits(0);
        cluster.Ies([.. FanOut, "--out", _scratch["whole"]]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["whole"]);

        await KillDuring(cluster, FanOut, "coordinator", coordinator: true);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["coordinator"]);
        cluster.AddSilo();
        await KillDuring(cluster, FanOut, "worker", coordinator: false);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["worker"]);
    }

    [Fact]
    public async Task ASimulationThatLosesItsCoordinatorGoesOnFromItsCheckpointAndSaysSo()
    {
        using var cluster = new RedisCluster(silos: 2);
        string[] study = ["simulate", Places.Example("wind-trucks"), "--hosting", "spread"];
        Child.Ies([.. study, "--out", _scratch["embedded"]]).Exits(0);
        var told = await KillDuring(cluster, study, "spread", coordinator: true, after: 0.3);
        Assert.Matches(@"goes on from its checkpoint, at [1-9]\d* %", told);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["spread"]);
    }

    [Fact]
    public async Task AnOptimalSizingIsIdenticalOnAClusterThatLosesTheBlocksOfASilo()
    {
        using var cluster = new RedisCluster(silos: 2);
        string[] study = ["size", Places.Reference("cases/expansion/case.yaml")];
        Child.Ies([.. study, "--out", _scratch["embedded"]]).Exits(0);
        await KillDuring(cluster, study, "spread", coordinator: false);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["spread"]);
    }

    [Fact]
    public void OutagesAreIdenticalOnTwoSilos()
    {
        using var cluster = new RedisCluster(silos: 2);
        string[][] screens =
        [
            ["flow", Places.Reference("data/power/case118.m"), "--n-1", "--q-limits"],
            ["flow", Places.Reference("data/gas/gaslib/GasLib-40.net"), "--n-1"],
            ["flow", Places.Example("three-bus"), "--n-1", "--optimal"],
        ];
        foreach (var (i, screen) in screens.Index())
        {
            Child.Ies([.. screen, "--out", _scratch[$"alone-{i}"]]).Exits(0);
            cluster.Ies([.. screen, "--out", _scratch[$"spread-{i}"]]).Exits(0);
            ResultFiles.AssertIdentical(_scratch[$"alone-{i}"], _scratch[$"spread-{i}"]);
        }
    }

    [Fact]
    public async Task ARunWaitsForRedisAndASiloThatJoinsTakesOverFromOneThatDrains()
    {
        using var cluster = new RedisCluster(silos: 1);
        string[] study = [.. FanOut[..^1], "8000"];
        using var client = cluster.Ies([.. study, "--out", _scratch["out"]]);
        await UnderWay(cluster);
        cluster.StopRedis();
        Assert.Matches("(?s)Redis.*ies resume", client.Exits(1).Errors);

        cluster.StartRedis();
        cluster.AddSilo();
        cluster.Silos[0].Interrupt();
        cluster.Silos[0].Exits(0, isServer: true);
        Child.Ies("resume", _scratch["out"]).Exits(0);
        Child.Ies([.. study, "--out", _scratch["embedded"]]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["out"]);
    }

    private static async Task<RunStatus> UnderWay(RedisCluster cluster, double after = 0.05)
    {
        await using var connection = await Cluster.Connect(new ClusterAccess(cluster.Address));
        for (var polls = 0; polls < 3000; polls++, await Task.Delay(20))
        {
            var runs = (await connection.Persist(connection.Grains.GetGrain<IRunDirectory>(0).List)).Value;
            if (
                runs.SingleOrDefault(run => run.IsRunning) is { } run
                && await new RunClient(connection, run.Id).Status() is { State: RunState.Running } status
                && status.Progress.Done > after
            )
            {
                return status;
            }
        }

        throw new TimeoutException("No run got under way.");
    }

    // Returns what the client was told.
    private async Task<string> KillDuring(
        RedisCluster cluster,
        string[] study,
        string folder,
        bool coordinator,
        double after = 0.05
    )
    {
        var watching = UnderWay(cluster, after);
        using var client = cluster.Ies([.. study, "--out", _scratch[folder]]);
        var status = await watching;
        var victim = cluster.Silos.Single(silo =>
            silo.Output.Contains($"on {status.Silo},", StringComparison.Ordinal) == coordinator
        );
        cluster.Silos.Remove(victim);
        victim.Dispose();
        return client.Exits(0).Errors;
    }
}
