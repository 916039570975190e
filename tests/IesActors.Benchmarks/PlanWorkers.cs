using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Model.Cases;

namespace IesActors.Benchmarks;

/// <summary>Argentina's plan without uncertainty, on silos that are already started.</summary>
internal static class PlanWorkers
{
    public static async Task Gain()
    {
        await using Cluster one = await Cluster.Embed(workers: 1),
            two = await Cluster.Embed(workers: 2);
        var request = new RunRequest(RunKind.Plan, "") { Variants = ["weekly"] };
        foreach (var stages in new[] { 12, 13, 52, 156 })
        {
            var source = CaseSource.Open("examples/argentina/case.yaml", $"plan.stages={stages}");
            var shared = new SharedCase(source);
            _ = shared.Variant("weekly").Load(Study.Plan);
            Task<double> Timed(Cluster cluster) => Bench.Seconds(() => Studies.Run(cluster, shared, request));

            var seconds = await Bench.InTurns(3, () => Timed(one), () => Timed(two));
            Bench.Show(
                $"{stages} weekly stages of Argentina, one worker and two",
                $"{seconds[0]:F1} and {seconds[1]:F1} s: {seconds[0] / seconds[1]:F2} times"
            );
        }
    }
}
