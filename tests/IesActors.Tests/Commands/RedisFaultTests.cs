using StackExchange.Redis;

namespace IesActors.Tests.Commands;

/// <summary>A real Redis that evicts, fills up and forgets. One cluster meets these in turn, since each takes seconds to start.</summary>
[Collection("Clusters")]
public sealed class RedisFaultTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly RedisCluster _cluster = new(silos: 1);

    public void Dispose()
    {
        _cluster.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void NothingThatRedisLosesOrRefusesGoesUnsaid()
    {
        using var redis = ConnectionMultiplexer.Connect($"{new Uri(_cluster.Address).Authority},allowAdmin=true");
        var server = redis.GetServers()[0];
        ALargeCaseTravelsInPiecesThatLeaveWithItsRun(server);
        AnEvictedEntryIsReported(server, redis.GetDatabase());
        AFullRedisIsReportedAndTheRunGoesOnOnceThereIsRoom(server);
        AClientThatIsShutDownLeavesItsRunGoing();

        // An older list of silos is all that is left of a power cut.
        redis.GetDatabase().HashSet(server.Keys(pattern: "*members*").Single(), "Version", "1");
        Assert.Contains("lost its list of silos", _cluster.Silos[0].Exits(1, isServer: true).Errors);
        _cluster.Restore(silos: 1);

        server.FlushAllDatabases();
        Assert.Contains("lost its list of silos", _cluster.Silos[0].Exits(1, isServer: true).Errors);
    }

    private void ALargeCaseTravelsInPiecesThatLeaveWithItsRun(IServer server)
    {
        var filler = new string('x', 300_000);
        _scratch.Write("demand.csv", "demand,note\n" + string.Concat(Enumerable.Repeat($"3,{filler}\n", 24)));
        var path = _scratch.Write(
            "case.yaml",
            Cases.Yaml(
                24,
                "homes: {type: load, bus: b, demand: {file: demand.csv, column: demand, unit: MW}}\ngrid: {type: grid, bus: b, price: 120 $/MWh}"
            )
        );
        var run = _cluster.Ies("simulate", path, "--detach").Exits(0).Output.Trim();
        _cluster.Ies("attach", run, "--out", _scratch["large"]).Exits(0);
        Assert.Equal(3 * 120 * 24, ResultFiles.Figure(_scratch["large"], "total_cost"), 1e-6);
        Assert.Equal(3, server.Keys(pattern: "*case-piece*").Count());

        _cluster.Ies("delete", run).Exits(0);
        Assert.Empty(server.Keys(pattern: "*ies.case*"));
    }

    private void AnEvictedEntryIsReported(IServer server, IDatabase database)
    {
        string[] study = ["simulate", Places.Example("two-towns"), "--set", "time.steps=48"];
        _cluster.Ies([.. study, "--out", _scratch["whole"]]).Exits(0);
        var entries = server.Keys(pattern: "*ies.journal*").OrderBy(key => $"{key}", StringComparer.Ordinal).ToList();
        var run = $"{entries[0]}".Split('/')[^3];
        foreach (var lost in new[] { entries[^1], entries[0] })
        {
            database.KeyDelete(lost);
            Assert.Contains(
                "Redis has lost part",
                _cluster.Ies("attach", run, "--out", _scratch["holed"]).Exits(1).Errors
            );
            Assert.False(File.Exists(_scratch["holed/run.json"]));
        }
    }

    private void AClientThatIsShutDownLeavesItsRunGoing()
    {
        using var client = _cluster.Ies(
            "plan",
            Places.Example("three-bus"),
            "--scenarios",
            "10000000",
            "--out",
            _scratch["left"]
        );
        client.WaitUntil(_ => client.Errors.Contains('%', StringComparison.Ordinal)).Interrupt();
        Assert.Contains("ies resume", client.Exits(130).Errors);
        Assert.Matches("running.*plan", _cluster.Ies("status").Exits(0).Output);
    }

    private void AFullRedisIsReportedAndTheRunGoesOnOnceThereIsRoom(IServer server)
    {
        string[] study = ["simulate", Places.Example("wind-trucks"), "--hosting", "packed"];
        var used = long.Parse(server.Info("memory")[0].Single(entry => entry.Key == "used_memory").Value);
        server.ConfigSet("maxmemory", used + 1_000_000);
        Assert.Contains("Raise its maxmemory", _cluster.Ies([.. study, "--out", _scratch["full"]]).Exits(1).Errors);

        server.ConfigSet("maxmemory", 0);
        Child.Ies("resume", _scratch["full"]).Exits(0);
        Child.Ies([.. study, "--out", _scratch["embedded"]]).Exits(0);
        ResultFiles.AssertIdentical(_scratch["embedded"], _scratch["full"]);
    }
}
