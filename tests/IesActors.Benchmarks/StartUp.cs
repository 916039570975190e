using IesActors.Grains.Hosting;

namespace IesActors.Benchmarks;

internal static class StartUp
{
    private const string Case = "examples/starter/case.yaml";

    /// <summary>The programs take turns, so that all meet the same load on the machine.</summary>
    public static async Task Measure()
    {
        Func<Task<double>>[] programs =
        [
            () => Bench.Time("EmptyProgram"), () => Bench.Time("ies", "check", Case), async () => (await Bench.Ies(["flow", Case])).Seconds,
            () => Bench.Time("EmptyHost", $"{SiloHosts.FreePort()}"), async () => (await Bench.Ies(["simulate", Case])).Seconds,
        ];
        var seconds = await Bench.InTurns(7, programs);
        Bench.Show("an empty .NET program; an empty Orleans host", $"{1000 * seconds[0]:F0} ms; {1000 * seconds[3]:F0} ms");
        Bench.Show("ies check on the starter case", $"{1000 * seconds[1]:F0} ms: {seconds[1] / seconds[0]:F1} times the program");
        Bench.Show("ies flow", $"{1000 * seconds[2]:F0} ms: {seconds[2] / seconds[0]:F1} times the program");
        Bench.Show("ies simulate", $"{1000 * seconds[4]:F0} ms: {seconds[4] / seconds[3]:F2} times the host");
    }
}
