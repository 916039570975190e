using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Grains.Simulating;
using IesActors.Input.Binding;
using IesActors.Model.Cases;
using IesActors.Studies.Simulating;

namespace IesActors.Benchmarks;

/// <summary>The cold store of the samples, in a Python process of its own.</summary>
internal static class Models
{
    public static async Task Measure()
    {
        const int Steps = 20_000;
        string?[] paths =
        [
            Path.GetFullPath("python/src"),
            Path.GetFullPath("samples/python"),
            Environment.GetEnvironmentVariable("PYTHONPATH"),
        ];
        Environment.SetEnvironmentVariable("PYTHONPATH", string.Join(Path.PathSeparator, paths.OfType<string>()));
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
        var drawn = Simulation.RunPacked(shared.Load(Study.Simulate))["assets.freezer.drawn_mwh"];
        await Peer.Compare("mosaik_process", seconds[0], drawn, $"{Steps}");
    }
}
