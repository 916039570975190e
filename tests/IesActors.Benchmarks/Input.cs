namespace IesActors.Benchmarks;

/// <summary>Times <c>ies</c> on synthetic input.</summary>
internal static class Input
{
    private const string Header = "format: 1\ntime: {start: 2026-01-01, step: 5 min, steps: STEPS}\n";

    /// <summary>Each writes a case of a usual size, or a multiple of it. It is only checked unless its name starts with a study.</summary>
    private static readonly (string What, Func<string, int, string> Write)[] Sizes =
    [
        ("a year of 5-minute rows", (folder, times) =>
            WithTable(
                folder,
                "t,v",
                105_120 * times,
                i => $"{new DateTime(2026, 1, 1).AddMinutes(5 * i):s},{i % 97}.5",
                Case(
                    105_120 * times,
                    "[b]",
                    "{l: {type: load, bus: b, demand: {file: t.csv, column: v, unit: MW, time: t}}}"
                )
            )
        ),
        ("100 series of a wide file", (folder, times) =>
            WithTable(
                folder,
                string.Join(',', Range(100 * times, i => $"c{i}")),
                8760,
                row => string.Join(',', Range(100 * times, i => $"{(row + i) % 97}")),
                Case(
                    8760,
                    "[b]",
                    Map(100 * times, i => $"{{type: load, bus: b, demand: {{file: t.csv, column: c{i}, unit: MW}}}}")
                )
            )
        ),
        ("100 series of a long file", (folder, times) =>
            WithTable(
                folder,
                "k,v",
                2000 * 100 * times,
                i => $"{i % (100 * times)},{i % 97}",
                Case(
                    2000,
                    "[b]",
                    Map(100 * times, i =>
                        $"{{type: load, bus: b, demand: {{file: t.csv, column: v, unit: MW, where: {{k: {i}}}}}}}"
                    )
                )
            )
        ),
        ("10,000 assets and buses in a table", (folder, times) =>
            WithTable(
                folder,
                "name,type,bus,demand_mw",
                10_000 * times,
                i => $"a{i},load,a{i},1",
                Case(24, "{file: t.csv, ignore: '*'}", "{file: t.csv}")
            )
        ),
        ("10,000 assets in YAML", (_, times) =>
            Case(24, "[b]", Map(10_000 * times, _ => "{type: load, bus: b, demand: 1 MW}"))
        ),
        ("simulate: 1,000 assets for a week", (_, times) => Case(168, "[b]", Map(1000 * times, Plant))),
        ("simulate: 20 assets for a year of hours", (_, times) => Case(8760 * times, "[b]", Map(20, Plant))),
        ("plan: 100 assets over 52 stages", (_, times) =>
            $"format: 1\nplan: {{stages: {52 * times}, blocks: [48 h, 120 h]}}\npower: {{buses: [b]}}\nassets: {Map(100, Plant)}"
        ),
        ("plan: 1,000 assets over 12 stages", (_, times) =>
            $"format: 1\nplan: {{stages: 12, blocks: [48 h, 120 h]}}\npower: {{buses: [b]}}\nassets: {Map(1000 * times, Plant)}"
        ),
    ];

    private static readonly (string What, Func<string, string> Write)[] Excesses =
    [
        ("a file of 600 MB", folder => Sparse(folder, Case(1, "[b]", "{file: t.csv}"))),
        ("110 million cells", folder =>
            WithTable(folder, "name", 11_000, _ => new string(',', 10_000), Case(1, "[b]", "{file: t.csv}"))
        ),
        ("600,000 assets in a table", folder =>
            WithTable(folder, "name", 600_000, i => $"a{i}", Case(1, "[b]", "{file: t.csv}"))
        ),
        ("600,000 assets in YAML", _ => Case(1, "[b]", Map(600_000, _ => "{type: load, bus: b, demand: 1 MW}"))),
        ("2,000 million steps", _ => Case(2_000_000_000, "[b]", "{}")),
        ("a million levels of nesting", _ => Case(1, new string('[', 1_000_000), "{}")),
        ("aliases that double 60 times", _ =>
            "a0: &a0 [x, x]\n" + string.Concat(Range(60, i => $"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n"))
        ),
    ];

    public static async Task Growth()
    {
        foreach (var (what, write) in Sizes)
        {
            var command = what.Split(':') is [var study, _] ? study : "check";
            var (usual, tenfold) = (
                await Run(command, folder => write(folder, 1), 0),
                await Run(command, folder => write(folder, 10), 0)
            );
            Bench.Show(
                $"{what}; ten times that",
                $"{usual.Seconds:F1} s, {usual.Megabytes:F0} MB; {tenfold.Seconds / usual.Seconds:F1} and {tenfold.Megabytes / usual.Megabytes:F1} times that"
            );
        }
    }

    public static async Task Refusals()
    {
        foreach (var (what, write) in Excesses)
        {
            var (seconds, megabytes) = await Run("check", write, 2);
            Bench.Show(what, $"refused in {seconds:F1} s, {megabytes:F0} MB");
        }
    }

    private static async Task<(double Seconds, double Megabytes)> Run(
        string command,
        Func<string, string> write,
        int exitCode
    )
    {
        var cost = (0.0, 0.0);
        await Bench.InFolder(async folder =>
        {
            File.WriteAllText(Path.Combine(folder, "case.yaml"), write(folder));
            cost = await Bench.Cost(
                "ies",
                [
                    command,
                    Path.Combine(folder, "case.yaml"),
                    .. command == "check" ? [] : new[] { "--out", Path.Combine(folder, "run") },
                ],
                exitCode
            );
        });
        return cost;
    }

    private static string Plant(int i) =>
        (i % 4) switch
        {
            0 => "{type: load, bus: b, demand: {values: [1, 2], repeat: true, unit: MW}}",
            1 => "{type: battery, bus: b, capacity: 1 MWh, max_charge: 1 MW}",
            _ => $"{{type: thermal, bus: b, capacity: 1.2 MW, cost: {i * 7919 % 1009} $/MWh}}",
        };

    private static IEnumerable<string> Range(int count, Func<int, string> text) =>
        Enumerable.Range(0, count).Select(text);

    private static string Map(int count, Func<int, string> value) =>
        string.Concat(Range(count, i => $"\n  a{i}: {value(i)}"));

    private static string Case(int steps, string buses, string assets) =>
        $"{Header.Replace("STEPS", $"{steps}", StringComparison.Ordinal)}power: {{buses: {buses}}}\nassets: {assets}";

    private static string WithTable(string folder, string header, int rows, Func<int, string> row, string yaml)
    {
        File.WriteAllLines(Path.Combine(folder, "t.csv"), Range(rows, row).Prepend(header));
        return yaml;
    }

    private static string Sparse(string folder, string yaml)
    {
        using var file = File.Create(Path.Combine(folder, "t.csv"));
        file.SetLength(600_000_000);
        return yaml;
    }
}
