using IesActors.Optimization.Restarting;

namespace IesActors.Optimization.Condensing;

/// <summary>
/// Finds the optimal basis of a program over periods from a far smaller one, since a pivot takes time in step with a program's size.
/// Columns that equations determine are eliminated, and get a row only once they near a limit. Columns that are far from the
/// margin are held at their bounds until their reduced costs say otherwise.
/// </summary>
/// <remarks>It gives only a basis. The solver that starts from it proves the solution and finds the duals, on the whole program.</remarks>
internal sealed class CondensedProgram
{
    // Of the columns that could be held, this share is not.
    private const double MarginalShare = 0.15;

    // A limit gets its row this share of the column's range before it is reached, which saves rounds.
    private const double NearShare = 0.05;

    private const double Tolerance = 1e-9;
    private const int MostRounds = 20;

    // The rows are dense. Beyond this multiple of the whole program's entries, they would gain little and take much memory.
    private const int MostGrowth = 20;

    private readonly LinearProgram _whole;
    private readonly List<Elimination> _periods;

    // By column: the period's elimination, if that removes it.
    private readonly Elimination?[] _removedBy;
    private readonly SparseVector _sum;
    private readonly Basis _basis;
    private readonly double[] _values;

    // By column: it is a variable of the small program or, if it is eliminated, has a row there.
    private readonly bool[] _isIn;
    private readonly List<Limit> _limits = [];
    private long _entries;

    private CondensedProgram(
        LinearProgram whole,
        List<Elimination> periods,
        Elimination?[] removedBy,
        PeriodSweep sweep
    )
    {
        _whole = whole;
        _periods = periods;
        _removedBy = removedBy;
        _sum = new(removedBy.Length);
        _basis = sweep.Basis;
        _values = sweep.Values;
        _isIn = new bool[_values.Length];
    }

    private bool IsTooLarge => _entries > (long)MostGrowth * _whole.Entries.Length;

    /// <summary>A basis that is optimal, or on the way there. Null if the program seems to have no solution.</summary>
    /// <param name="whole">It is not changed.</param>
    /// <param name="periods">The columns and rows of each, in the order of time.</param>
    /// <param name="plain">
    /// It holds the columns to eliminate, and all rows but the equations that determine those. Such a column must cost nothing,
    /// and stand only in its own period's rows.
    /// </param>
    /// <param name="cancel">Ends a solve at once.</param>
    public static Basis? FindBasis(
        LinearProgram whole,
        IReadOnlyList<(Range Columns, Range Rows)> periods,
        Basis plain,
        CancellationToken cancel
    )
    {
        var sweep = new PeriodSweep(whole, plain);
        var eliminations = new List<Elimination>();
        var removedBy = new Elimination?[whole.Columns.Length];
        foreach (var period in periods)
        {
            if (Elimination.Of(whole, sweep.Matrix, plain, period, eliminations.LastOrDefault()) is not { } elimination)
            {
                return null;
            }

            eliminations.Add(elimination);
            for (var column = period.Columns.Start.Value; column < period.Columns.End.Value; column++)
            {
                removedBy[column] = elimination.Removes(column) ? elimination : null;
            }
        }

        sweep.Solve(periods, cancel);
        var condensed = new CondensedProgram(whole, eliminations, removedBy, sweep);
        condensed.Begin(sweep.Matrix, plain, sweep.Reluctance);
        return condensed.Settle(cancel);
    }

    private void Begin(SparseLines rows, Basis plain, double[] reluctance)
    {
        for (var row = 0; row < plain.Rows.Length; row++)
        {
            if (plain.IsSlack(row))
            {
                Add(new(Substitute(rows[row]), _whole.Rows[row], _basis.Rows, row));
            }
        }

        var known = Array.FindAll(reluctance, cost => cost > 0);
        Array.Sort(known);
        var marginal = known.Length == 0 ? 0 : known[(int)(MarginalShare * known.Length)];
        for (var column = 0; column < _isIn.Length; column++)
        {
            var isBasic = _basis.Columns[column] == Highs.Basic;
            if (!IsEliminated(column))
            {
                _isIn[column] = isBasic || (IsHeld(column) && reluctance[column] <= marginal);
            }
            else if (!isBasic)
            {
                AddLimitOf(column);
            }
        }
    }

    private Basis? Settle(CancellationToken cancel)
    {
        for (var round = 0; round < MostRounds && !IsTooLarge; round++)
        {
            var variables = Enumerable.Range(0, _isIn.Length).Where(IsVariable).ToArray();
            using var solver = new Solver(Build(variables));
            solver.RestartFrom(
                new(
                    Array.ConvertAll(variables, column => _basis.Columns[column]),
                    [.. _limits.Select(limit => limit.Status)]
                )
            );
            var outcome = solver.SolveOrGiveUp(cancel);
            cancel.ThrowIfCancellationRequested();
            if (outcome != Outcome.Optimal)
            {
                if (Release(_ => true))
                {
                    continue;
                }

                return null;
            }

            Keep(solver, variables);
            var hasReleased = ReleaseProfitable(solver.Duals);
            if (!AddNearLimits() && !hasReleased)
            {
                break;
            }
        }

        return _basis;
    }

    private bool IsEliminated(int column) => _removedBy[column] is not null;

    private bool IsVariable(int column) => _isIn[column] && !IsEliminated(column);

    private bool IsHeld(int column) =>
        !_isIn[column] && !IsEliminated(column) && _whole.Columns[column].Lower < _whole.Columns[column].Upper;

    private LinearProgram Build(int[] variables)
    {
        var program = new LinearProgram();
        var numbers = new int[_isIn.Length];
        foreach (var column in variables)
        {
            var (lower, upper, cost, unit, _) = _whole.Columns[column];
            numbers[column] = program.AddColumn(lower, upper, cost, unit);
        }

        foreach (var limit in _limits)
        {
            var row = program.AddRow(limit.Bounds.Lower, limit.Bounds.Upper);
            var constant = limit.Sum.Constant;
            foreach (var (column, factor) in limit.Sum.Terms)
            {
                if (_isIn[column])
                {
                    program.Put(row, numbers[column], factor);
                }
                else
                {
                    constant += factor * _values[column];
                }
            }

            program.PutConstant(row, constant);
        }

        return program;
    }

    private void Keep(Solver solver, int[] variables)
    {
        var basis = solver.GetBasis();
        for (var i = 0; i < variables.Length; i++)
        {
            _values[variables[i]] = solver.Values[i];
            _basis.Columns[variables[i]] = basis.Columns[i];
        }

        for (var i = 0; i < _limits.Count; i++)
        {
            _limits[i].Status = basis.Rows[i];
        }

        _periods.ForEach(period => period.Complete(_values));
    }

    private bool ReleaseProfitable(double[] duals)
    {
        var worth = new double[_values.Length];
        for (var row = 0; row < duals.Length; row++)
        {
            foreach (var (column, factor) in duals[row] == 0 ? [] : _limits[row].Sum.Terms)
            {
                worth[column] += factor * duals[row];
            }
        }

        return Release(column =>
        {
            var cost = _whole.Columns[column].Cost;
            var gain = (worth[column] - cost) * (_basis.Columns[column] == Highs.AtUpper ? -1 : 1);
            return gain > Tolerance * (1 + Math.Abs(cost));
        });
    }

    // Returns true if it released any held column.
    private bool Release(Func<int, bool> isWanted)
    {
        var hasReleased = false;
        for (var column = 0; column < _isIn.Length; column++)
        {
            if (IsHeld(column) && isWanted(column))
            {
                _isIn[column] = true;
                hasReleased = true;
            }
        }

        return hasReleased;
    }

    // Returns true if one of them was broken.
    private bool AddNearLimits()
    {
        var isBroken = false;
        for (var column = 0; column < _isIn.Length; column++)
        {
            var (lower, upper, _, unit, _) = _whole.Columns[column];
            var room = Math.Min(_values[column] - lower, upper - _values[column]);
            if (IsEliminated(column) && !_isIn[column] && room < NearShare * (upper - lower))
            {
                isBroken |= room < -Tolerance * unit;
                AddLimitOf(column);
            }
        }

        return isBroken;
    }

    private void AddLimitOf(int column)
    {
        if (!IsTooLarge)
        {
            _isIn[column] = true;
            var bounds = new Row(_whole.Columns[column].Lower, _whole.Columns[column].Upper);
            Add(new(Substitute([new(column, 1)]), bounds, _basis.Columns, column));
        }
    }

    private Affine Substitute(ReadOnlySpan<Term> terms)
    {
        foreach (var term in terms)
        {
            if (_removedBy[term.Column] is { } elimination)
            {
                return elimination.Substitute(terms, _sum);
            }
        }

        return new(0, [.. terms]);
    }

    private void Add(Limit limit)
    {
        _limits.Add(limit);
        _entries += limit.Sum.Terms.Length;
    }

    /// <summary>A row of the small program. It shares its status with the row or the eliminated column that it stands for.</summary>
    private sealed record Limit(Affine Sum, Row Bounds, int[] Statuses, int Place)
    {
        public int Status
        {
            get => Statuses[Place];
            set => Statuses[Place] = value;
        }
    }
}
