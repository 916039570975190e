using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Input.Binding;
using IesActors.Model.Cases;

namespace IesActors.Benchmarks;

/// <summary>The cold store of the samples, in a Python process of its own.</summary>
internal static class Models
{
    public static async Task Measure()
    {
        const int Steps = 30_000;
        Environment.SetEnvironmentVariable("PYTHONPATH", Path.GetFullPath("python/src"));
        var python = Environment.GetEnvironmentVariable("IES_PEER_PYTHON") ?? "python3";
        var source = CaseSource.Open(
            "samples/python/cold-store.yaml",
            $"time.steps={Steps}",
            $"assets.freezer.command=[{python}, cold_store.py]"
        );
        source.SeriesFiles.Permit = CodePermit.Given;
        var shared = new SharedCase(source);
        _ = shared.Load(Study.Simulate);
        await using var cluster = await Cluster.Embed();
        Task<double> Timed(ActorHosting hosting) =>
            Bench.Seconds(() => Studies.Run(cluster, shared, new(RunKind.Simulate, "") { Hosting = hosting }));

        var seconds = await Bench.InTurns(3, () => Timed(ActorHosting.Grains), () => Timed(ActorHosting.Packed));
        Bench.Show(
            "a Python asset in its own process, on grains; packed",
            $"{Steps / seconds[0]:N0}; {Steps / seconds[1]:N0} steps/s"
        );
    }
}
