using IesActors.Grains.Hosting;

namespace IesActors.Benchmarks;

internal static class StartUp
{
    /// <summary>The programs take turns, so that all meet the same load on the machine.</summary>
    public static async Task Measure()
    {
        foreach (
            var (command, example) in new[]
            {
                ("check", "three-bus"),
                ("check", "starter"),
                ("flow", "three-bus"),
                ("flow", "starter"),
                ("simulate", "starter"),
            }
        )
        {
            string[] arguments = [command, $"examples/{example}/case.yaml"];
            var baseline = command == "simulate" ? "EmptyHost" : "EmptyProgram";
            var seconds = await Bench.InTurns(
                9,
                () => Bench.Time(baseline, $"{SiloHosts.FreePort()}"),
                async () =>
                    command == "check" ? await Bench.Time("ies", arguments) : (await Bench.Ies(arguments)).Seconds
            );
            Bench.Show(
                $"ies {command} on {example}; {baseline}",
                $"{1000 * seconds[1]:F0} and {1000 * seconds[0]:F0} ms: {seconds[1] / seconds[0]:F2} times"
            );
        }
    }
}
