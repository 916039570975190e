using IesActors.Model.Dispatching;
using IesActors.Optimization.Integers;
using IesActors.Studies.Dispatching.Splitting;

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Settles a window's yes-or-no choices, and fixes them so that the program stays linear and has prices. It searches for the
/// commitments and rounds the other choices, and calls on branch and bound for the whole program only if that misses the gap.
/// </summary>
internal sealed class IntegerSearch(
    WindowBuilder window,
    WindowStart? start,
    TimeSpan? timeLimit,
    GuidedCommitment? guided
)
{
    // Fixed amounts of work, so that a result does not depend on the machine. A node takes time in step with the program's entries.
    private const int LeastNodes = 2000;
    private const int MostNodes = 20_000;
    private const long NodesTimesEntries = 300_000_000;
    private const int MostCommitmentSearches = 4;

    private readonly Dictionary<int, (double Lower, double Upper)> _fixed = [];
    private readonly SortedSet<int> _contested = [];
    private readonly List<int> _states = [.. window.Units.Values.SelectMany(unit => unit.OnOff.OnColumns)];
    private int _searches;

    // The cost at which the choices were fixed, and the program's rows then.
    private double _cost;
    private int _rows;

    public bool HasFixed => _fixed.Count > 0;

    /// <summary>The last search found no choices that are feasible.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Some search ran out of work before it had found any that are, or proven that none is.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>No choices cost less than this, in the program as it was at the last search.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>What the last search's choices cost beyond its bound.</summary>
    public double Excess => _cost - Bound;

    /// <summary>The solver must hold an optimal solution. Returns true if it must solve again.</summary>
    public bool Settle(Solver solver, double gap, CancellationToken cancel)
    {
        HasFailed = false;
        var isFixed =
            window.Switches.TrueForAll(choice => _fixed.ContainsKey(choice.On))
            && _states.TrueForAll(_fixed.ContainsKey);
        var hasNewLimits = solver.Program.Rows.Length > _rows;
        if (isFixed && !Clashes(solver).Any() && !(hasNewLimits && IsOutdated(solver.Objective, gap)))
        {
            return false;
        }

        // New clashes seldom call for other commitments, which take long to find.
        if (isFixed && _states.Count > 0 && Clashes(solver).Any())
        {
            var cost = StopClashes(solver, cancel);
            if (double.IsFinite(cost) && !IsOutdated(cost, gap))
            {
                return true;
            }
        }
        else if (HasFixed)
        {
            _contested.UnionWith(Clashes(solver));
        }

        Search(solver, gap, cancel);
        return true;
    }

    public FixedChoices Choices(LinearProgram program) =>
        new([.. _fixed.Keys], [.. _fixed.Keys.Select(column => program.Columns[column].Lower)], _cost, Bound);

    /// <summary>Takes the result of a search in the same program, and does not search again while it holds.</summary>
    public void Adopt(Solver solver, FixedChoices choices)
    {
        foreach (var (column, value) in choices.Columns.Zip(choices.Values))
        {
            Fix(solver, column, value);
        }

        _cost = choices.Cost;
        Bound = choices.Bound;
        _searches = MostCommitmentSearches;
    }

    public void Release(Solver solver)
    {
        foreach (var (column, (lower, upper)) in _fixed)
        {
            solver.SetBounds(column, lower, upper);
        }

        _fixed.Clear();
    }

    private static bool Runs(Solver solver, int column) =>
        solver.Values[column] > 1e-7 * solver.Program.Columns[column].Unit;

    public static bool Solve(Solver solver, CancellationToken cancel)
    {
        var outcome = solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        return outcome == Outcome.Optimal;
    }

    // What came after the search have made its commitments too dear.
    private bool IsOutdated(double cost, double gap) =>
        _states.Count > 0 && _searches < MostCommitmentSearches && cost > Bound + gap && cost > _cost + (gap / 5);

    private void Search(Solver solver, double gap, CancellationToken cancel)
    {
        var deadline = new Deadline(timeLimit);
        if (HasFixed)
        {
            Release(solver);
            Solve(solver, cancel);
        }

        _searches++;
        _rows = solver.Program.Rows.Length;
        Bound = solver.Objective;
        _cost =
            _states.Count == 0 || Commit(solver, gap, deadline, cancel)
                ? Round(solver, cancel)
                : double.PositiveInfinity;
        if (_cost > Bound + gap && NodesFor(solver.Program) is > 0 and var nodes)
        {
            Branch(solver, new(gap, nodes, deadline.Left), cancel);
        }

        HasFailed = double.IsInfinity(_cost);
    }

    // On a large program with a commitment in hand, any bearable amount of branching would gain next to nothing.
    private int NodesFor(LinearProgram program)
    {
        var nodes = (int)Math.Min(MostNodes, NodesTimesEntries / (program.Entries.Length + 1));
        return timeLimit is not null ? int.MaxValue
            : _states.Count == 0 || double.IsInfinity(_cost) ? LeastNodes
            : nodes >= LeastNodes ? nodes
            : 0;
    }

    // If the search finds nothing, the units are fixed as off, which has no solution either, and that is then dealt with.
    private bool Commit(Solver solver, double gap, Deadline deadline, CancellationToken cancel)
    {
        var found = guided?.Find(solver, gap, deadline, cancel)
            ?? new CommitmentSearch(window, start).Find(solver, gap, deadline, cancel);
        _states.ForEach(on =>
            Fix(solver, on, found is null ? solver.Program.Columns[on].Lower : Math.Round(found.Values[on]))
        );
        return Solve(solver, cancel);
    }

    private IEnumerable<int> Clashes(Solver solver) =>
        Enumerable
            .Range(0, window.Exclusive.Count)
            .Where(i => Runs(solver, window.Exclusive[i].One) && Runs(solver, window.Exclusive[i].Other));

    // Whatever runs is switched on. Returns the cost, which is infinite if that fails.
    private double Round(Solver solver, CancellationToken cancel)
    {
        window.Switches.ForEach(choice => Fix(solver, choice.On, Runs(solver, choice.Flow) ? 1 : 0));
        return StopClashes(solver, cancel);
    }

    // Of two opposed flows the smaller is stopped.
    private double StopClashes(Solver solver, CancellationToken cancel)
    {
        do
        {
            foreach (var pair in Clashes(solver).ToList())
            {
                var (one, other) = window.Exclusive[pair];
                _contested.Add(pair);
                Fix(solver, solver.Values[one] < solver.Values[other] ? one : other, 0);
            }

            if (!Solve(solver, cancel))
            {
                return double.PositiveInfinity;
            }
        } while (Clashes(solver).Any());

        return solver.Objective;
    }

    // Only the pairs that have clashed get a binary. The choices stay as they are unless better ones are found.
    private void Branch(Solver solver, BranchAndBound search, CancellationToken cancel)
    {
        var program = solver.Program.Copy();
        foreach (var (column, (lower, upper)) in _fixed)
        {
            program.Columns[column] = program.Columns[column] with { Lower = lower, Upper = upper };
        }

        List<int> binaries = [.. window.Switches.Select(choice => choice.On), .. _states];
        binaries.ForEach(on => program.Columns[on].IsInteger = true);
        double Most(int column) => Math.Min(program.Columns[column].Upper, 1e4 * program.Columns[column].Unit);

        var firstChoice = program.Columns.Length;
        List<double> inHand = [.. solver.Values];
        foreach (var (one, other) in _contested.Select(pair => window.Exclusive[pair]))
        {
            var runsOne = program.AddColumn(0, 1, 0, 1, isInteger: true);
            program.AddRow(double.NegativeInfinity, 0, new(one, 1), new(runsOne, -Most(one)));
            program.AddRow(double.NegativeInfinity, Most(other), new(other, 1), new(runsOne, Most(other)));
            inHand.Add(Runs(solver, one) ? 1 : 0);
        }

        var (best, bound) = search.Solve(program, double.IsFinite(_cost) ? [.. inHand] : null, cancel);
        HasGivenUp |= best is null && double.IsInfinity(_cost) && !double.IsPositiveInfinity(bound);
        Bound = double.IsFinite(bound) ? Math.Max(Bound, bound) : Bound;
        if (best is null || best.Cost >= _cost)
        {
            return;
        }

        _cost = best.Cost;
        Release(solver);
        binaries.ForEach(on => Fix(solver, on, Math.Round(best.Values[on])));
        foreach (var (i, (one, other)) in _contested.Select(pair => window.Exclusive[pair]).Index())
        {
            Fix(solver, best.Values[firstChoice + i] > 0.5 ? other : one, 0);
        }
    }

    private void Fix(Solver solver, int column, double value)
    {
        var bounds = solver.Program.Columns[column];
        _fixed.TryAdd(column, (bounds.Lower, bounds.Upper));
        solver.SetBounds(column, value, value);
    }
}
