using System.Text;
using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Input.Files;
using IesActors.Model.Cases;
using IesActors.Studies.Simulating;
using Orleans.Concurrency;
using Orleans.Placement;

namespace IesActors.Benchmarks;

/// <summary>A hundred synthetic assets on one bus: loads, wind farms, batteries, thermal plants and a grid. Rates are asset-steps a second.</summary>
internal static class Hosting
{
    public const int Assets = 100;

    public static async Task Grains()
    {
        const int Steps = 5000;
        await using var cluster = await Cluster.Embed();
        var shared = new SharedCase(Source(Steps));
        var seconds = await Bench.InTurns(
            7,
            () => Bench.Seconds(() => Studies.Run(cluster, shared, new(RunKind.Simulate, ""))),
            () => Bench.Seconds(() => cluster.Grains.GetGrain<IBareGrain>(-1).Coordinate(Steps))
        );
        var (ours, bare) = (Assets * Steps / seconds[0], Assets * Steps / seconds[1]);
        Bench.Show("a grain for each asset, with results", $"{ours:N0} asset-steps/s");
        Bench.Show("a bare Orleans loop of the same shape", $"{bare:N0} calls/s: we reach {ours / bare:F2} of it");
        await BesideMosaik(ours, simulators: Assets, steps: 100);
    }

    public static async Task Packed()
    {
        const int Steps = 50_000;
        var (system, before, after) = (Source(Steps).Load(Study.Simulate), 0L, 0L);
        var ours = Assets * Steps / await Bench.Median(7, () => Simulation.RunPacked(system));
        Simulation.RunPacked(system, observe: (int step, ReadOnlySpan<double> _, in StepBalance _) =>
            (before, after) = (
                step == 100 ? GC.GetAllocatedBytesForCurrentThread() : before,
                GC.GetAllocatedBytesForCurrentThread()
            )
        );
        Bench.Show(
            "the same assets, packed",
            $"{ours:N0} asset-steps/s, {(double)(after - before) / (Steps - 101):G2} bytes a step"
        );
        await BesideMosaik(ours, simulators: 1, steps: 3000);
    }

    private static async Task BesideMosaik(double ours, int simulators, int steps)
    {
        if (await Peer.Run("mosaik", $"{simulators}", $"{Assets / simulators}", $"{steps}") is { } peer)
        {
            Bench.Show(
                $"mosaik, with {simulators} simulator(s) for the assets",
                $"{peer.Result / peer.Seconds:N0} asset-steps/s: we are {ours * peer.Seconds / peer.Result:F0} times faster"
            );
        }
    }

    private static CaseSource Source(int steps)
    {
        var random = new Random(1);
        string Day(double most) =>
            $"{{values: [{string.Join(", ", Enumerable.Range(0, 24).Select(_ => $"{most * random.NextDouble():F2}"))}], repeat: true, unit: MW}}";
        var assets = Enumerable
            .Range(1, Assets - 1)
            .Select(i =>
                $"  a{i}: {{bus: b, "
                + (i % 5) switch
                {
                    0 => "type: battery, capacity: 4 MWh, max_charge: 1 MW, strategy: {rule: surplus, share: 5 %}}",
                    1 => $"type: thermal, capacity: 1 MW, cost: {random.Next(20, 90)} $/MWh}}",
                    2 => $"type: wind_farm, available: {Day(4)}}}",
                    _ => $"type: load, demand: {Day(2.5)}}}",
                }
            );
        var yaml =
            $"format: 1\ntime: {{start: 2026-01-01, step: 1 h, steps: {steps}}}\npower: {{buses: [b]}}\nassets:\n  grid: {{type: grid, bus: b, price: 60 $/MWh}}\n{string.Join('\n', assets)}";
        return new CaseSource(new CaseFile("case.yaml", Encoding.UTF8.GetBytes(yaml)), [], new DiskFiles(""));
    }
}

internal interface IBareGrain : IGrainWithIntegerKey
{
    Task Coordinate(int steps);

    ValueTask<Immutable<double[]>> Exchange(int step, Immutable<double[]> message);
}

/// <summary>One of these sends to a hundred others and waits for all, step after step. They do no work.</summary>
[PreferLocalPlacement]
internal sealed class BareGrain : Grain, IBareGrain
{
    public async Task Coordinate(int steps)
    {
        var others = Enumerable.Range(0, Hosting.Assets).Select(i => GrainFactory.GetGrain<IBareGrain>(i)).ToArray();
        for (var step = 0; step < steps; step++)
        {
            await Task.WhenAll(
                Array.ConvertAll(others, other => other.Exchange(step, new double[1].AsImmutable()).AsTask())
            );
        }
    }

    public ValueTask<Immutable<double[]>> Exchange(int step, Immutable<double[]> message) => new(message);
}
