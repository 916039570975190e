using IesActors.Networks.Sparse;

namespace IesActors.Networks.Nonlinear;

/// <summary>
/// Finds a local minimum by a primal-dual interior point method with a filter line search, after Wächter and Biegler,
/// Mathematical Programming 106 (2006). It has no restoration phase: where it gets stuck, the caller relaxes the program.
/// </summary>
internal sealed class InteriorPoint
{
    private const double LastWeight = 1e-10;
    private const double Tolerance = 1e-9;

    // Where rounding keeps the last digits from settling, this is enough.
    private const double LooseTolerance = 1e-7;
    private const int MostLooseIterations = 10;

    private const int MostIterations = 400;
    private const int MostHalvings = 12;
    private const int MostForcedSteps = 8;

    // A step this short makes no progress, and so many in a row mean that the limits cannot be kept from here.
    private const double ShortStep = 1e-3;
    private const int MostShortSteps = 25;

    private readonly NonlinearProgram _program;
    private readonly Barrier _barrier;
    private readonly NewtonSystem _system;
    private readonly Triplets _jacobian = new();
    private readonly Triplets _hessian = new();
    private readonly bool[] _isFixed;
    private readonly double[] _costGradient;
    private readonly double[] _gradient;
    private readonly double[] _curvature;
    private readonly double[] _termSizes;
    private readonly double[] _residuals;
    private readonly double[] _rowScales;
    private readonly double[] _rightSide;
    private readonly double[] _step;
    private readonly double[] _trial;
    private int _forcedSteps;
    private int _shortSteps;

    /// <summary>The first weight is that of the barrier, beside a cost whose slopes are near 1.</summary>
    public InteriorPoint(NonlinearProgram program, double firstWeight)
    {
        var variables = program.Variables.Count;
        var rows = program.RowGroups.Count;
        _program = program;
        _barrier = new Barrier(program.Variables, firstWeight);
        _system = new NewtonSystem(program);
        _isFixed = [.. program.Variables.Select(Barrier.IsFixed)];
        _costGradient = new double[variables];
        _gradient = new double[variables];
        _curvature = new double[variables];
        _termSizes = new double[variables];
        _trial = new double[variables];
        _residuals = new double[rows];
        _rowScales = new double[rows];
        _rightSide = new double[variables + rows];
        _step = new double[variables + rows];
        Values = [.. program.Variables.Select(Barrier.Inside)];
        Duals = new double[rows];
    }

    public double[] Values { get; }

    /// <summary>What the least cost would rise by, for each unit added to a row.</summary>
    public double[] Duals { get; }

    public int Iterations { get; private set; }

    /// <summary>Returns true at a point that meets the conditions of optimality.</summary>
    public bool Solve(CancellationToken cancel)
    {
        _barrier.Centre(Values);
        Differentiate();
        ScaleRows();
        var filter = new Filter(MeritAt(Values).Violation);
        var looseIterations = 0;
        for (; Iterations < MostIterations; Iterations++)
        {
            cancel.ThrowIfCancellationRequested();
            var error = Error();
            while (error <= 10 * _barrier.Weight && _barrier.Weight > LastWeight)
            {
                _barrier.Weight = Math.Max(LastWeight, Math.Min(0.2 * _barrier.Weight, Math.Pow(_barrier.Weight, 1.5)));
                filter.Clear();
                error = Error();
            }

            var isClose = Math.Max(error, _barrier.Weight) <= LooseTolerance;
            looseIterations = isClose ? looseIterations + 1 : 0;
            if ((error <= Tolerance && _barrier.Weight <= LastWeight) || looseIterations > MostLooseIterations)
            {
                return true;
            }

            if (!double.IsFinite(error) || !FindStep() || !TakeStep(filter))
            {
                return isClose;
            }

            Differentiate();
        }

        return false;
    }

    private void Differentiate()
    {
        _jacobian.Clear();
        _hessian.Clear();
        _program.Differentiate(Values, Duals, _costGradient, _jacobian, _hessian);
    }

    // The error of a row with steep terms, as at a very short line, counts for less.
    private void ScaleRows()
    {
        Array.Fill(_rowScales, 1);
        for (var e = 0; e < _jacobian.Count; e++)
        {
            ref var scale = ref _rowScales[_jacobian.Rows[e]];
            scale = Math.Min(scale, 100 / Math.Abs(_jacobian.Values[e]));
        }
    }

    /// <summary>Leaves the point's residuals behind.</summary>
    private Merit MeritAt(double[] x)
    {
        var cost = _program.Evaluate(x, _residuals) + _barrier.Value(x);
        var violation = 0.0;
        for (var row = 0; row < _residuals.Length; row++)
        {
            violation += _rowScales[row] * Math.Abs(_residuals[row]);
        }

        return new(violation, cost);
    }

    /// <summary>The largest error in the conditions of optimality, for the present weight of the barrier.</summary>
    private double Error()
    {
        _costGradient.CopyTo(_gradient, 0);
        _barrier.AddDuals(_gradient);
        Array.Clear(_termSizes);
        for (var e = 0; e < _jacobian.Count; e++)
        {
            var term = _jacobian.Values[e] * Duals[_jacobian.Rows[e]];
            _gradient[_jacobian.Columns[e]] += term;
            _termSizes[_jacobian.Columns[e]] += Math.Abs(term);
        }

        var error = _barrier.ComplementarityError(Values);
        for (var i = 0; i < _gradient.Length; i++)
        {
            // Large terms that cancel leave their rounding.
            error = Math.Max(error, _isFixed[i] ? 0 : Math.Abs(_gradient[i]) / (1 + (0.01 * _termSizes[i])));
        }

        for (var row = 0; row < _residuals.Length; row++)
        {
            error = Math.Max(error, _rowScales[row] * Math.Abs(_residuals[row]));
        }

        return error;
    }

    /// <summary>Leaves the gradient of the cost with the barrier behind.</summary>
    private bool FindStep()
    {
        _costGradient.CopyTo(_gradient, 0);
        Array.Clear(_curvature);
        _barrier.AddDerivatives(Values, _gradient, _curvature);
        if (!_system.TryFactorise(_hessian, _jacobian, _curvature))
        {
            return false;
        }

        for (var i = 0; i < _gradient.Length; i++)
        {
            _rightSide[i] = -_gradient[i];
        }

        for (var e = 0; e < _jacobian.Count; e++)
        {
            _rightSide[_jacobian.Columns[e]] -= _jacobian.Values[e] * Duals[_jacobian.Rows[e]];
        }

        for (var row = 0; row < _residuals.Length; row++)
        {
            _rightSide[Values.Length + row] = -_residuals[row];
        }

        _system.Solve(_rightSide, _step);
        return true;
    }

    /// <summary>Returns false if the search is stuck.</summary>
    private bool TakeStep(Filter filter)
    {
        var length = SearchLine(filter);
        _shortSteps = length < ShortStep ? _shortSteps + 1 : 0;
        if (_forcedSteps > MostForcedSteps || _shortSteps > MostShortSteps)
        {
            return false;
        }

        _barrier.StepDuals(Values, _step, _trial);
        _trial.CopyTo(Values, 0);
        for (var row = 0; row < Duals.Length; row++)
        {
            Duals[row] += length * _step[Values.Length + row];
        }

        return true;
    }

    /// <summary>Returns the share of the step to take, and leaves that point as the trial.</summary>
    private double SearchLine(Filter filter)
    {
        var present = MeritAt(Values);
        var slope = 0.0;
        for (var i = 0; i < Values.Length; i++)
        {
            slope += _gradient[i] * _step[i];
        }

        var longest = _barrier.LongestStep(Values, _step);
        for (var halvings = 0; halvings <= MostHalvings; halvings++)
        {
            var length = Math.ScaleB(longest, -halvings);
            if (filter.Accepts(present, Try(length), slope, length))
            {
                return length;
            }
        }

        // Rounding, or the points left behind, can bar every step. Newton's own step often leads on from there.
        _forcedSteps++;
        filter.Clear();
        Try(longest);
        return longest;
    }

    private Merit Try(double length)
    {
        for (var i = 0; i < Values.Length; i++)
        {
            _trial[i] = Values[i] + (length * _step[i]);
        }

        return MeritAt(_trial);
    }
}
