using IesActors.Model.Dispatching;
using IesActors.Optimization.Integers;

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Decides which units of a window are on. A dive from the relaxation gives a first commitment. While that misses the gap,
/// neighbourhoods of growing size are moved along the window, and HiGHS improves it in each.
/// </summary>
internal sealed class CommitmentSearch
{
    // With more units than this, a neighbourhood of them all is no longer small.
    private const int MostUnitsFreed = 150;

    private static readonly Sweep[] Sweeps = Environment.GetEnvironmentVariable("SW") is { } sw
        ?
        [
            .. sw.Split(' ')
                .Select(x => x.Split(',').Select(int.Parse).ToArray())
                .Select(x => new Sweep(x[0], x[1], x[2])),
        ]
        :
        [
            new(Hours: 20, Reach: 2, MostNodes: 500),
            new(Hours: 12, Reach: null, MostNodes: 200),
            new(Hours: 48, Reach: 1, MostNodes: 500),
        ];

    private readonly WindowBuilder _window;
    private readonly List<OnOffUnit> _units;

    /// <param name="window">It has at least one unit.</param>
    /// <param name="start">From the last window, whose choices guide the dive.</param>
    public CommitmentSearch(WindowBuilder window, WarmStart? start)
    {
        _window = window;
        _units =
        [
            .. window.Units.Select(unit => new OnOffUnit(
                [.. unit.Value.OnOff.OnColumns],
                unit.Value.Capacity,
                start?.StatesOf(unit.Key, window) ?? []
            )),
        ];
    }

    /// <summary>Null if the dive finds none. The solver must hold the relaxation's solution, and must solve again afterwards.</summary>
    public Incumbent? Find(Solver solver, double gap, Deadline deadline, CancellationToken cancel)
    {
        var goal = solver.Objective + gap;
        var lb = solver.Objective;
        void Say(string w, double c)
        {
            if (Dive.Env("SAY", 0) > 0)
                Console.Write(
                    $" {w}{100 * (c / lb - 1):F3}@{System.Diagnostics.Process.GetCurrentProcess().TotalProcessorTime.TotalSeconds:F1}"
                );
        }
        Say($"\nroot({solver.Iterations})", lb);
        solver.PrepareForShortSolves();
        var dive = new Dive(solver, _units, cancel);
        var best = dive.Find();
        Say($"dive({dive.Solves})", best?.Cost ?? double.NaN);
        if (best is null || best.Cost <= goal)
        {
            return best;
        }

        var neighbourhoods = new Neighbourhoods(solver.Program, _units, StepColumns());
        foreach (var sweep in Sweeps.Where(sweep => sweep.Reach is not null || _units.Count <= MostUnitsFreed))
        {
            foreach (var (first, end) in Stretches(sweep.Hours))
            {
                if (best.Cost <= goal || deadline.HasPassed)
                {
                    return best;
                }

                var search = new BranchAndBound(gap / 25, sweep.MostNodes, deadline.Left) { IsPlain = true };
                var before = best;
                bool IsFree(OnOffUnit unit, int step) =>
                    sweep.Reach is not { } reach
                    || unit.On[Math.Max(0, step - reach)..Math.Min(unit.On.Length, step + reach + 1)]
                        .Any(dive.Doubted.Contains);

                best = neighbourhoods.Improve(before, first, end, IsFree, search, cancel);
                Say("", best.Cost);
                dive.Doubted.UnionWith(
                    _units.SelectMany(unit => unit.On).Where(on => Math.Abs(best.Values[on] - before.Values[on]) > 0.5)
                );
            }
            Say("|", best.Cost);
        }

        return best;
    }

    // Each overlaps half of the last.
    private IEnumerable<(int First, int End)> Stretches(int hours)
    {
        var length = Math.Max(hours, (int)Math.Round(hours / _window.Case.StepHours));
        for (var first = 0; first == 0 || first + (length / 2) < _window.StepCount; first += length / 2)
        {
            yield return (first, Math.Min(_window.StepCount, first + length));
        }
    }

    // The outlook goes with the last step.
    private Range[] StepColumns()
    {
        var periods = _window.Costed.Periods;
        Range[] steps = [.. periods.Take(_window.StepCount).Select(period => period.Columns)];
        steps[^1] = steps[^1].Start..periods[^1].Columns.End;
        return steps;
    }

    /// <summary>Frees the states within Reach steps of one that has been in doubt, or else all, for so many hours at a time.</summary>
    private sealed record Sweep(int Hours, int? Reach, int MostNodes);
}
