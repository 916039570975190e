using System.Numerics;
using IesActors.Model.Cases;
using IesActors.Model.Dispatching;
using IesActors.Model.Stepping;
using IesActors.Optimization;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Simulating;
using IesActors.Tests.Support;

namespace IesActors.Benchmarks;

internal static class Committing
{
    private const double MostSeconds = 300;

    // The costs that the acceptance cases allow: 0.5, 0.5 and 1 % above the best published ones.
    private static readonly (string Day, double Accepted)[] Days =
    [
        ("2020-07-06", 3_747_841),
        ("2020-02-09", 2_178_689),
        ("2020-01-27", 1_242_780),
    ];

    private static string Rts => Bench.Reference("data/rts-gmlc/RTS_Data");

    public static async Task Search()
    {
        foreach (var (day, accepted) in Days)
        {
            var system = CaseSource.Open(Bench.Reference($"data/pglib-uc/rts_gmlc/{day}.json")).Load(Study.Simulate);
            var (seconds, cost, bound) = await Ours(system, system.DispatchGap);
            Bench.Show($"{day}, our whole search", $"{seconds:F1} s for {cost:N0} $, over a bound of {bound:N0} $");
            await ShowHighs(system, cost * (1 + 1e-7), seconds);

            // The gap is a share of the relaxation's cost, so with this one the search stops at the accepted cost.
            (seconds, cost, _) = await Ours(system, (accepted - bound) / bound);
            Bench.Show($"  ours, to the accepted {accepted:N0} $", $"{seconds:F1} s for {cost:N0} $");
            await ShowHighs(system, accepted, seconds);
        }
    }

    public static async Task Fortnight()
    {
        string[] sets =
        [
            "time.start=2020-07-05T00:00",
            "time.steps=336",
            "reserves=",
            "assets.212_CSP_1=",
            "assets.313_STORAGE_1=",
        ];
        await ShowRun("RTS-GMLC, 5 to 18 July, as PLEXOS ran it", Rts, sets);
    }

    public static async Task Large()
    {
        await ShowRun("ca, 610 units", Bench.Reference("data/pglib-uc/ca/2014-09-01_reserves_3.json"));
        await ShowRun("ferc, 934 units", Bench.Reference("data/pglib-uc/ferc/2015-01-01_hw.json"));
    }

    public static async Task Security()
    {
        var system = LinearRts.Load(Rts, "n-1");
        await Ours(system, gap: 0);
        var (seconds, cost, _) = await Ours(system, gap: 0);
        Bench.Show("RTS-GMLC, 15 July, adding the broken limits", $"{seconds:F2} s for {cost:N2} $");

        var window = FirstWindow(system);
        var before = window.Program.Rows.Length;
        window.Periods.ForEach(step => WriteOut(step.Lines.Outages!, window.Program));
        var whole = await Bench.Seconds(() =>
            Task.Run(() =>
            {
                using var solver = new Solver(window.Program);
                solver.Solve();
                cost = solver.Objective;
            })
        );
        Bench.Show(
            $"  with all {window.Program.Rows.Length - before:N0} written out",
            $"{whole:F2} s for {cost:N2} $; ours takes {seconds / whole:F3} of that"
        );
    }

    private static void WriteOut(OutageTerms terms, LinearProgram program)
    {
        foreach (var branch in terms.Rated)
        {
            foreach (var lost in terms.Factors.Outages.Where(lost => lost != branch))
            {
                program.AddRow(
                    -terms.Rating(branch),
                    terms.Rating(branch),
                    [.. terms.FlowAfter(branch, lost, Complex.One)]
                );
            }
        }
    }

    private static WindowBuilder FirstWindow(Case system)
    {
        var actors = new PackedActors(system).Group;
        var offers = new Offer[actors.Count];
        var dispatch = new Dispatch[actors.Count];
        using var dispatcher = new OptimalDispatcher(system, offers, dispatch, new HashSet<Participant>());
        actors.Exchange(-1, dispatch, offers, new double[actors.Readings]);
        return dispatcher.BuildWindow(0);
    }

    private static async Task<(double Seconds, double Cost, double Bound)> Ours(Case system, double gap)
    {
        var window = FirstWindow(system);
        using var solver = new WindowSolver(window, window.StepCount, gap, timeLimit: null, CancellationToken.None);
        var seconds = await Bench.Seconds(() => Task.Run(() => solver.Solve(start: null)));
        return (seconds, window.Program.CostOf(solver.Values), solver.Bound);
    }

    // HiGHS has its default options, but for where it stops.
    private static async Task ShowHighs(Case system, double target, double ours)
    {
        var window = FirstWindow(system);
        foreach (var on in window.Units.Values.SelectMany(unit => unit.OnOff.OnColumns))
        {
            window.Program.Columns[on].IsInteger = true;
        }

        using var solver = new Solver(window.Program);
        solver.Set("objective_target", $"{target / new Scaling(window.Program).Cost:R}");
        solver.Set("time_limit", $"{MostSeconds}");
        var seconds = await Bench.Seconds(() => Task.Run(() => solver.Solve()));
        Bench.Show(
            "    HiGHS, to the same",
            $"{seconds:F1} s for {solver.Objective:N0} $: {(solver.Objective <= target ? "" : "over ")}{seconds / ours:F1} times as long"
        );
    }

    private static async Task ShowRun(string what, string path, params string[] sets)
    {
        var result = "";
        var (seconds, megabytes) = await Bench.Ies(
            ["simulate", path, .. sets.SelectMany(set => new[] { "--set", set })],
            folder =>
                result = $"{Bench.Figure(folder, "total_cost"):N0} $, gap {100 * Bench.Figure(folder, "gap"):F3} %"
        );
        Bench.Show(what, $"{seconds:F0} s, {megabytes:F0} MB, {result}");
    }
}
