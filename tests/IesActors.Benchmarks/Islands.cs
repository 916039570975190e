using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Model.Cases;
using IesActors.Networks.Power;
using IesActors.Studies.Simulating;
using IesActors.Studies.Simulating.Islands;
using IesActors.Tests.Support;

namespace IesActors.Benchmarks;

/// <summary>What the flows of one step cost on the coordinator, on a grain of its silo, and on a grain of another.</summary>
internal static class Islands
{
    private static readonly int[] Copies = [1, 2, 4, 12];

    public static Task Measure() =>
        FanOuts.WithRedis(
            async (address, _) =>
            {
                using var silo = await FanOuts.Silo(address);
                await using var remote = await Cluster.Connect(new ClusterAccess(address));
                await using var local = await Cluster.Embed();
                foreach (var copies in Copies)
                {
                    await Bench.InFolder(folder =>
                        Measure(
                            TiledNetwork.Write(
                                Bench.Reference("data/power/case2869pegase.m"),
                                copies,
                                steps: 40,
                                folder
                            ),
                            local,
                            remote
                        )
                    );
                }
            }
        );

    /// <summary>Whole simulations, without the writing of their files.</summary>
    public static async Task Gain()
    {
        const int Steps = 300;
        await using Cluster one = await Cluster.Embed(workers: 1),
            two = await Cluster.Embed(workers: 2);
        var pegase = Bench.Reference("data/power/case2869pegase.m");
        var request = new RunRequest(RunKind.Simulate, "") { Hosting = ActorHosting.Packed };
        async Task Compare(string what, string path)
        {
            var shared = new SharedCase(CaseSource.Open(path));
            _ = shared.Load(Study.Simulate);
            Task<double> Timed(Cluster cluster) => Bench.Seconds(() => Studies.Run(cluster, shared, request));

            var seconds = await Bench.InTurns(5, () => Timed(one), () => Timed(two));
            Bench.Show(
                $"{what}, one worker and two",
                $"{seconds[0]:F2} and {seconds[1]:F2} s: {seconds[0] / seconds[1]:F2} times"
            );
        }

        await Bench.InFolder(folder =>
            Compare("two islands of 2,869 buses", TiledNetwork.Write(pegase, copies: 1, Steps, folder))
        );
        await Bench.InFolder(folder =>
        {
            var path = TiledNetwork.Write(pegase, copies: 1, Steps, folder, islands: 1);
            TiledNetwork.AddGas(path, Bench.Reference("cases/gas-flow/schutterwald.yaml"), "n1053", Steps);
            return Compare("one of them beside 2,559 gas nodes", path);
        });
    }

    private static async Task Measure(string path, Cluster local, Cluster remote)
    {
        var shared = new SharedCase(CaseSource.Open(path));
        var system = shared.Load(Study.Simulate);
        var key = new CaseKey(shared.Source.Bundle().ComputeHash());
        var tasks = new NotedTasks();
        using var simulation = new Simulation(
            system,
            new PackedActors(system),
            new() { Islands = tasks, OffThread = Task.Run }
        );
        var step = await Shortest(40, () => simulation.Advance(maxSteps: 1).AsTask());
        var buses = IslandGroup.BusesOf(system.Power.Network)[0];
        var group = IslandGroup.Of(system.Power, buses);
        async Task<double> Flows(Func<double[], Task> solve)
        {
            var sum = 0.0;
            foreach (var task in tasks.OfSecondStep)
            {
                sum += await Shortest(300, () => solve(task));
            }

            return sum;
        }

        async Task<double> OnGrain(Cluster cluster)
        {
            await cluster.Publish(shared, key.Hash);
            var grain = cluster.Grains.GetGrain<IIslandGrain>(key.Hash);
            return await Flows(task => grain.Solve(key, step: 1, group: 0, new(task.ToArray())));
        }

        var here = await Flows(task =>
            Done(() =>
            {
                task.CopyTo(group.Message);
                group.Solve();
            })
        );
        var dc = new DcPowerFlow(system.Power.Network);
        var linear = await Shortest(100, () => Done(() => dc.Solve(simulation.Settled.Injection)));
        Bench.Show(
            $"the {tasks.OfSecondStep.Count} flows of a step, on an island of {buses.Length:N0} buses",
            $"{here:F2} ms; {await OnGrain(local):F2} on a grain, {await OnGrain(remote):F2} on another silo"
        );
        Bench.Show("  the whole step of two such islands; a DC flow of both", $"{step:F2} ms; {linear:F2} ms");
    }

    private static Task Done(Action work)
    {
        work();
        return Task.CompletedTask;
    }

    // In ms. The shortest of many times is the one that other work has disturbed least.
    private static async Task<double> Shortest(int tries, Func<Task> work)
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < tries; i++)
        {
            least = Math.Min(least, 1000 * await Bench.Seconds(work));
        }

        return least;
    }

    private sealed class NotedTasks : IIslandHost
    {
        public List<double[]> OfSecondStep { get; } = [];

        public void SendAhead(int step, IslandGroup[] groups) { }

        public void Solve(int step, IslandGroup[] groups)
        {
            OfSecondStep.AddRange(step == 1 ? [groups[0].Message.ToArray()] : []);
            Array.ForEach(groups, group => group.Solve());
        }
    }
}
