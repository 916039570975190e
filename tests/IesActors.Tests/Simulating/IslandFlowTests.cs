using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Library.Runs;
using IesActors.Studies.Simulating;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Tests.Simulating;

/// <summary>Two copies of case2869pegase, which are large enough to be solved apart.</summary>
public sealed class IslandFlowTests : IDisposable
{
    private const int Steps = 3;

    private readonly Scratch _scratch = new();
    private readonly string _path;

    public IslandFlowTests() =>
        _path = TiledNetwork.Write(Places.Reference("data/power/case2869pegase.m"), copies: 1, Steps, _scratch.Root);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task EachIslandHasItsPublishedVoltagesOnAnyWorkers()
    {
        await using var one = await Cluster.Embed(workers: 1);
        await using var two = await Cluster.Embed(workers: 2, silos: 2);
        var request = new RunRequest(RunKind.Simulate, "") { Hosting = ActorHosting.Packed };
        Assert.Contains(" 0 flows on solver grains", await Hosted.Run(one, _path, request, _scratch["one"]));
        await Hosted.Run(two, _path, request, _scratch["two"]);
        ResultFiles.AssertIdentical(_scratch["one"], _scratch["two"]);

        var published = ResultFiles.Rows(Places.Reference("data/power/case2869pegase.ac.bus.csv"));
        var first = ResultFiles.Rows(_scratch["two/buses.csv"]).Take(2 * published.Count).ToList();
        Near.Equal(
            [.. published.Concat(published).Select(bus => bus.Number("vm_pu"))],
            [.. first.Select(bus => bus.Number("vm_pu"))],
            1e-8
        );
    }

    // Whether a grain answers in time depends on the machine, so here every task goes to one, and is waited for.
    [Fact]
    public async Task AGrainGivesTheBitsOfTheCoordinator()
    {
        await using var cluster = await Cluster.Embed();
        var shared = new SharedCase(CaseSource.Open(_path));
        var key = new CaseKey(RunChecks.Complete(shared, new(RunKind.Simulate, "")).CaseHash);
        await cluster.Publish(shared, key.Hash);
        var system = shared.Load(Study.Simulate);
        var host = new NewGrainEachTime(cluster.Grains, key);
        using var simulation = new Simulation(
            system,
            new PackedActors(system),
            new() { Islands = host, OffThread = Task.Run }
        );
        var frames = new List<double>();
        while (!simulation.Finished)
        {
            frames.AddRange((await simulation.Advance()).Frames);
        }

        Assert.InRange(host.Calls, 2 * Steps, int.MaxValue);
        Assert.True(new Simulated(system).Frames.SequenceEqual(frames));
        Assert.Equal(Steps - 1, StudyAttempt.AssertGoesOnAlike(system, tries: 1).Count);
    }

    private sealed class NewGrainEachTime(IGrainFactory grains, CaseKey key) : IIslandHost
    {
        public int Calls { get; private set; }

        public void Solve(int step, IslandGroup[] groups)
        {
            foreach (var (i, group) in groups.Index())
            {
                Calls++;
                var grain = grains.GetGrain<IIslandGrain>($"{Calls}");
                grain
                    .Solve(key, step, i, new(group.Message.ToArray()))
                    .GetAwaiter()
                    .GetResult()
                    .Solution.CopyTo(group.Message);
            }
        }
    }
}
