using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Simulating;
using IesActors.Tests.Simulating;

namespace IesActors.Tests.Grains;

public class HostingTests
{
    [Fact]
    public async Task GrainsOnOneSiloOrTwoOrPackedGiveIdenticalFiles()
    {
        using var scratch = new Scratch();
        await using var cluster = await Cluster.Embed(silos: 2);
        string[] cases = [Places.Example("two-towns"), scratch.Write("random.yaml", RandomSystems.Yaml(new Random(5), new Random(5)))];
        foreach (var (i, path) in cases.Index())
        {
            var shared = new SharedCase(CaseSource.Open(path));
            var actors = shared.Load(Study.Simulate).Roster.Slots.Length;
            Assert.Equal(new ActorPlacement(0, 1), await Run(cluster, shared, ActorHosting.Packed, scratch[$"{i}-packed"]));
            Assert.Equal(new ActorPlacement(actors, 1), await Run(cluster, shared, ActorHosting.Grains, scratch[$"{i}-one"]));
            Assert.Equal(new ActorPlacement(actors, 2), await Run(cluster, shared, ActorHosting.Spread, scratch[$"{i}-two"]));
            ResultFiles.AssertIdentical(scratch[$"{i}-packed"], scratch[$"{i}-one"]);
            ResultFiles.AssertIdentical(scratch[$"{i}-packed"], scratch[$"{i}-two"]);
        }
    }

    [Fact]
    public async Task ThousandsOfPassiveAssetsShareGrains()
    {
        using var scratch = new Scratch();
        await using var cluster = await Cluster.Embed();
        var loads = string.Join('\n', Enumerable.Range(1, 2000).Select(i => $"l{i}: {{type: load, bus: b, demand: {i} kW}}"));
        var shared = new SharedCase(CaseSource.Open(scratch.Write("case.yaml", Cases.Yaml(2, $"grid: {{type: grid, bus: b}}\n{loads}"))));
        Assert.Equal(5, (await Run(cluster, shared, ActorHosting.Grains, scratch["out"])).Grains);
        Near.Equal([2 * 2001, 2 * 1.234], [ResultFiles.Figure(scratch["out"], "assets.grid.imported_mwh"), ResultFiles.Figure(scratch["out"], "assets.l1234.demand_mwh")]);
    }

    private static async Task<ActorPlacement> Run(Cluster cluster, SharedCase shared, ActorHosting hosting, string path)
    {
        using var folder = new RunFolder(path, overwrite: false);
        var (summary, placement) = await SimulationRun.Run(cluster, shared, hosting, folder, null, TestContext.Current.CancellationToken);
        folder.Finish(summary, new RunRecord("", "simulate", "", "", []));
        return placement;
    }
}
