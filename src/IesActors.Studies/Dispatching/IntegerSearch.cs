using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching;

/// <summary>
/// Settles a window's yes-or-no choices, and fixes them so that the program stays linear and has prices. It rounds the relaxation,
/// and calls on branch and bound only if that misses the gap.
/// </summary>
internal sealed class IntegerSearch(WindowBuilder window, TimeSpan? timeLimit)
{
    // A fixed amount of work, so that a result does not depend on the machine.
    private const int MostNodes = 2000;

    private readonly Dictionary<int, (double Lower, double Upper)> _fixed = [];
    private readonly SortedSet<int> _contested = [];

    private List<int> States => field ??= [.. window.Units.Values.SelectMany(unit => unit.OnOff.OnColumns)];

    public bool HasFixed => _fixed.Count > 0;

    /// <summary>The last search found no choices that are feasible.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>No choices cost less than this.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The solver must hold an optimal solution. Returns true if it must solve again.</summary>
    public bool Settle(Solver solver, double gap, CancellationToken cancel)
    {
        HasFailed = false;
        if (
            !Clashes(solver).Any()
            && window.Switches.TrueForAll(choice => _fixed.ContainsKey(choice.On))
            && States.TrueForAll(_fixed.ContainsKey)
        )
        {
            return false;
        }

        if (HasFixed)
        {
            _contested.UnionWith(Clashes(solver));
            Release(solver);
            Solve(solver, cancel);
        }

        Bound = solver.Objective;
        var rounded = Round(solver, cancel);
        if (rounded > Bound + gap)
        {
            var fallback = _fixed.Keys.ToDictionary(column => column, column => solver.Program.Columns[column]);
            Release(solver);
            if (!Branch(solver, gap, rounded, cancel))
            {
                HasFailed = double.IsInfinity(rounded);
                foreach (var (column, bounds) in fallback)
                {
                    Fix(solver, column, bounds.Lower);
                }
            }
        }

        return true;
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

    private static bool Solve(Solver solver, CancellationToken cancel)
    {
        var outcome = solver.SolveOrGiveUp(cancel);
        cancel.ThrowIfCancellationRequested();
        return outcome == Outcome.Optimal;
    }

    private IEnumerable<int> Clashes(Solver solver) =>
        Enumerable
            .Range(0, window.Exclusive.Count)
            .Where(i => Runs(solver, window.Exclusive[i].One) && Runs(solver, window.Exclusive[i].Other));

    // Whatever runs is switched on, and of two opposed flows the smaller is stopped. Returns the cost, which is infinite if that fails.
    private double Round(Solver solver, CancellationToken cancel)
    {
        window.Switches.ForEach(choice => Fix(solver, choice.On, Runs(solver, choice.Flow) ? 1 : 0));
        States.ForEach(on => Fix(solver, on, Runs(solver, on) ? 1 : 0));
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

    // Only the pairs that have clashed get a binary. Returns false if nothing better than the rounding was found.
    private bool Branch(Solver solver, double gap, double toBeat, CancellationToken cancel)
    {
        var program = solver.Program.Copy();
        window.Switches.ForEach(choice => program.Columns[choice.On].IsInteger = true);
        States.ForEach(on => program.Columns[on].IsInteger = true);
        double Most(int column) => Math.Min(program.Columns[column].Upper, 1e4 * program.Columns[column].Unit);

        var firstChoice = program.Columns.Length;
        foreach (var (one, other) in _contested.Select(pair => window.Exclusive[pair]))
        {
            var runsOne = program.AddColumn(0, 1, 0, 1, isInteger: true);
            program.AddRow(double.NegativeInfinity, 0, new(one, 1), new(runsOne, -Most(one)));
            program.AddRow(double.NegativeInfinity, Most(other), new(other, 1), new(runsOne, Most(other)));
        }

        using var exact = new Solver(program);
        exact.SetAbsoluteGap(gap);
        exact.Set(timeLimit is null ? "mip_max_nodes" : "time_limit", $"{timeLimit?.TotalSeconds ?? MostNodes}");

        // HiGHS may take seconds to notice a cancellation in its search, so the search has a thread that can be left behind.
        Task.Factory.StartNew(
                () => exact.Solve(cancel: cancel),
                cancel,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .WaitAsync(cancel)
            .GetAwaiter()
            .GetResult();
        cancel.ThrowIfCancellationRequested();
        Bound = double.IsFinite(exact.Bound) ? Math.Max(Bound, exact.Bound) : Bound;
        if (!(exact.Objective < toBeat))
        {
            return false;
        }

        window.Switches.ForEach(choice => Fix(solver, choice.On, Math.Round(exact.Values[choice.On])));
        States.ForEach(on => Fix(solver, on, Math.Round(exact.Values[on])));
        foreach (var (i, pair) in _contested.Index())
        {
            Fix(
                solver,
                exact.Values[firstChoice + i] > 0.5 ? window.Exclusive[pair].Other : window.Exclusive[pair].One,
                0
            );
        }

        return true;
    }

    private void Fix(Solver solver, int column, double value)
    {
        var bounds = solver.Program.Columns[column];
        _fixed.TryAdd(column, (bounds.Lower, bounds.Upper));
        solver.SetBounds(column, value, value);
    }
}
