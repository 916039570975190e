using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Studies.Planning;
using IesActors.Tests.Planning;
using IesActors.Tests.Simulating;

namespace IesActors.Tests.Grains;

public sealed class HostingTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task GrainsOnOneSiloOrTwoOrPackedGiveIdenticalFiles()
    {
        await using var cluster = await Cluster.Embed(silos: 2);
        File.Copy(Places.Example("island").Replace("case.yaml", "synthetic.csv"), _scratch["synthetic.csv"]);
        string[] cases =
        [
            Places.Example("two-towns"),
            _scratch.Write(
                "island.yaml",
                File.ReadAllText(Places.Example("island")).Replace("optimal", "optimal, window: 6 h, commit: 3 h")
            ),
            _scratch.Write("random.yaml", RandomSystems.Yaml(new Random(5), new Random(5))),
        ];
        foreach (var (i, path) in cases.Index())
        {
            var actors = CaseSource.Open(path).Load(Study.Simulate).Roster.Slots.Length;
            Task<string> Simulate(ActorHosting hosting) =>
                Hosted.Run(cluster, path, new(RunKind.Simulate, "") { Hosting = hosting }, _scratch[$"{i}{hosting}"]);
            Assert.EndsWith("packed", await Simulate(ActorHosting.Packed));
            Assert.EndsWith($" {actors} grains on 1 silo(s)", await Simulate(ActorHosting.Grains));
            Assert.EndsWith($" {actors} grains on 2 silo(s)", await Simulate(ActorHosting.Spread));
            ResultFiles.AssertIdentical(_scratch[$"{i}Packed"], _scratch[$"{i}Grains"]);
            ResultFiles.AssertIdentical(_scratch[$"{i}Packed"], _scratch[$"{i}Spread"]);
        }
    }

    [Fact]
    public async Task ThousandsOfPassiveAssetsShareGrains()
    {
        await using var cluster = await Cluster.Embed();
        var loads = string.Join(
            '\n',
            Enumerable.Range(1, 2000).Select(i => $"l{i}: {{type: load, bus: b, demand: {i} kW}}")
        );
        var path = _scratch.Write("case.yaml", Cases.Yaml(2, $"grid: {{type: grid, bus: b}}\n{loads}"));
        Assert.Contains(" 5 grains", await Hosted.Run(cluster, path, new(RunKind.Simulate, ""), _scratch["out"]));
        Near.Equal(
            [2 * 2001, 2 * 1.234],
            [
                ResultFiles.Figure(_scratch["out"], "assets.grid.imported_mwh"),
                ResultFiles.Figure(_scratch["out"], "assets.l1234.demand_mwh"),
            ]
        );
    }

    [Fact]
    public async Task APlanIsTheSameOnOneWorkerAndOnTwoSilos()
    {
        await using var one = await Cluster.Embed(workers: 1);
        await using var two = await Cluster.Embed(workers: 2, silos: 2);
        string[] cases =
        [
            Places.Example("three-bus"),
            _scratch.Write("random.yaml", new RandomPlan(new Random(4), pressures: true).Yaml()),
        ];
        foreach (var (i, path) in cases.Index())
        {
            var request = new RunRequest(RunKind.Plan, "") { Plan = new() { Gap = 1e-7 } };
            await Hosted.Run(one, path, request, _scratch[$"{i}one"]);
            await Hosted.Run(two, path, request, _scratch[$"{i}two"]);
            ResultFiles.AssertIdentical(_scratch[$"{i}one"], _scratch[$"{i}two"]);
        }

        var sddp = new RunRequest(RunKind.Plan, "")
        {
            Plan = new()
            {
                Method = PlanMethod.Sddp,
                Sddp = new() { MostIterations = 40, Scenarios = 50 },
            },
        };
        await Hosted.Run(one, cases[0], sddp, _scratch["sddp one"]);
        await Hosted.Run(two, cases[0], sddp, _scratch["sddp two"]);
        ResultFiles.AssertIdentical(_scratch["sddp one"], _scratch["sddp two"]);
    }

    // An embedded run cannot start again, so it would fail if a stage left.
    [Fact]
    public async Task IdleStagesStayWhileTheirPlanRuns()
    {
        await using var cluster = await Cluster.Embed();
        var request = new RunRequest(RunKind.Plan, "")
        {
            Plan = new()
            {
                Method = PlanMethod.Sddp,
                Sddp = new() { MostIterations = 40, Scenarios = 50 },
            },
        };
        var plan = Hosted.Run(cluster, Places.Example("three-bus"), request, _scratch["out"]);
        while (!plan.IsCompleted)
        {
            await cluster
                .Grains.GetGrain<IManagementGrain>(0)
                .ForceActivationCollection(TimeSpan.Zero, TestContext.Current.CancellationToken);
            await Task.Delay(5, TestContext.Current.CancellationToken);
        }

        await plan;
        Assert.True(ResultFiles.Figure(_scratch["out"], "lower_bound") > 0);
    }

    [Fact]
    public async Task SeveralStagesAreAskedToSolveAtOnce()
    {
        var system = CaseSource.Open(Places.Example("three-bus")).Load(Study.Plan);
        using var stages = new CountingStages(new LocalStages(system, CancellationToken.None));
        await new Planner(system, new(), stages, Task.Run, new()).Run();
        Assert.InRange(stages.MostAtOnce, 4, 24);
    }

    /// <summary>Answers only after the coordinator has had the chance to ask others.</summary>
    private sealed class CountingStages(LocalStages stages) : IStageHost, IDisposable
    {
        private int _open;

        public int MostAtOnce { get; private set; }

        public Task Start(int stage) => stages.Start(stage);

        public Task<StageFacts> Facts(int stage) => stages.Facts(stage);

        public async Task<TrialResult> Solve(int stage, StageOrder order)
        {
            MostAtOnce = Math.Max(MostAtOnce, Interlocked.Increment(ref _open));
            await Task.Delay(1);
            var result = await stages.Solve(stage, order);
            Interlocked.Decrement(ref _open);
            return result;
        }

        public Task<WarmStart> WarmStartOf(int stage) => stages.WarmStartOf(stage);

        public Task Reopen(int stage, ReopenOrder order) => stages.Reopen(stage, order);

        public Task<BlockResult[]> PriceBlocks(int stage, BlockOrder order) => stages.PriceBlocks(stage, order);

        public void Dispose() => stages.Dispose();
    }
}
