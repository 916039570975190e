namespace IesActors.Optimization.Integers;

/// <summary>
/// Finds a commitment from the relaxation. It rounds a run of steps in which a unit is partly on, solves again so that the other
/// units can answer, and repeats that until none is left. If a rounding has no solution, it goes back and takes the other side.
/// </summary>
/// <param name="solver">It must hold the relaxation's solution. Its bounds are the same afterwards.</param>
/// <param name="units">All have the same number of steps.</param>
/// <param name="cancel">Ends a solve at once.</param>
internal sealed class Dive(Solver solver, IReadOnlyList<OnOffUnit> units, CancellationToken cancel)
{
    // A unit too many costs little, but one too few may take many small ones to replace.
    private const double OnFrom = 0.25;

    // A rounding that adds this share to the cost has probably shed load, so the other side is tried too.
    private const double CostlyShare = 0.005;

    // Runs that lie far apart, or that are few among many units, hardly bear on one another, and are rounded together.
    private const int StepsApart = 48;
    private const int UnitsForEachRun = 100;

    private const int MostRetreats = 50;

    private readonly double[] _relaxed = [.. solver.Values];
    private readonly double _costly = CostlyShare * Math.Abs(solver.Objective);
    private readonly Stack<Run> _taken = [];
    private double _cost = solver.Objective;
    private int _mostTogether = int.MaxValue;
    private int _retreats;

    /// <summary>The states that were in doubt: partly on in the relaxation, or different from it in a later solution.</summary>
    public HashSet<int> Doubted { get; } = [];

    /// <summary>Null if it found none.</summary>
    public Incumbent? Find()
    {
        NoteDoubts();
        var isFeasible = true;
        while (isFeasible && NextRuns() is [var first, ..] runs)
        {
            isFeasible = (runs.Count > 1 && RoundTogether(runs)) || Round(first) || Retreat();
        }

        var found = isFeasible ? new Incumbent([.. solver.Values], solver.Objective) : null;
        while (_taken.Count > 0)
        {
            Undo();
        }

        return found;
    }

    // The weightiest first.
    private List<Run> NextRuns()
    {
        var chosen = new List<Run>();
        var steps = units[0].On.Length;
        for (var from = 0; from < steps; from += StepsApart)
        {
            var stretch = from..Math.Min(steps, from + StepsApart);
            var runs = units.Select(unit => HighestRun(unit, stretch)).OfType<Run>();
            chosen.AddRange(runs.OrderByDescending(run => run.Weight).Take(1 + (units.Count / UnitsForEachRun)));
        }

        return [.. chosen.OrderByDescending(run => run.Weight).Take(_mostTogether)];
    }

    // The steps in a row in which the unit is nearest to being on. A minimum time gives them all the same value.
    private Run? HighestRun(OnOffUnit unit, Range stretch)
    {
        var first = -1;
        var highest = 0.0;
        for (var step = stretch.Start.Value; step < stretch.End.Value; step++)
        {
            var state = solver.Values[unit.On[step]];
            if (OnOffUnit.IsPartlyOn(state) && state > highest + 1e-7)
            {
                first = step;
                highest = state;
            }
        }

        if (first < 0)
        {
            return null;
        }

        var end = first + 1;
        while (end < stretch.End.Value && Math.Abs(solver.Values[unit.On[end]] - highest) <= 1e-7)
        {
            end++;
        }

        var middle = (first + end) / 2;
        var isOn = middle < unit.Earlier.Length ? unit.Earlier[middle] : highest >= OnFrom;
        return new(unit.On[first..end], isOn, highest * unit.Size);
    }

    private bool RoundTogether(List<Run> runs)
    {
        var before = _cost;
        runs.ForEach(Take);
        if (Solve() <= before + _costly)
        {
            _mostTogether = 2 * runs.Count;
            return true;
        }

        runs.ForEach(_ => Undo());
        _cost = before;
        _mostTogether = Math.Max(2, runs.Count / 2);
        return false;
    }

    private bool Round(Run run)
    {
        var before = _cost;
        Take(run);
        var cost = Solve();
        if (cost <= before + _costly)
        {
            return true;
        }

        Undo();
        Take(run.OtherSide);
        if (Solve() <= cost)
        {
            return double.IsFinite(_cost);
        }

        Undo();
        Take(run with { IsLastSide = true });
        return double.IsFinite(Solve());
    }

    // Undoes roundings, the latest first, until the other side of one has a solution.
    private bool Retreat()
    {
        while (_taken.Count > 0 && _retreats < MostRetreats)
        {
            if (Undo() is { IsLastSide: false } run)
            {
                _retreats++;
                Take(run.OtherSide);
                if (double.IsFinite(Solve()))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Take(Run run)
    {
        _taken.Push(run);
        foreach (var column in run.Columns)
        {
            solver.SetBounds(column, run.IsOn ? 1 : 0, run.IsOn ? 1 : 0);
        }
    }

    // Only a column that was free can have been partly on.
    private Run Undo()
    {
        var run = _taken.Pop();
        foreach (var column in run.Columns)
        {
            solver.SetBounds(column, 0, 1);
        }

        return run;
    }

    // Returns the cost, which is infinite if there is no solution.
    private double Solve()
    {
        var outcome = solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        _cost = outcome == Outcome.Optimal ? solver.Objective : double.PositiveInfinity;
        if (outcome == Outcome.Optimal)
        {
            NoteDoubts();
        }

        return _cost;
    }

    private void NoteDoubts()
    {
        foreach (var column in units.SelectMany(unit => unit.On))
        {
            if (OnOffUnit.IsPartlyOn(_relaxed[column]) || Math.Abs(solver.Values[column] - _relaxed[column]) > 1e-6)
            {
                Doubted.Add(column);
            }
        }
    }

    private sealed record Run(int[] Columns, bool IsOn, double Weight, bool IsLastSide = false)
    {
        /// <summary>One step of it is enough to rule the first side out, and leaves the solver the most room.</summary>
        public Run OtherSide => new([Columns[Columns.Length / 2]], !IsOn, Weight, IsLastSide: true);
    }
}
