using System.Diagnostics;
using IesActors.Input.Diagnostics;
using IesActors.Input.Files;
using IesActors.Model.Cases;
using IesActors.Model.Stepping;
using IesActors.Studies.Dispatching;
using IesActors.Studies.Simulating;

namespace IesActors.Benchmarks;

internal static class Dispatching
{
    private const string Argentina = "examples/argentina/case.yaml";
    private static readonly string[] Hostings = ["grains", "packed"];

    public static Task Window() =>
        Bench.InFolder(async plan =>
        {
            await Bench.Time("ies", "plan", Argentina, "--out", plan);
            var argentina = CaseSource.Open(Argentina);
            var policy = Path.Combine(plan, "policy.json");
            argentina.AttachPolicy(DiskFiles.Read(policy, new Location(policy)));
            Compare("Argentina, AC and linepack", argentina, every: 30);
            var week = Bench.Reference("cases/dispatch/case.yaml");
            Compare(
                "`dispatch`, linear, 48 h moved by 24 h",
                CaseSource.Open(week, "dispatch.window=48 h", "dispatch.commit=24 h"),
                every: 1
            );
            Compare(
                "`dispatch`, linear, 48 h moved by 1 h",
                CaseSource.Open(week, "dispatch.window=48 h", "dispatch.commit=1 h"),
                every: 4
            );
        });

    public static Task Year() =>
        Bench.InFolder(async plan =>
        {
            await Bench.Time("ies", "plan", Argentina, "--out", plan);
            foreach (var hosting in Hostings)
            {
                string[] year = ["simulate", Argentina, "--policy", plan, "--hosting", hosting];
                var rules = await Bench.Ies([.. year, "--set", "dispatch.method=rules"]);
                var optimal = await Bench.Ies(year);
                var tenth = await Bench.Ies([.. year, "--set", "time.steps=876"]);
                Bench.Show(
                    $"The Argentine year, {hosting}",
                    $"{optimal.Seconds:F1} s, {optimal.Megabytes:F0} MB, {optimal.Seconds / rules.Seconds:F1} times the rules' {rules.Seconds:F1} s"
                );
                Bench.Show("  against a tenth of its steps", $"{optimal.Seconds / tenth.Seconds:F1} times");
            }
        });

    // Every window but the first is timed in the run. Some are also built and solved from nothing.
    private static void Compare(string what, CaseSource source, int every)
    {
        var system = source.Load(Study.Simulate);
        var actors = new PackedActors(system).Group;
        var offers = new Offer[actors.Count];
        var dispatch = new Dispatch[actors.Count];
        var readings = new double[actors.Readings];
        using var dispatcher = new OptimalDispatcher(system, offers, dispatch, new HashSet<Participant>());
        var warm = new List<double>();
        var cold = new List<double>();
        actors.Exchange(-1, dispatch, offers, readings);
        for (var step = 0; step < system.Horizon.Periods; step++)
        {
            if (dispatcher.LooksAheadAt(step))
            {
                if (step > 0 && warm.Count % every == 0)
                {
                    cold.Add(Milliseconds(() => SolveCold(dispatcher, system, step)));
                }

                warm.Add(Milliseconds(() => dispatcher.LookAhead(step, CancellationToken.None)));
            }

            dispatcher.Settle(step, traced: false);
            actors.Exchange(step, dispatch, offers, readings);
        }

        var mean = warm.Skip(1).Average();
        Bench.Show(what, $"{mean:F1} ms a window, {mean / cold.Average():F2} of a cold solve's {cold.Average():F1} ms");
    }

    private static void SolveCold(OptimalDispatcher dispatcher, Case system, int step)
    {
        var window = dispatcher.BuildWindow(step);
        var committed = Math.Min(window.StepCount, (int)(system.Dispatch.CommitHours / system.StepHours));
        using var solver = new WindowSolver(
            window,
            committed,
            system.DispatchGap,
            timeLimit: null,
            CancellationToken.None
        );
        solver.Solve(start: null);
    }

    private static double Milliseconds(Action work)
    {
        var began = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }
}
