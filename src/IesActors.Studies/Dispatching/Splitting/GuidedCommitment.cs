using IesActors.Model.Dispatching;
using IesActors.Optimization.Integers;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>
/// Commits the units of a window as a part did, where the run has come to it in another state. If that breaks a minimum time or
/// costs too much, only the steps that will be followed are chosen anew, so that the next window can join the part.
/// </summary>
/// <param name="window">It has at least one unit.</param>
/// <param name="guide">The part's solution.</param>
/// <param name="committed">The number of steps that will be followed.</param>
internal sealed class GuidedCommitment(WindowBuilder window, WindowGuide guide, int committed)
{
    /// <summary>The part's commitments were not taken as they are.</summary>
    public bool HasSearched { get; private set; }

    /// <summary>The part's basis with its commitments, for the program as it was built. From it, the run reaches the same solution.</summary>
    public Basis? Committed { get; set; }

    /// <summary>The solver must hold the relaxation's solution. It does so again if this returns null, for a search without a guide.</summary>
    public Incumbent? Find(Solver solver, double gap, Deadline deadline, CancellationToken cancel)
    {
        // Joining the part may cost half the gap. If the part missed the gap, a search here would do no better.
        var bound = solver.Objective;
        var joining = gap / 2;
        var relaxed = solver.GetBasis();
        if (Committed is { } basis && basis.Columns.Length == relaxed.Columns.Length)
        {
            var added = Enumerable.Repeat(Highs.Basic, relaxed.Rows.Length - basis.Rows.Length);
            solver.RestartFrom(basis with { Rows = [.. basis.Rows, .. added] });
        }

        var found = WithStatesFrom(0, solver, () => new([.. solver.Values], solver.Objective), cancel);
        if (found?.Cost <= bound + Math.Max(gap, guide.Choices.Cost - guide.Choices.Bound + joining))
        {
            return found;
        }

        Incumbent? Search() =>
            solver.Objective <= bound + joining
                ? new CommitmentSearch(window, guide.Start).Find(
                    solver,
                    bound + gap + joining - solver.Objective,
                    deadline,
                    cancel
                )
                : null;

        HasSearched = true;
        solver.RestartFrom(relaxed);
        found = WithStatesFrom(committed - 1, solver, Search, cancel);
        if (found is null)
        {
            solver.RestartFrom(relaxed);
            IntegerSearch.Solve(solver, cancel);
        }

        return found;
    }

    // A unit that owes a minimum time keeps its own state.
    private Incumbent? WithStatesFrom(int first, Solver solver, Func<Incumbent?> find, CancellationToken cancel)
    {
        var own = new List<(int On, Column Bounds)>();
        foreach (var (asset, unit) in window.Units)
        {
            foreach (var (on, isOn) in unit.OnOff.OnColumns.Zip(guide.Start.StatesOf(asset, window)).Skip(first))
            {
                var bounds = solver.Program.Columns[on];
                var state = Math.Min(Math.Max(isOn ? 1 : 0, bounds.Lower), bounds.Upper);
                own.Add((on, bounds));
                solver.SetBounds(on, state, state);
            }
        }

        var found = IntegerSearch.Solve(solver, cancel) ? find() : null;
        own.ForEach(state => solver.SetBounds(state.On, state.Bounds.Lower, state.Bounds.Upper));
        return found;
    }
}
