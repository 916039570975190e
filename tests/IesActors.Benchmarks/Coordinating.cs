using System.Diagnostics;
using System.Net;
using System.Text;
using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Input.Files;
using IesActors.Library;
using IesActors.Model.Cases;
using Microsoft.Extensions.Hosting;

namespace IesActors.Benchmarks;

/// <summary>
/// How busy one coordinator keeps more workers than this machine has cores. The silos, their messages and Redis are real, and
/// each scenario only waits.
/// </summary>
internal static class Coordinating
{
    private const int Silos = 4;
    private const int WorkersEach = 8;
    private const int Workers = Silos * WorkersEach;
    private const double SecondsInAll = 20;

    private const string CaseText = """
        format: 1
        time: {start: 2026-01-01T00:00Z, step: 1 h, steps: 1}
        power: {buses: [b]}
        assets:
          homes: {type: load, bus: b, demand: 3 MW}
          grid: {type: grid, bus: b, price: 100 $/MWh}
          work: {type: waiting, bus: b}
        uncertainty:
          demand: {applies_to: assets.homes.demand, factor: {values: [0.8, 1, 1.2]}}
        """;

    private static readonly int[] Waits = [100, 20, 5];

    private static int _milliseconds;
    private static long _ticksWaited;

    public static Task Measure() =>
        FanOuts.WithRedis(
            async (address, _) =>
            {
                CustomAsset.Register("waiting", _ => new Waiting());
                var silos = new List<IHost>();
                for (var i = 0; i < Silos; i++)
                {
                    var settings = new SiloSettings(
                        IPAddress.Loopback,
                        SiloHosts.FreePort(),
                        SiloHosts.FreePort(),
                        WorkersEach,
                        Watch: null
                    );
                    silos.Add(SiloHosts.Clustered(new ClusterAccess(address), settings, _ => { }));
                    await silos[^1].StartAsync();
                }

                await using (var cluster = await Cluster.Connect(new ClusterAccess(address)))
                {
                    await Busy(cluster, milliseconds: 20, seconds: 5);
                    foreach (var milliseconds in Waits)
                    {
                        var (count, share) = await Busy(cluster, milliseconds, SecondsInAll);
                        Bench.Show(
                            $"{Workers} workers on {Silos} silos, {count:N0} scenarios of {milliseconds} ms",
                            $"{100 * share:F1} % busy"
                        );
                    }
                }

                foreach (var silo in silos)
                {
                    await silo.StopAsync();
                    silo.Dispose();
                }
            }
        );

    // The time runs from handing the run in to holding its last result. Only the waiting counts as busy.
    private static async Task<(int Count, double Share)> Busy(Cluster cluster, int milliseconds, double seconds)
    {
        var count = (int)(Workers * seconds * 1000 / milliseconds);
        var shared = new SharedCase(
            new CaseBundle(new CaseFile("case.yaml", Encoding.UTF8.GetBytes(CaseText)), [], [])
        );
        _milliseconds = milliseconds;
        _ticksWaited = 0;
        var took = await Bench.Seconds(() =>
            Studies.Run(cluster, shared, new(RunKind.Simulate, "") { Scenarios = new(count) })
        );
        return (count, TimeSpan.FromTicks(_ticksWaited).TotalSeconds / (Workers * took));
    }

    private sealed class Waiting : CustomAsset
    {
        public override AssetOffer Offer(int period) => new(LeastMw: 0, MostMw: 0);

        public override void Commit(AssetOutcome outcome)
        {
            var began = Stopwatch.GetTimestamp();
            Thread.Sleep(_milliseconds);
            Interlocked.Add(ref _ticksWaited, Stopwatch.GetElapsedTime(began).Ticks);
        }
    }
}
