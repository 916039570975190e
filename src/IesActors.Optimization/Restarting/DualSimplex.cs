namespace IesActors.Optimization.Restarting;

/// <summary>
/// Solves many relatives of one program, each from that program's optimal basis. HiGHS would factorise the basis and set itself up
/// anew for each, which takes longer than the few pivots that follow.
/// </summary>
/// <remarks>
/// The bounded dual simplex method with steepest edges (Forrest and Goldfarb, 1992). With ρ = B⁻ᵀ·e_r for the place r that leaves,
/// and α = B⁻¹·a_q for the variable q that enters, the weight w_i = ‖B⁻ᵀ·e_i‖² becomes w_i − 2·(α_i/α_r)·(B⁻¹·ρ)_i + (α_i/α_r)²·w_r.
/// It answers only with a solution that <see cref="StandardForm.IsOptimal"/> proves, and leaves all else to HiGHS.
/// </remarks>
internal sealed class DualSimplex
{
    private const double Tolerance = 1e-8;
    private const double LeastPivot = 1e-8;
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
    private readonly (double[] Weights, double[] Costs, double[] ReducedCosts, bool[] AtUpper) _start;
    private readonly int[] _basic;
    private readonly bool[] _isBasic;
    private readonly double[] _values;
    private readonly double[] _reducedCosts;
    private readonly double[] _weights;

    private DualSimplex(LinearProgram original, StandardForm form, Basis basis)
    {
        var (rows, variables) = (form.Rows, form.Variables);
        (_original, _form, _basis, _basic, _isBasic) = (
            original,
            form,
            new(form.Factors),
            [.. form.StartingBasis],
            new bool[variables]
        );
        (_rho, _column, _work, _suspects, _row) = (new(rows), new(rows), new(rows), new(rows), new(variables));
        (_values, _reducedCosts, _weights) = (new double[variables], new double[variables], new double[rows]);
        (Values, Duals) = (new double[original.Columns.Length], new double[rows]);
        form.Adopt(original);
        Price();
        _start = (
            [.. Enumerable.Range(0, rows).Select(SolveRho)],
            [.. form.Cost],
            [.. _reducedCosts],
            [.. basis.Columns.Concat(basis.Rows).Select(status => status == Highs.AtUpper)]
        );
    }

    /// <summary>Each solve overwrites these two.</summary>
    public double[] Values { get; }

    public double[] Duals { get; }

    public double Objective { get; private set; }

    public int Pivots { get; private set; }

    /// <summary>The program's matrix must not change afterwards. Null if its basis cannot be factorised.</summary>
    public static DualSimplex? From(LinearProgram program, Basis basis) =>
        StandardForm.Of(program, basis) is { } form ? new(program, form, basis) : null;

    /// <summary>False if the matrix is another, the program has no solution, or it is too far from the original.</summary>
    public bool TrySolve(LinearProgram relative)
    {
        using var clock = new SolverClock();
        if (!_original.HasMatrixOf(relative))
        {
            return false;
        }

        var isBoxed = Start(relative);
        for (Pivots = 0; ChooseLeaving() is >= 0 and var place; Pivots++)
        {
            if (Pivots == MostPivots || _basis.Size > MostUpdateEntries || !TryPivot(place))
            {
                return false;
            }
        }

        if (isBoxed)
        {
            _form.Adopt(relative);
        }

        var duals = SolveDuals();
        Objective = _form.Unscale(_values, duals, Values, Duals);
        return _form.IsOptimal(_values, duals);
    }

    // Each variable outside the basis goes to the bound that its reduced cost favours. Returns true if such a bound had to be made up.
    private bool Start(LinearProgram relative)
    {
        _form.Adopt(relative);
        _basis.Reset();
        _form.StartingBasis.CopyTo(_basic, 0);
        _start.Weights.CopyTo(_weights, 0);
        _start.ReducedCosts.CopyTo(_reducedCosts, 0);
        if (!_form.Cost.AsSpan().SequenceEqual(_start.Costs))
        {
            Price();
        }

        Array.Clear(_isBasic);
        Array.ForEach(_basic, variable => _isBasic[variable] = true);
        _work.Clear();
        var (lower, upper, isBoxed) = (_form.Lower, _form.Upper, false);
        for (var j = 0; j < _values.Length; j++)
        {
            var isDecided = Math.Abs(_reducedCosts[j]) > Tolerance;
            var (bound, other) =
                (isDecided ? _reducedCosts[j] < 0 : _start.AtUpper[j]) ? (upper[j], lower[j]) : (lower[j], upper[j]);
            if (!_isBasic[j] && !double.IsFinite(bound) && Math.Abs(_reducedCosts[j]) > 10 * Tolerance)
            {
                bound = (double.IsFinite(other) ? other : 0) + Math.CopySign(FarAway, bound);
                (lower[j], upper[j], isBoxed) = (Math.Min(bound, other), Math.Max(bound, other), true);
            }

            if (
                (
                    _values[j] =
                        _isBasic[j] ? 0
                        : double.IsFinite(bound) ? bound
                        : double.IsFinite(other) ? other
                        : 0
                ) != 0
            )
            {
                _work.Add(_form.ByColumn[j], _values[j]);
            }
        }

        _basis.Solve(_work);
        MoveBasics(_work, 1);
        Array.Fill(_suspects.Marks, ulong.MaxValue);
        if (_basic.Length % 64 > 0)
        {
            _suspects.Marks[^1] = (1UL << _basic.Length) - 1;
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
            if (violation <= Tolerance)
            {
                _suspects.Marks[place >> 6] &= ~(1UL << place);
            }
            else if (violation * violation > steepest * _weights[place])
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
        var entering = ChooseEntering(_values[leaving] - bound);
        if (entering < 0)
        {
            return false;
        }

        _column.Clear();
        _column.Add(_form.ByColumn[entering], 1);
        _basis.Solve(_column);
        var pivot = _column.Values[place];

        // The row and the column both give the pivot. If they disagree, rounding has taken over.
        if (!(Math.Abs(pivot - _row.Values[entering]) <= 1e-6 * Math.Abs(pivot)))
        {
            return false;
        }

        var dualStep = _reducedCosts[entering] / pivot;
        foreach (var j in _row)
        {
            _reducedCosts[j] -= dualStep * _row.Values[j];
        }

        Flip(_ratioTest.Flips);
        var step = (_values[leaving] - bound) / pivot;
        MoveBasics(_column, step);
        UpdateWeights(place, weight);
        _basis.Replace(place, _column);
        (_values[leaving], _values[entering], _reducedCosts[leaving]) = (bound, _values[entering] + step, -dualStep);
        (_basic[place], _isBasic[leaving], _isBasic[entering]) = (entering, false, true);
        return true;
    }

    private int ChooseEntering(double excess)
    {
        _row.Clear();
        foreach (var i in _rho)
        {
            _row.Add(_form.ByRow[i], _rho.Values[i]);
        }

        _ratioTest.Clear();
        foreach (var j in _row)
        {
            // The leaving variable falls by row[j] for each unit that j rises.
            var direction = _row.Values[j] * excess > 0 ? 1 : -1;
            if (
                !_isBasic[j]
                && Math.Abs(_row.Values[j]) > LeastPivot
                && (direction > 0 ? _form.Upper[j] - _values[j] : _values[j] - _form.Lower[j]) is > 0 and var range
            )
            {
                _ratioTest.Add(j, direction * _reducedCosts[j], Math.Abs(_row.Values[j]), range);
            }
        }

        return _ratioTest.Choose(Math.Abs(excess));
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
        MoveBasics(_work, 1);
    }

    private void MoveBasics(SparseVector solved, double step)
    {
        foreach (var place in solved)
        {
            _values[_basic[place]] -= step * solved.Values[place];
            _suspects.Marks[place >> 6] |= 1UL << place;
        }
    }

    private void UpdateWeights(int place, double weight)
    {
        _basis.Solve(_rho);
        var pivot = _column.Values[place];
        foreach (var i in _column)
        {
            var share = _column.Values[i] / pivot;
            _weights[i] = double.MaxNative(1e-4, _weights[i] + (share * ((share * weight) - (2 * _rho.Values[i]))));
        }

        _weights[place] = weight / (pivot * pivot);
    }
}
