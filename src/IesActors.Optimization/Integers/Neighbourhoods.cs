namespace IesActors.Optimization.Integers;

/// <summary>Improves a commitment by freeing a few states at a time, in a few steps, and letting HiGHS choose among those.</summary>
/// <param name="program">The relaxation.</param>
/// <param name="units">All have the same number of steps.</param>
/// <param name="steps">The columns of each step.</param>
internal sealed class Neighbourhoods(LinearProgram program, IReadOnlyList<OnOffUnit> units, IReadOnlyList<Range> steps)
{
    // Flows and stores may answer a change for this many steps before and after it.
    private const int Margin = 8;

    private readonly Incidence _matrix = new(program);

    /// <summary>Returns a cheaper solution, or the same one.</summary>
    /// <param name="best">All but the free states stay as in this.</param>
    /// <param name="first">The first step with free states.</param>
    /// <param name="end">The step after the last.</param>
    /// <param name="isFree">Says which states are, by unit and step.</param>
    /// <param name="search">How far HiGHS goes.</param>
    /// <param name="cancel">Ends it at once.</param>
    public Incumbent Improve(
        Incumbent best,
        int first,
        int end,
        Func<OnOffUnit, int, bool> isFree,
        BranchAndBound search,
        CancellationToken cancel
    )
    {
        var columns = program.Columns.ToArray();
        void Fix(int column, double value) => columns[column] = columns[column] with { Lower = value, Upper = value };

        foreach (var far in steps.Where((_, step) => step < first - Margin || step >= end + Margin))
        {
            for (var column = far.Start.Value; column < far.End.Value; column++)
            {
                Fix(column, best.Values[column]);
            }
        }

        foreach (var unit in units)
        {
            foreach (var (step, on) in unit.On.Index())
            {
                columns[on].IsInteger = true;
                if (step < first || step >= end || !isFree(unit, step))
                {
                    Fix(on, Math.Round(best.Values[on]));
                }
            }
        }

        var part = new Restriction(_matrix, columns, program.Rows);
        if (!part.IsFeasible || !part.Program.Columns.ToArray().Any(column => column.IsInteger))
        {
            return best;
        }

        var (found, _) = search.Solve(part.Program, part.Narrow(best.Values), cancel);
        return found is not null && found.Cost + part.FixedCost < best.Cost - (1e-9 * Math.Abs(best.Cost))
            ? new(part.Widen(found.Values), found.Cost + part.FixedCost)
            : best;
    }
}
