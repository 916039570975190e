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

/// <summary>What a flow costs beside the messages that would take it to another process, and what large islands gain by that.</summary>
internal static class Islands
{
    private const int Steps = 300;

    public static Task Measure() =>
        FanOuts.WithRedis(
            async (address, _) =>
            {
                using var first = await FanOuts.Silo(address);
                await using var cluster = await Cluster.Connect(new ClusterAccess(address));
                await Bench.InFolder(async folder =>
                {
                    var path = TiledNetwork.Write(
                        Bench.Reference("data/power/case2869pegase.m"),
                        copies: 2,
                        Steps,
                        folder
                    );
                    var shared = new SharedCase(CaseSource.Open(path));
                    await OneFlow(cluster, shared);

                    var request = new RunRequest(RunKind.Simulate, "") { Hosting = ActorHosting.Packed };
                    var one = await Bench.Median(3, () => Studies.Run(cluster, shared, request));
                    using var second = await FanOuts.Silo(address);
                    var two = await Bench.Median(3, () => Studies.Run(cluster, shared, request));
                    Bench.Show(
                        $"{Steps} steps of two such islands, on one silo and on two",
                        $"{one:F1} and {two:F1} s: {one / two:F2} times"
                    );
                });
            }
        );

    // The shortest of many times is the one that other work has disturbed least.
    private static async Task<double> Shortest(Func<Task> work)
    {
        var least = double.PositiveInfinity;
        for (var i = 0; i < 1000; i++)
        {
            least = Math.Min(least, 1000 * await Bench.Seconds(work));
        }

        return least;
    }

    private static Task<double> Shortest(Action work) =>
        Shortest(() =>
        {
            work();
            return Task.CompletedTask;
        });

    private static async Task OneFlow(Cluster cluster, SharedCase shared)
    {
        var system = shared.Load(Study.Simulate);
        var key = new CaseKey(shared.Source.Bundle().ComputeHash());
        await cluster.Publish(shared, key.Hash);
        var tasks = new NotedTasks();
        using var simulation = new Simulation(
            system,
            new PackedActors(system),
            new() { Islands = tasks, OffThread = Task.Run }
        );
        await simulation.Advance(maxSteps: 1);
        await simulation.Advance(maxSteps: 1);
        var group = IslandGroup.Of(system.Power, IslandGroup.BusesOf(system.Power.Network)[0]);
        var grain = cluster.Grains.GetGrain<IIslandGrain>("benchmark");
        foreach (var (pass, task) in tasks.OfSecondStep.Index())
        {
            var here = await Shortest(() =>
            {
                task.CopyTo(group.Message);
                group.Solve();
            });
            var there = await Shortest(() => grain.Solve(key, 1, 0, new(task)));
            Bench.Show(
                $"case2869pegase in pass {pass + 1} of a step, {group.Iterations} iterations",
                $"{here:F2} ms here, {there:F2} ms in another process"
            );
        }

        var dc = new DcPowerFlow(system.Power.Network);
        Bench.Show(
            "a DC flow of both islands",
            $"{await Shortest(() => dc.Solve(simulation.Settled.Injection)):F2} ms"
        );
    }

    private sealed class NotedTasks : IIslandHost
    {
        public List<double[]> OfSecondStep { get; } = [];

        public void Solve(int step, IslandGroup[] groups)
        {
            OfSecondStep.AddRange(step == 1 ? [groups[0].Message.ToArray()] : []);
            Array.ForEach(groups, group => group.Solve());
        }
    }
}
