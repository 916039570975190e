using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Model.Cases;
using IesActors.Optimization;
using IesActors.Studies.Planning;

namespace IesActors.Benchmarks;

/// <summary>Runs on a silo that is already started. Time inside the solver is a share of the run's wall time on each worker.</summary>
internal static class Workers
{
    public static async Task Gain()
    {
        var shared = new SharedCase(CaseSource.Open(FanOuts.WetDry));
        await using Cluster one = await Cluster.Embed(workers: 1),
            two = await Cluster.Embed(workers: 2);
        var sddp = new PlanOptions
        {
            Method = PlanMethod.Sddp,
            Gap = 0,
            Sddp = new() { MostIterations = 40, Scenarios = 100 },
        };
        foreach (
            var (what, request) in new[]
            {
                ("2,000 scenarios", new RunRequest(RunKind.Plan, "") { Scenarios = new(2000) }),
                ("40 iterations of SDDP", new(RunKind.Plan, "") { Plan = sddp }),
            }
        )
        {
            var inside = 0.0;
            async Task<double> Timed(Cluster cluster)
            {
                var before = SolverClock.Total;
                var seconds = await Bench.Seconds(() => Studies.Run(cluster, shared, request));
                inside = (SolverClock.Total - before).TotalSeconds / (2 * seconds);
                return seconds;
            }

            var seconds = await Bench.InTurns(3, () => Timed(one), () => Timed(two));
            Bench.Show(
                $"{what} of national-wet-dry, one worker and two",
                $"{seconds[0]:F1} and {seconds[1]:F1} s: {seconds[0] / seconds[1]:F2} times, {100 * inside:F0} % inside the solver"
            );
        }

        Bench.Show("the machine's own gain from a second thread", $"{await FanOuts.GainOfTwoThreads(shared):F2} times");
    }
}
