using System.Diagnostics;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;

namespace IesActors.Benchmarks;

/// <summary>Kills the only silo of a study after nine tenths of its time, and has a new one take over.</summary>
internal static class Recovery
{
    private const double KilledAt = 0.9;
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(50);

    private static (string Name, string[] Command)[] Studies =>
        [
            ("a fan-out", ["plan", FanOuts.WetDry, "--scenarios", "20000"]),
            ("a plan", ["plan", "examples/argentina/case.yaml", "--variant", "weekly"]),
            ("SDDP", ["plan", FanOuts.WetDry, "--method", "sddp"]),
            (
                "a simulation by the rules",
                ["simulate", "examples/argentina/case.yaml", "--set", "dispatch.method=rules"]
            ),
            ("an optimal dispatch", ["simulate", "examples/argentina/case.yaml"]),
            ("a search for sizes", ["size", "examples/wind-trucks/case.yaml"]),
            (
                "an optimal sizing",
                ["size", Bench.Reference("cases/expansion/case.yaml"), "--set", Expansion.Weather, "--scenarios", "4"]
            ),
            ("a list of outages", ["flow", Bench.Reference("data/power/case2869pegase.m"), "--n-1"]),
        ];

    public static async Task Measure()
    {
        var only = Environment.GetEnvironmentVariable("IES_RECOVERY_STUDY") ?? "";
        foreach (var (name, command) in Studies.Where(study => study.Name.Contains(only, StringComparison.Ordinal)))
        {
            var whole = TimeSpan.Zero;
            var course = new List<(TimeSpan Time, double Done)>();
            await Following(command, async (run, _, _) =>
            {
                var clock = Stopwatch.StartNew();
                whole = await Until(run, status =>
                {
                    course.Add((clock.Elapsed, status.Progress.Done));
                    return false;
                });
            });

            // The second run may be quicker or slower than the first, so it is killed at the same progress, not the same time.
            var done = course.Last(point => point.Time <= KilledAt * whole).Done;
            await Following(command, async (run, silo, address) =>
            {
                var again = await DoneAgain(run, silo, address, done);
                Bench.Show(
                    $"{name}, of {whole.TotalSeconds:F0} s",
                    again is { } time
                        ? $"{time.TotalSeconds:F1} s are done again: {100 * time / whole:F0} %"
                        : "ended before it could be killed"
                );
            });
        }
    }

    // The time from the new silo's taking over until the progress passes that at the kill. It includes reading the case and compiling.
    private static async Task<TimeSpan?> DoneAgain(RunClient run, Service silo, string address, double done)
    {
        await Until(run, status => status.Progress.Done >= done);
        var last = await run.Status();
        if (last.State != RunState.Running)
        {
            return null;
        }

        silo.Process.Kill();
        using var next = await FanOuts.Silo(address, Environment.ProcessorCount);
        await Until(run, status => status.Restart is not null);
        return await Until(run, status => status.Progress.Done > last.Progress.Done);
    }

    private static async Task<TimeSpan> Until(RunClient run, Func<RunStatus, bool> holds)
    {
        var clock = Stopwatch.StartNew();
        var status = await run.Status();
        for (; status.State == RunState.Running && !holds(status); status = await run.Status())
        {
            await Task.Delay(Glance);
        }

        return status.State is RunState.Running or RunState.Done
            ? clock.Elapsed
            : throw new InvalidOperationException(status.Message);
    }

    private static Task Following(string[] command, Func<RunClient, Service, string, Task> use) =>
        FanOuts.WithRedis(
            (address, _) =>
                Bench.InFolder(async folder =>
                {
                    using var silo = await FanOuts.Silo(address, Environment.ProcessorCount);
                    await using var cluster = await Cluster.Connect(new ClusterAccess(address));
                    RunListing[] runs = [];

                    // The client only hands the run in, so that it takes no core from the silo.
                    using (new Service("ies", [.. command, "--cluster", address, "--out", folder]))
                    {
                        for (; runs.Length == 0; await Task.Delay(Glance))
                        {
                            runs = (await cluster.Grains.GetGrain<IRunDirectory>(0).List()).Value;
                        }
                    }

                    await use(new RunClient(cluster, runs[0].Id), silo, address);
                })
        );
}
