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

    // A program with fewer entries is no larger than a neighbourhood, and is left to branch and bound as a whole.
    private const int LeastEntries = 20_000;

    // One neighbourhood can gain only a part of the gap, so each is solved that much more closely.
    private const double ShareOfGap = 0.04;

    private static readonly Sweep[] Sweeps =
    [
        new(Hours: 20, Reach: 2, MostNodes: 500),
        new(Hours: 12, Reach: null, MostNodes: 200),
        new(Hours: 48, Reach: 1, MostNodes: 500),
    ];

    private readonly WindowBuilder _window;
    private readonly List<OnOffUnit> _units;

    /// <param name="window">It has at least one unit.</param>
    /// <param name="start">From the last window, whose choices guide the dive.</param>
    public CommitmentSearch(WindowBuilder window, WindowStart? start)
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
        solver.PrepareForShortSolves();
        var dive = new Dive(solver, _units, cancel);
        var best = dive.Find();
        if (best is null || best.Cost <= goal || solver.Program.Entries.Length < LeastEntries)
        {
            return best;
        }

        var doubted = dive.Doubted;
        var neighbourhoods = new Neighbourhoods(solver.Program, _units, StepColumns());
        foreach (var sweep in Sweeps.Where(sweep => sweep.Reach is not null || _units.Count <= MostUnitsFreed))
        {
            bool IsFree(OnOffUnit unit, int step) => sweep.Frees(unit, step, doubted);

            foreach (var (first, end) in Stretches(sweep.Hours))
            {
                if (best.Cost <= goal || deadline.HasPassed)
                {
                    return best;
                }

                var search = new BranchAndBound(ShareOfGap * gap, sweep.MostNodes, deadline.Left) { IsPlain = true };
                var before = best;
                best = neighbourhoods.Improve(before, first, end, IsFree, search, cancel);
                doubted.UnionWith(Changes(before, best));
            }
        }

        return best;
    }

    private IEnumerable<int> Changes(Incumbent before, Incumbent after) =>
        _units.SelectMany(unit => unit.On).Where(on => Math.Abs(after.Values[on] - before.Values[on]) > 0.5);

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
    private sealed record Sweep(int Hours, int? Reach, int MostNodes)
    {
        public bool Frees(OnOffUnit unit, int step, HashSet<int> doubted) =>
            Reach is not { } reach
            || unit.On[Math.Max(0, step - reach)..Math.Min(unit.On.Length, step + reach + 1)].Any(doubted.Contains);
    }
}
