using IesActors.Grains.Hosting;

namespace IesActors.Tests.Commands;

public class ClusterTests
{
    [Fact]
    public void TwoSiloProcessesGiveTheFilesOfAnEmbeddedRun()
    {
        using var scratch = new Scratch();
        using var cluster = new RedisCluster(silos: 2);
        string[] study = ["simulate", Places.Example("two-towns"), "--set", "time.steps=96"];
        Child.Ies([.. study, "--out", scratch["embedded"]]).Exits(0);
        Child.Ies([.. study, "--out", scratch["cluster"], "--cluster", cluster.Address, "--hosting", "spread"]).Exits(0);
        ResultFiles.AssertIdentical(scratch["embedded"], scratch["cluster"]);

        var diverged = Child.Ies([.. study, "--out", scratch["none"], "--cluster", cluster.Address, "--set", "assets.north_town.demand=900 MW"]).Exits(3);
        Assert.Contains("diverged", diverged.Errors);
    }

    [Fact]
    public void AClusterWithoutSilosSaysHowToStartOne()
    {
        using var scratch = new Scratch();
        using var cluster = new RedisCluster(silos: 0);
        Assert.Contains("ies-silo --cluster", Child.Ies("simulate", Places.Example("two-towns"), "--out", scratch["out"], "--cluster", cluster.Address).Exits(1).Errors);
    }

    [Fact]
    public void AMissingRedisIsNamed() => Assert.Contains("No Redis server", Child.Silo("--cluster", $"redis://127.0.0.1:{SiloHosts.FreePort()}").Exits(1).Errors);
}
