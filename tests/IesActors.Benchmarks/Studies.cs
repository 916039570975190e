using IesActors.Grains.Cases;
using IesActors.Grains.Hosting;
using IesActors.Grains.Runs;
using IesActors.Model.Cases;
using IesActors.Optimization;
using IesActors.Studies.Planning;

namespace IesActors.Benchmarks;

internal static class Studies
{
    /// <summary>The two towns, with their month of synthetic series repeated over a year of 5-minute steps.</summary>
    public static async Task WithYear(Func<string[], Task> use)
    {
        var folder = Directory.CreateTempSubdirectory("ies-bench-");
        var month = File.ReadAllLines("examples/two-towns/synthetic.csv");
        File.Copy("examples/two-towns/case.yaml", Path.Combine(folder.FullName, "case.yaml"));
        File.WriteAllLines(
            Path.Combine(folder.FullName, "synthetic.csv"),
            Enumerable
                .Range(0, 8760)
                .Select(hour =>
                    $"{new DateTime(2026, 1, 1).AddHours(hour):s},{month[1 + (hour % 744)].Split(',', 2)[1]}"
                )
                .Prepend(month[0])
        );
        await use([
            "simulate",
            Path.Combine(folder.FullName, "case.yaml"),
            "--set",
            "time.step=5 min",
            "--set",
            "time.steps=105120",
        ]);
        folder.Delete(recursive: true);
    }

    public static Task Year() =>
        WithYear(async study =>
        {
            var (seconds, megabytes) = await Bench.Ies(study, folder =>
                Bench.Show(
                    "all files written; report.html",
                    $"{new DirectoryInfo(folder).GetFiles().Sum(file => file.Length) / 1e6:F0} MB; {new FileInfo(Path.Combine(folder, "report.html")).Length / 1e6:F1} MB"
                )
            );
            Bench.Show("a year of the two towns at 5-minute steps, on grains", $"{seconds:F1} s, {megabytes:F0} MB");
        });

    /// <summary>One HiGHS solve of a case's whole relaxation, from nothing.</summary>
    public static Task<double> ColdSolve(Case system)
    {
        var program = new WholeHorizon(system).Program;
        return Bench.Median(7, () =>
        {
            using var solver = new Solver(program);
            solver.Solve();
        });
    }

    public static async Task Plan()
    {
        var (path, gap, megabytes) = (Bench.Reference("cases/national/case.yaml"), 0.0, 0.0);
        var cold = await ColdSolve(CaseSource.Open(path).Load(Study.Plan));
        void ReadGap(string folder) => gap = Bench.Figure(folder, "gap");
        var seconds = await Bench.Median(3, async () =>
            megabytes = (await Bench.Ies(["plan", path], ReadGap)).Megabytes
        );
        Bench.Show("one cold solve of national's relaxation", $"{1000 * cold:F0} ms");
        Bench.Show(
            "ies plan on national, whole process",
            $"{seconds:F2} s = {seconds / cold:F0} cold solves, {megabytes:F0} MB, proven gap {100 * gap:G2} %"
        );
    }

    public static async Task Gap()
    {
        foreach (
            var (what, options) in new[]
            {
                ("the proven gap on national, given 60 s", "--gap 0 --time-limit 60"),
                ("HiGHS on the whole MILP, given 120 s", "--method direct --time-limit 120"),
            }
        )
        {
            var gap = 0.0;
            var (seconds, _) = await Bench.Ies(
                ["plan", Bench.Reference("cases/national/case.yaml"), .. options.Split(' ')],
                folder => gap = Bench.Figure(folder, "gap")
            );
            Bench.Show(what, $"{100 * gap:G2} % after {seconds:F0} s");
        }
    }

    public static async Task Size()
    {
        var shared = new SharedCase(CaseSource.Open(Bench.Reference("cases/battery-sizing/case.yaml")));
        var candidates = shared.Sizing(0).Candidates;
        await using var cluster = await Cluster.Embed();

        // Both sides keep every core busy: the simulations run as many at a time.
        var packed = await Bench.Median(3, () => Run(cluster, shared, new(RunKind.Size, "")));
        var hosted =
            await Bench.Median(3, () =>
                Parallel.ForAsync(0, 100, async (_, _) => await Run(cluster, shared, new(RunKind.Simulate, "")))
            )
            / 100
            * candidates;
        Bench.Show($"{candidates} candidates of battery-sizing, packed", $"{packed:F2} s");
        Bench.Show(
            "the same with a grain for each asset, from 100 runs",
            $"{hosted:F1} s; packed takes {100 * packed / hosted:F1} % of that"
        );
    }

    public static async Task Run(Cluster cluster, SharedCase shared, RunRequest request)
    {
        var (run, hash) = (new RunClient(cluster, RunClient.NewId()), shared.Source.Bundle().ComputeHash());
        await cluster.Publish(shared, hash);
        await run.Submit(request with { CaseHash = hash });
        await run.Follow(_ => { }, null, CancellationToken.None);
    }
}
