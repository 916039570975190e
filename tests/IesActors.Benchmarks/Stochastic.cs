using System.Text.Json.Nodes;

namespace IesActors.Benchmarks;

internal static class Stochastic
{
    private const string Argentina = "examples/argentina/case.yaml";
    private const int Iterations = 24;

    public static Task Convergence() =>
        Train("national-wet-dry", [Bench.Reference("cases/national-wet-dry/case.yaml")]);

    public static Task Weekly() => Train("weekly Argentina", [Argentina, "--variant", "weekly"]);

    /// <summary>Weekly Argentina. The time of an iteration is the difference of two runs, which leaves out the start and the simulation.</summary>
    public static async Task Growth()
    {
        foreach (var stages in new[] { 12, 52, 156 })
        {
            await Measure(
                $"{stages} weekly stages of Argentina",
                [Argentina, "--variant", "weekly", "--set", $"plan.stages={stages}"]
            );
        }

        var folder = Directory.CreateTempSubdirectory("ies-bench-");
        foreach (var valleys in new[] { 10, 100 })
        {
            var path = Path.Combine(folder.FullName, "case.yaml");
            File.WriteAllText(path, Valleys(valleys));
            await Measure($"12 stages of {valleys} synthetic valleys, {13 * valleys} assets", [path]);
        }

        folder.Delete(recursive: true);
    }

    private static async Task Train(string what, string[] study)
    {
        var outcome = "";
        void Read(string folder)
        {
            var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!;
            var toInterval = 1 - ((double)summary["lower_bound"]! / (double)summary["total_cost_high"]!);
            outcome =
                $"{summary["iterations"]} iterations, bound {100 * (double)summary["gap"]!:F2} % under the simulated mean "
                + $"and {100 * toInterval:F2} % under the top of its interval, "
                + $"a store's limit missed in {100 * (double)summary["breach_probability"]!:F1} % of scenarios";
        }

        var (seconds, megabytes) = await Bench.Ies(["plan", .. study, "--method", "sddp"], Read);
        Bench.Show($"SDDP on {what}", $"{seconds:F1} s, {megabytes:F0} MB, {outcome}");
    }

    private static async Task Measure(string what, string[] study)
    {
        Task<(double Seconds, double Megabytes)> Run(int iterations) =>
            Bench.Ies([
                "plan",
                .. study,
                "--method",
                "sddp",
                "--gap",
                "0",
                "--scenarios",
                "2",
                "--iterations",
                $"{iterations}",
            ]);
        var (few, more) = (await Run(1), await Run(1 + Iterations));
        Bench.Show(
            what,
            $"{1000 * (more.Seconds - few.Seconds) / Iterations:F0} ms an iteration, {more.Megabytes:F0} MB"
        );
    }

    // A ring of buses, each with a town, a reservoir with its plant, and ten thermal units.
    private static string Valleys(int count)
    {
        var (random, all) = (new Random(1), Enumerable.Range(0, count).ToList());
        string Valley(int i) =>
            $$"""
                  town{{i}}: {type: load, bus: b{{i}}, demand: {values: [1400, 1200, 1000, 800], unit: MW, repeat: true} }
                  dam{{i}}: {type: hydro, bus: b{{i}}, reservoir: lake{{i}}, capacity: 700 MW, production_ratio: 1 MW/(m3/s)}
                  lake{{i}}: {type: reservoir, inflow: {{random.Next(
                    200,
                    500
                )}} m3/s, max_volume: 3000 hm3, initial_volume: 1500 hm3}

                """
            + string.Concat(
                Enumerable
                    .Range(0, 10)
                    .Select(unit =>
                        $"  unit{i}_{unit}: {{type: thermal, bus: b{i}, capacity: 100 MW, cost: {random.Next(20, 200)} $/MWh}}\n"
                    )
            );
        var buses = string.Join(", ", all.Select(i => $"b{i}"));
        var lines = string.Join(
            ", ",
            all.Select(i => $"l{i}: {{from: b{i}, to: b{(i + 1) % count}, reactance: 0.05 pu, capacity: 400 MW}}")
        );
        var inflows = string.Join(", ", all.Select(i => $"assets.lake{i}.inflow"));
        var head = $$"""
            format: 1
            plan: {stages: 12, blocks: [40 h, 300 h, 270 h, 120 h]}
            power:
              shortage_cost: 1500 $/MWh
              buses: [{{buses}}]
              lines: { {{lines}} }
            uncertainty:
              rain: {applies_to: [{{inflows}}], per: stage, factor: {values: [0.4, 0.7, 1, 1.3, 1.6]} }
            assets:

            """;
        return head + string.Concat(all.Select(Valley));
    }
}
