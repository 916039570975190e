using IesActors.Networks.Sparse;

namespace IesActors.Networks.Nonlinear;

/// <summary>The equations of a step in the variables and the duals: [H + Σ + δ·I, Jᵀ; J, −ε·I], where Σ is the barrier's curvature.</summary>
/// <remarks>
/// The step leads downhill only if the matrix has exactly one negative eigenvalue for each row of J, so δ is raised until it has.
/// </remarks>
internal sealed class NewtonSystem
{
    // These keep the matrix regular where rows depend on each other, or a variable has neither cost nor bounds.
    private const double RowShift = 1e-13;
    private const double LeastShift = 1e-11;

    private const double MostShift = 1e20;
    private const int MostRefinements = 4;

    private readonly Triplets _matrix = new();
    private readonly bool[] _isFixed;
    private readonly int[] _groups;
    private readonly double[] _residual;
    private SymmetricLdl? _factors;
    private double _lastShift;

    public NewtonSystem(NonlinearProgram program)
    {
        _isFixed = [.. program.Variables.Select(Barrier.IsFixed)];
        _groups = [.. program.Variables.Select(variable => variable.Group), .. program.RowGroups];
        _residual = new double[_groups.Length];
    }

    /// <summary>Returns false if no shift gives the right inertia.</summary>
    public bool TryFactorise(Triplets hessian, Triplets jacobian, double[] curvature)
    {
        Fill(hessian, jacobian);
        _factors ??= new SymmetricLdl(_matrix, _groups);
        if (HasRightInertia(curvature, LeastShift))
        {
            return true;
        }

        var growth = _lastShift == 0 ? 100 : 8;
        for (
            var shift = _lastShift == 0 ? 1e-4 : Math.Max(LeastShift, _lastShift / 3);
            shift < MostShift;
            shift *= growth
        )
        {
            if (HasRightInertia(curvature, shift))
            {
                _lastShift = shift;
                return true;
            }
        }

        return false;
    }

    /// <summary>Both vectors hold the variables first, and then the rows.</summary>
    public void Solve(double[] rightSide, double[] solution)
    {
        Array.Clear(solution);
        var size = FindResidual(rightSide, solution);
        var enough = 1e-12 * size;
        var before = double.PositiveInfinity;
        for (var pass = 0; pass < MostRefinements && size > enough && size < before / 2; pass++)
        {
            _factors!.Solve(_residual);
            for (var i = 0; i < solution.Length; i++)
            {
                solution[i] += _residual[i];
            }

            before = size;
            size = FindResidual(rightSide, solution);
        }
    }

    // The diagonal comes first. A fixed variable keeps only that.
    private void Fill(Triplets hessian, Triplets jacobian)
    {
        _matrix.Clear();
        for (var i = 0; i < _groups.Length; i++)
        {
            _matrix.Add(i, i, i < _isFixed.Length ? 1 : -RowShift);
        }

        for (var e = 0; e < hessian.Count; e++)
        {
            if (!_isFixed[hessian.Rows[e]] && !_isFixed[hessian.Columns[e]])
            {
                _matrix.Add(hessian.Rows[e], hessian.Columns[e], hessian.Values[e]);
            }
        }

        for (var e = 0; e < jacobian.Count; e++)
        {
            if (!_isFixed[jacobian.Columns[e]])
            {
                _matrix.Add(_isFixed.Length + jacobian.Rows[e], jacobian.Columns[e], jacobian.Values[e]);
            }
        }
    }

    private bool HasRightInertia(double[] curvature, double shift)
    {
        var diagonal = _matrix.Values;
        for (var i = 0; i < _isFixed.Length; i++)
        {
            diagonal[i] = _isFixed[i] ? 1 : curvature[i] + shift;
        }

        return _factors!.TryFactorise() && _factors.NegativeEigenvalues <= _groups.Length - _isFixed.Length;
    }

    /// <summary>Returns its largest entry.</summary>
    private double FindResidual(double[] rightSide, double[] solution)
    {
        for (var i = 0; i < rightSide.Length; i++)
        {
            _residual[i] = i < _isFixed.Length && _isFixed[i] ? 0 : rightSide[i];
        }

        var rows = _matrix.Rows;
        var columns = _matrix.Columns;
        var values = _matrix.Values;
        for (var e = 0; e < values.Length; e++)
        {
            _residual[rows[e]] -= values[e] * solution[columns[e]];
            if (rows[e] != columns[e])
            {
                _residual[columns[e]] -= values[e] * solution[rows[e]];
            }
        }

        var largest = 0.0;
        foreach (var entry in _residual)
        {
            largest = Math.Max(largest, Math.Abs(entry));
        }

        return largest;
    }
}
