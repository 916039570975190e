namespace IesActors.Networks.Nonlinear;

/// <summary>How good a point is: the sum of its rows' errors, and its cost with the barrier.</summary>
internal readonly record struct Merit(double Violation, double Cost);

/// <summary>Accepts a step that improves either violation or cost, on the present point and on those left behind.</summary>
internal sealed class Filter(double firstViolation)
{
    private const double Margin = 1e-5;

    private readonly double _mostViolation = 1e4 * Math.Max(1, firstViolation);
    private readonly double _smallViolation = 1e-4 * Math.Max(1, firstViolation);
    private readonly List<Merit> _left = [];

    public void Clear() => _left.Clear();

    /// <summary>The slope is that of the cost along the whole step, and the length is the share of the step that is tried.</summary>
    public bool Accepts(Merit present, Merit trial, double slope, double length)
    {
        var cost = trial.Cost - (1e-14 * Math.Abs(present.Cost));
        if (
            !(trial.Violation <= _mostViolation)
            || !double.IsFinite(cost)
            || _left.Exists(left => trial.Violation >= left.Violation && cost >= left.Cost)
        )
        {
            return false;
        }

        // Close to feasibility, a step that promises a lower cost must deliver it.
        var promisesCost = slope < 0 && length * Math.Pow(-slope, 2.3) > Math.Pow(present.Violation, 1.1);
        if (promisesCost && present.Violation <= _smallViolation)
        {
            return cost <= present.Cost + (1e-8 * length * slope);
        }

        var target = new Merit((1 - Margin) * present.Violation, present.Cost - (1e-8 * present.Violation));
        if (trial.Violation > target.Violation && cost > target.Cost)
        {
            return false;
        }

        _left.Add(target);
        return true;
    }
}
