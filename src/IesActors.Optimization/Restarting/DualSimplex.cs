using System.Runtime.InteropServices;

namespace IesActors.Optimization.Restarting;

/// <summary>
/// Solves many relatives of one program, each from that program's optimal basis. HiGHS would factorise the basis and set itself up
/// anew for each, which takes longer than the few pivots that follow.
/// </summary>
/// <remarks>
/// The bounded dual simplex method (Forrest and Goldfarb, 1992). The weights w_i = ‖B⁻ᵀ·e_i‖² start exact, and are updated as
/// in Devex, which spares a solve in each pivot: with α = B⁻¹·a_q for the variable q that enters at place r, w_i rises to (α_i/α_r)²·w_r.
/// It answers only with a solution that <see cref="StandardForm.IsOptimal"/> proves, and leaves all else to HiGHS.
/// </remarks>
internal sealed class DualSimplex
{
    private const double Tolerance = 1e-8;
    private const double FarAway = 1e4;
    private const int MostPivots = 1500;
    private const int MostUpdateEntries = 300_000;

    private readonly LinearProgram _original;
    private readonly StandardForm _form;
    private readonly UpdatedBasis _basis;
    private readonly RatioTest _ratioTest = new();
    private readonly SparseVector _rho;
    private readonly SparseVector _column;
    private readonly SparseVector _work;
    private readonly SparseVector _row;
    private readonly SparseVector _suspects;
    private readonly (double[] Weights, double[] Costs, double[] ReducedCosts, bool[] AtUpper, bool[] IsBasic) _start;
    private readonly int[] _basic;

    // Only the variables that may enter have reduced costs that are kept up to date.
    private readonly EnteringRows _entering;
    private readonly Term[] _pivotRow;
    private readonly Term[] _pivotColumn;
    private readonly Term[] _moves;
    private readonly double[] _values;
    private readonly double[] _reducedCosts;
    private readonly double[] _weights;
    private ColumnStart? _columnStart;

    private DualSimplex(LinearProgram original, StandardForm form, Basis basis)
    {
        var (rows, variables) = (form.Rows, form.Variables);
        _original = original;
        _form = form;
        _basis = new(form.Factors, rows);
        _basic = [.. form.StartingBasis];
        (_rho, _column, _work, _suspects, _row) = (new(rows), new(rows), new(rows), new(rows), new(variables));
        (_values, _reducedCosts, _weights) = (new double[variables], new double[variables], new double[rows]);
        (Values, Duals) = (new double[original.Columns.Length], new double[rows]);
        _entering = new(form);
        _pivotRow = new Term[variables];
        _pivotColumn = new Term[rows];
        _moves = new Term[rows];
        form.AdoptColumns(original);
        form.AdoptRows(original);
        Price();
        _start = (
            [.. Enumerable.Range(0, rows).Select(SolveRho)],
            [.. form.Cost],
            [.. _reducedCosts],
            [.. basis.Columns.Concat(basis.Rows).Select(status => status == Highs.AtUpper)],
            [.. basis.Columns.Concat(basis.Rows).Select(status => status == Highs.Basic)]
        );
    }

    /// <summary>Each solve overwrites these two.</summary>
    public double[] Values { get; }

    public double[] Duals { get; }

    public double Objective { get; private set; }

    public int Pivots { get; private set; }

    /// <summary>The program must not change afterwards. Null if its basis cannot be factorised.</summary>
    public static DualSimplex? From(LinearProgram program, Basis basis) =>
        StandardForm.Of(program, basis) is { } form ? new(program, form, basis) : null;

    /// <summary>False if the matrix is another, the program has no solution, or it is too far from the original.</summary>
    public bool TrySolve(LinearProgram relative) => _original.HasMatrixOf(relative) && TrySolve(relative, relative);

    /// <summary>Solves the original with the relative's bounds on its rows, as other inflows give them. Nothing else of the relative is read.</summary>
    public bool TrySolveWithRowsOf(LinearProgram relative) => TrySolve(_original, relative);

    private bool TrySolve(LinearProgram ofColumns, LinearProgram ofRows)
    {
        using var clock = new SolverClock();
        var isBoxed = Start(ofColumns, ofRows);
        for (Pivots = 0; ChooseLeaving() is >= 0 and var place; Pivots++)
        {
            if (Pivots == MostPivots || _basis.Size > MostUpdateEntries || !TryPivot(place))
            {
                return false;
            }
        }

        if (isBoxed)
        {
            _form.AdoptColumns(ofColumns);
            _form.AdoptRows(ofRows);
        }

        var duals = SolveDuals();
        Objective = _form.Unscale(_values, duals, Values, Duals);
        return _form.IsOptimal(_values, duals);
    }

    // Returns true if a bound had to be made up.
    private bool Start(LinearProgram ofColumns, LinearProgram ofRows)
    {
        _basis.Reset();
        _form.StartingBasis.CopyTo(_basic, 0);
        _start.Weights.CopyTo(_weights, 0);
        _start.ReducedCosts.CopyTo(_reducedCosts, 0);
        _work.Clear();
        var isBoxed = StartColumns(ofColumns);
        _form.AdoptRows(ofRows);
        isBoxed |= PlaceAtBounds(from: Values.Length, to: _values.Length);
        _basis.Solve(_work);
        MoveBasics(_work.MoveTo(_moves), 1);
        Array.Fill(_suspects.Marks, ulong.MaxValue);
        if (_basic.Length % 64 > 0)
        {
            _suspects.Marks[^1] = (1UL << _basic.Length) - 1;
        }

        return isBoxed;
    }

    // Relatives that differ only in their rows, as those of other inflows or demands do, share this part of the start.
    private bool StartColumns(LinearProgram relative)
    {
        var isOriginal = MemoryMarshal
            .AsBytes(relative.Columns)
            .SequenceEqual(MemoryMarshal.AsBytes(_original.Columns));
        if (isOriginal && _columnStart is { } known)
        {
            known.Values.CopyTo(_values, 0);
            _entering.Set(known.MayEnter);
            _work.Add(known.Activities, 1);
            return false;
        }

        _form.AdoptColumns(relative);
        var isRepriced = !_form.Cost.AsSpan().SequenceEqual(_start.Costs);
        if (isRepriced)
        {
            Price();
            _work.Clear();
        }

        var isBoxed = PlaceAtBounds(from: 0, to: Values.Length);
        _columnStart =
            isOriginal && !isBoxed && !isRepriced
                ? new([.. _values], [.. _entering.MayEnter[..Values.Length]], _work.ToTerms())
                : null;
        return isBoxed;
    }

    // Each variable outside the basis goes to the bound that its reduced cost favours.
    private bool PlaceAtBounds(int from, int to)
    {
        var lower = _form.Lower;
        var upper = _form.Upper;
        var isBoxed = false;
        for (var j = from; j < to; j++)
        {
            if (_start.IsBasic[j])
            {
                _values[j] = 0;
                _entering.Set(j, mayEnter: false);
                continue;
            }

            var isAtUpper = Math.Abs(_reducedCosts[j]) > Tolerance ? _reducedCosts[j] < 0 : _start.AtUpper[j];
            var bound = isAtUpper ? upper[j] : lower[j];
            var other = isAtUpper ? lower[j] : upper[j];
            if (!double.IsFinite(bound) && Math.Abs(_reducedCosts[j]) > 10 * Tolerance)
            {
                bound = (double.IsFinite(other) ? other : 0) + Math.CopySign(FarAway, bound);
                lower[j] = Math.Min(bound, other);
                upper[j] = Math.Max(bound, other);
                isBoxed = true;
            }

            _entering.Set(j, mayEnter: lower[j] < upper[j]);
            _values[j] =
                double.IsFinite(bound) ? bound
                : double.IsFinite(other) ? other
                : 0;
            if (_values[j] != 0)
            {
                _work.Add(_form.ByColumn[j], _values[j]);
            }
        }

        return isBoxed;
    }

    private double[] SolveDuals()
    {
        _work.Clear();
        for (var place = 0; place < _basic.Length; place++)
        {
            _work.Add(place, _form.Cost[_basic[place]]);
        }

        _basis.SolveTransposed(_work);
        return _work.Values;
    }

    private void Price()
    {
        var duals = SolveDuals();
        for (var j = 0; j < _reducedCosts.Length; j++)
        {
            _reducedCosts[j] = _form.Cost[j] - SparseLines.Dot(_form.ByColumn[j], duals);
        }
    }

    /// <summary>Returns ‖ρ‖².</summary>
    private double SolveRho(int place)
    {
        _rho.Clear();
        _rho.Add(place, 1);
        _basis.SolveTransposed(_rho);
        var weight = 0.0;
        foreach (var i in _rho)
        {
            weight += _rho.Values[i] * _rho.Values[i];
        }

        return weight;
    }

    // Only a place whose value has moved can have left its bounds.
    private int ChooseLeaving()
    {
        var (best, steepest) = (-1, 0.0);
        foreach (var place in _suspects)
        {
            var variable = _basic[place];
            var violation = double.MaxNative(
                _form.Lower[variable] - _values[variable],
                _values[variable] - _form.Upper[variable]
            );
            var isWithin = violation <= Tolerance;
            _suspects.Marks[place >> 6] &= ~((isWithin ? 1UL : 0UL) << place);
            if (!isWithin & (violation * violation > steepest * _weights[place]))
            {
                (best, steepest) = (place, violation * violation / _weights[place]);
            }
        }

        return best;
    }

    private bool TryPivot(int place)
    {
        var leaving = _basic[place];
        var bound = _values[leaving] < _form.Lower[leaving] ? _form.Lower[leaving] : _form.Upper[leaving];
        var weight = SolveRho(place);
        var row = SolvePivotRow();
        var entering = ChooseEntering(row, _values[leaving] - bound);
        if (entering < 0)
        {
            return false;
        }

        _column.Add(_form.ByColumn[entering], 1);
        _basis.Solve(_column);
        var pivot = _column.Values[place];
        var column = _column.MoveTo(_pivotColumn);

        // The row and the column both give the pivot. If they disagree, rounding has taken over.
        if (!(Math.Abs(pivot - SparseLines.Dot(_form.ByColumn[entering], _rho.Values)) <= 1e-6 * Math.Abs(pivot)))
        {
            return false;
        }

        var dualStep = _reducedCosts[entering] / pivot;
        foreach (var (j, entry) in row)
        {
            _reducedCosts[j] -= dualStep * entry;
        }

        Flip(_ratioTest.Flips);
        var step = (_values[leaving] - bound) / pivot;
        MoveBasics(column, step);
        UpdateWeights(column, place, weight / (pivot * pivot));
        _basis.Replace(place, pivot, column);
        (_values[leaving], _values[entering], _reducedCosts[leaving]) = (bound, _values[entering] + step, -dualStep);
        _basic[place] = entering;
        _entering.Set(entering, mayEnter: false);
        _entering.Set(leaving, mayEnter: _form.Lower[leaving] < _form.Upper[leaving]);
        return true;
    }

    private ReadOnlySpan<Term> SolvePivotRow()
    {
        foreach (var i in _rho)
        {
            _row.Add(_entering[i], _rho.Values[i]);
        }

        return _row.MoveTo(_pivotRow);
    }

    private int ChooseEntering(ReadOnlySpan<Term> row, double excess)
    {
        _ratioTest.Begin(Math.Abs(excess));
        var lower = _form.Lower;
        var upper = _form.Upper;
        var values = _values;
        var reducedCosts = _reducedCosts;
        foreach (var (j, entry) in row)
        {
            // The leaving variable falls by the entry for each unit that j rises.
            var direction = double.CopySign(1, entry * excess);
            var range = double.MaxNative(direction * (upper[j] - values[j]), direction * (lower[j] - values[j]));
            _ratioTest.Add(j, direction * reducedCosts[j], Math.Abs(entry), range);
        }

        return _ratioTest.Choose();
    }

    private void Flip(List<int> variables)
    {
        if (variables.Count == 0)
        {
            return;
        }

        _work.Clear();
        foreach (var j in variables)
        {
            var other = _values[j] == _form.Lower[j] ? _form.Upper[j] : _form.Lower[j];
            _work.Add(_form.ByColumn[j], other - _values[j]);
            _values[j] = other;
        }

        _basis.Solve(_work);
        MoveBasics(_work.MoveTo(_moves), 1);
    }

    private void MoveBasics(ReadOnlySpan<Term> solved, double step)
    {
        foreach (var (place, entry) in solved)
        {
            _values[_basic[place]] -= step * entry;
            _suspects.Marks[place >> 6] |= 1UL << place;
        }
    }

    private void UpdateWeights(ReadOnlySpan<Term> column, int place, double newWeight)
    {
        foreach (var (i, entry) in column)
        {
            _weights[i] = double.MaxNative(_weights[i], entry * entry * newWeight);
        }

        _weights[place] = newWeight;
    }

    /// <summary>Where the original's columns start, and what they then add to each row.</summary>
    private sealed record ColumnStart(double[] Values, bool[] MayEnter, Term[] Activities);
}
