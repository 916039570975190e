namespace IesActors.Networks.Nonlinear;

/// <summary>The logarithmic barrier −μ·Σ ln(distance to a bound), and the duals of the bounds.</summary>
internal sealed class Barrier
{
    // Bounds give way by this much, so that limits that leave just one point still have an inside.
    private const double Relaxation = 1e-10;
    private const double StartingDistance = 0.01;

    // How far a dual may stray from μ / distance.
    private const double MostStray = 1e10;

    // A slight pull back to its bound keeps a variable with only one from being pushed away for ever.
    private const double Damping = 1e-5;

    private readonly Bound[] _bounds;
    private readonly double[] _duals;
    private readonly double[] _dualSteps;

    public Barrier(IReadOnlyList<Variable> variables, double weight)
    {
        var bounds = new List<Bound>();
        foreach (var (index, variable) in variables.Index().Where(entry => !IsFixed(entry.Item)))
        {
            var pull = double.IsFinite(variable.Upper - variable.Lower) ? 0 : Damping;
            if (double.IsFinite(variable.Lower))
            {
                bounds.Add(new(index, Sign: 1, variable.Lower - Relaxation, pull));
            }

            if (double.IsFinite(variable.Upper))
            {
                bounds.Add(new(index, Sign: -1, variable.Upper + Relaxation, pull));
            }
        }

        Weight = weight;
        _bounds = [.. bounds];
        _duals = new double[_bounds.Length];
        _dualSteps = new double[_bounds.Length];
    }

    /// <summary>μ.</summary>
    public double Weight { get; set; }

    /// <summary>The share of the way to a bound that one step may go.</summary>
    private double Reach => Math.Max(0.99, 1 - Weight);

    public static bool IsFixed(Variable variable) => variable.Upper - variable.Lower < Relaxation;

    /// <summary>A variable's starting value, moved inside its bounds.</summary>
    public static double Inside(Variable variable)
    {
        if (IsFixed(variable))
        {
            return variable.Lower;
        }

        var margin = StartingDistance * Math.Min(1, variable.Upper - variable.Lower);
        return Math.Clamp(variable.Start, variable.Lower + margin, variable.Upper - margin);
    }

    public void Centre(double[] x)
    {
        for (var b = 0; b < _bounds.Length; b++)
        {
            _duals[b] = Weight / _bounds[b].Distance(x);
        }
    }

    public double Value(double[] x)
    {
        var sum = 0.0;
        foreach (var bound in _bounds)
        {
            var distance = bound.Distance(x);
            sum += (bound.Pull * distance) - Math.Log(distance);
        }

        return Weight * sum;
    }

    public void AddDerivatives(double[] x, double[] gradient, double[] curvature)
    {
        for (var b = 0; b < _bounds.Length; b++)
        {
            var bound = _bounds[b];
            var distance = bound.Distance(x);
            gradient[bound.Variable] += bound.Sign * Weight * (bound.Pull - (1 / distance));
            curvature[bound.Variable] += _duals[b] / distance;
        }
    }

    /// <summary>Adds the bounds' part of the gradient of the Lagrangian.</summary>
    public void AddDuals(double[] gradient)
    {
        for (var b = 0; b < _bounds.Length; b++)
        {
            gradient[_bounds[b].Variable] -= _bounds[b].Sign * _duals[b];
        }
    }

    /// <summary>The largest error in distance · dual = μ.</summary>
    public double ComplementarityError(double[] x)
    {
        var error = 0.0;
        for (var b = 0; b < _bounds.Length; b++)
        {
            error = Math.Max(error, Math.Abs((_bounds[b].Distance(x) * _duals[b]) - Weight));
        }

        return error;
    }

    /// <summary>The largest share of a step, up to 1, that stays inside the bounds.</summary>
    public double LongestStep(double[] x, double[] step)
    {
        var length = 1.0;
        foreach (var bound in _bounds)
        {
            var approach = -bound.Sign * step[bound.Variable];
            if (approach > 0)
            {
                length = Math.Min(length, Reach * bound.Distance(x) / approach);
            }
        }

        return length;
    }

    /// <summary>Takes the Newton step of the duals that goes with a step from x, as far as they stay positive.</summary>
    public void StepDuals(double[] x, double[] step, double[] next)
    {
        var length = 1.0;
        for (var b = 0; b < _bounds.Length; b++)
        {
            var bound = _bounds[b];
            _dualSteps[b] =
                ((Weight - (_duals[b] * bound.Sign * step[bound.Variable])) / bound.Distance(x)) - _duals[b];
            if (_dualSteps[b] < 0)
            {
                length = Math.Min(length, -Reach * _duals[b] / _dualSteps[b]);
            }
        }

        for (var b = 0; b < _bounds.Length; b++)
        {
            var central = Weight / _bounds[b].Distance(next);
            var dual = _duals[b] + (length * _dualSteps[b]);
            _duals[b] = Math.Max(central / MostStray, Math.Min(dual, central * MostStray));
        }
    }

    /// <summary>The sign is 1 for a lower bound, and -1 for an upper one.</summary>
    private readonly record struct Bound(int Variable, int Sign, double Limit, double Pull)
    {
        public double Distance(double[] x) => Sign * (x[Variable] - Limit);
    }
}
