using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Library.Runs;
using IesActors.Studies.Simulating;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Tests.Simulating;

/// <summary>Copies of case2869pegase, which are large enough to be solved apart.</summary>
public sealed class IslandFlowTests : IDisposable
{
    private const int Steps = 3;

    private readonly Scratch _scratch = new();
    private readonly string _path;

    public IslandFlowTests() => _path = TiledNetwork.Write(Pegase, copies: 1, Steps, _scratch.Root);

    private static string Pegase => Places.Reference("data/power/case2869pegase.m");

    public void Dispose() => _scratch.Dispose();

    // A fourth group is the first that a silo of one worker gives to another.
    [Theory]
    [InlineData(2, 2)]
    [InlineData(4, 1)]
    public async Task EachIslandHasItsPublishedVoltagesOnAnyWorkers(int islands, int workers)
    {
        TiledNetwork.Write(Pegase, copies: 1, Steps, _scratch.Root, islands);
        await using var one = await Cluster.Embed(workers: 1);
        await using var two = await Cluster.Embed(workers: workers, silos: 2);
        var request = new RunRequest(RunKind.Simulate, "") { Hosting = ActorHosting.Packed };
        Assert.Contains(" 0 flows on solver grains", await Hosted.Run(one, _path, request, _scratch["one"]));
        await Hosted.Run(two, _path, request, _scratch["two"]);
        ResultFiles.AssertIdentical(_scratch["one"], _scratch["two"]);

        var published = ResultFiles.Rows(Places.Reference("data/power/case2869pegase.ac.bus.csv"));
        var first = ResultFiles.Rows(_scratch["two/buses.csv"]).Take(islands * published.Count).ToList();
        Near.Equal(
            [.. Enumerable.Repeat(published, islands).SelectMany(buses => buses).Select(bus => bus.Number("vm_pu"))],
            [.. first.Select(bus => bus.Number("vm_pu"))],
            1e-8
        );
    }

    [Fact]
    public async Task APowerFlowBesideALargeGasFlowHasItsPublishedVoltagesOnAnyWorkers()
    {
        var path = TiledNetwork.Write(Pegase, copies: 1, Steps, _scratch.Root, islands: 1);
        TiledNetwork.AddGas(path, Places.Reference("cases/gas-flow/schutterwald.yaml"), "n1053", Steps);
        var system = CaseSource.Open(path).Load(Study.Simulate);
        var host = new NotedTasks();
        using var simulation = new Simulation(
            system,
            new PackedActors(system),
            new() { Islands = host, OffThread = Task.Run }
        );
        await simulation.Advance(maxSteps: 1);
        var published = ResultFiles.Rows(Places.Reference("data/power/case2869pegase.ac.bus.csv"));
        Near.Equal([.. published.Select(bus => bus.Number("vm_pu"))], simulation.Settled.PowerFlow.Voltage, 1e-8);
        Assert.NotEmpty(host.WereSentAhead);
        Assert.All(host.WereSentAhead, Assert.True);

        await using var one = await Cluster.Embed(workers: 1);
        await using var two = await Cluster.Embed(workers: 2);
        var request = new RunRequest(RunKind.Simulate, "") { Hosting = ActorHosting.Packed };
        await Hosted.Run(one, path, request, _scratch["one"]);
        await Hosted.Run(two, path, request, _scratch["two"]);
        ResultFiles.AssertIdentical(_scratch["one"], _scratch["two"]);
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

    private sealed class NotedTasks : IIslandHost
    {
        private double[] _ahead = [];

        public List<bool> WereSentAhead { get; } = [];

        public void SendAhead(int step, IslandGroup[] groups) => _ahead = groups.Single().Message.ToArray();

        public void Solve(int step, IslandGroup[] groups)
        {
            WereSentAhead.Add(groups.Single().Message.SequenceEqual(_ahead));
            groups[0].Solve();
        }
    }

    private sealed class NewGrainEachTime(IGrainFactory grains, CaseKey key) : IIslandHost
    {
        public int Calls { get; private set; }

        public void SendAhead(int step, IslandGroup[] groups) { }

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
