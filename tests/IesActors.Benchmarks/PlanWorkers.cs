using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Model.Cases;

namespace IesActors.Benchmarks;

/// <summary>Argentina's plan without uncertainty, on silos that are already started. IES_DDP_STAGES lists the numbers of stages.</summary>
internal static class PlanWorkers
{
    public static async Task Gain()
    {
        await using Cluster one = await Cluster.Embed(workers: 1),
            two = await Cluster.Embed(workers: 2);
        var request = new RunRequest(RunKind.Plan, "") { Variants = ["weekly"] };
        var counts = Environment.GetEnvironmentVariable("IES_DDP_STAGES") ?? "52 156 26 13 12 6 3";

        // The long plans come first. While the code is still being compiled, even one worker keeps a second core busy.
        foreach (var stages in counts.Split(' ').Select(int.Parse))
        {
            var source = CaseSource.Open("examples/argentina/case.yaml", $"plan.stages={stages}");
            var shared = new SharedCase(source);
            _ = shared.Variant("weekly").Load(Study.Plan);
            Task<double> Timed(Cluster cluster) => Bench.Seconds(() => Studies.Run(cluster, shared, request));

            var seconds = await Bench.InTurns(stages > 26 ? 3 : 7, () => Timed(one), () => Timed(two));
            Bench.Show(
                $"{stages} weekly stages of Argentina, one worker and two",
                $"{seconds[0]:F2} and {seconds[1]:F2} s: {seconds[0] / seconds[1]:F2} times"
            );
        }
    }
}
