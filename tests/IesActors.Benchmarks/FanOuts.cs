using System.Net;
using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Model.Cases;
using IesActors.Studies.Scenarios;
using StackExchange.Redis;

namespace IesActors.Benchmarks;

internal static class FanOuts
{
    public static string WetDry => Bench.Reference("cases/national-wet-dry/case.yaml");

    public static async Task Scenario()
    {
        const int Count = 100;
        var shared = new SharedCase(CaseSource.Open(WetDry));
        using var runner = shared.Runner(RunKind.Plan, Count, new());
        void Solve() =>
            ScenarioBatch.Run(runner, ["total_cost"], 1, ScenarioBatch.Traced + 1, Count, CancellationToken.None);

        var seconds = await Bench.InTurns(
            11,
            () => Studies.ColdSolve(runner.Load(null, 1, 1)),
            () => Bench.Seconds(() => Task.Run(Solve))
        );
        var cold = seconds[0];
        var each = seconds[1] / Count;
        Bench.Show("one cold solve of a scenario of national-wet-dry", $"{1000 * cold:F1} ms");
        Bench.Show(
            "a scenario in a fan-out, from its draw to its figures",
            $"{1000 * each:F1} ms: {cold / each:F1} times faster"
        );
    }

    public static async Task Memory()
    {
        var (few, many) = (
            await Bench.Ies(["plan", WetDry, "--scenarios", "1000"]),
            await Bench.Ies(["plan", WetDry, "--scenarios", "10000"])
        );
        Bench.Show(
            "peak memory at 1,000 and at 10,000 scenarios",
            $"{few.Megabytes:F0} and {many.Megabytes:F0} MB: {many.Megabytes / few.Megabytes:F2} times"
        );
    }

    public static Task Silos() =>
        WithRedis(
            async (address, redis) =>
            {
                const int Count = 8000;
                using var first = await Silo(address);
                await using var cluster = await Cluster.Connect(new ClusterAccess(address));
                var shared = new SharedCase(CaseSource.Open(WetDry));
                _ = shared.Uncertainty(Study.Plan);
                Task Run(int count) => Studies.Run(cluster, shared, new(RunKind.Plan, "") { Scenarios = new(count) });
                async Task<double> Timed()
                {
                    await Run(4000);
                    var clock = System.Diagnostics.Stopwatch.StartNew();
                    await Run(Count);
                    return clock.Elapsed.TotalSeconds;
                }

                var one = await Timed();
                using var second = await Silo(address);
                var two = await Timed();
                Bench.Show(
                    $"{Count} scenarios on one and on two one-worker silos",
                    $"{one:F1} and {two:F1} s: {one / two:F2} times"
                );

                // Traces end with the first scenarios, so the entries after them show the steady cost.
                var (run, entries, bytes) = (new RunClient(cluster, RunClient.NewId()), 0, 0L);
                await run.Submit(
                    new(RunKind.Plan, shared.Source.Bundle().ComputeHash())
                    {
                        Scenarios = new(1000 + ScenarioBatch.Traced),
                    }
                );
                await run.Follow(
                    entry =>
                        (entries, bytes) =
                            entry.Scenarios?.Results[0].Traces is null && entry.Summary is null
                                ? (entries + 1, bytes + Grains.Parcel.ToJson(entry).Length)
                                : (entries, bytes),
                    null,
                    default
                );
                Bench.Show("for each scenario: work items; bytes of results", $"{entries / 1000.0:F3}; {bytes / 1000}");

                var before = System.Diagnostics.Stopwatch.StartNew();
                for (var i = 0; i < 2000; i++)
                {
                    await redis.GetDatabase().StringSetAsync("benchmark", new byte[bytes / entries]);
                }

                Bench.Show("one write of such an item to Redis", $"{before.Elapsed.TotalMilliseconds / 2000:F2} ms");
            }
        );

    /// <summary>Two silos, each with a worker for every core, solve for ten minutes.</summary>
    public static Task Soak() =>
        WithRedis(
            async (address, _) =>
            {
                using Service first = await Silo(address, Environment.ProcessorCount),
                    second = await Silo(address, Environment.ProcessorCount);
                using var client = new Service(
                    "ies",
                    ["plan", WetDry, "--scenarios", "10000000", "--cluster", address, "--detach"]
                );
                await Task.Delay(TimeSpan.FromMinutes(10));
                await using var cluster = await Cluster.Connect(new ClusterAccess(address));
                var members = await cluster.Grains.GetGrain<IManagementGrain>(0).GetDetailedHosts(onlyActive: false);
                var status = await new RunClient(
                    cluster,
                    (await cluster.Grains.GetGrain<IRunDirectory>(0).List()).Value[0].Id
                ).Status();
                Bench.Show(
                    "after ten busy minutes: silos active; suspicions",
                    $"{members.Count(member => member.Status == SiloStatus.Active)} of 2; {members.Sum(member => member.SuspectTimes?.Count ?? 0)} ({status.Progress.Status})"
                );
            }
        );

    /// <summary>The same scenarios with no cluster and no messages.</summary>
    public static async Task<double> GainOfTwoThreads(SharedCase shared)
    {
        using ScenarioRunner first = shared.Runner(RunKind.Plan, 1, new()),
            second = shared.Runner(RunKind.Plan, 1, new());
        Task Solve(ScenarioRunner runner) =>
            Task.Run(() =>
                ScenarioBatch.Run(runner, ["total_cost"], 1, ScenarioBatch.Traced + 1, 100, CancellationToken.None)
            );
        var both = await Bench.Median(5, () => Task.WhenAll(Solve(first), Solve(second)));
        return 2 * await Bench.Median(5, () => Solve(first)) / both;
    }

    public static Task<Service> Silo(string address, int workers = 1) =>
        new Service("ies-silo", ["--cluster", address, "--workers", $"{workers}"]).Until("Serving");

    public static async Task WithRedis(Func<string, ConnectionMultiplexer, Task> use)
    {
        var (folder, port) = (Directory.CreateTempSubdirectory("ies-bench-"), SiloHosts.FreePort());
        using (
            await new Service(
                "redis-server",
                ["--bind", "127.0.0.1", "--port", $"{port}", "--dir", folder.FullName, "--appendonly", "yes"]
            ).Until("Ready to accept")
        )
        {
            await using var redis = await ConnectionMultiplexer.ConnectAsync($"{IPAddress.Loopback}:{port}");
            await use($"redis://127.0.0.1:{port}", redis);
        }

        folder.Delete(recursive: true);
    }
}
