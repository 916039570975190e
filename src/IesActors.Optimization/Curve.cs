namespace IesActors.Optimization;

/// <summary>
/// A piecewise-linear function as weights of its points, in the columns from First on. The weights add up to 1.
/// They lie on the function when only two neighbours are above zero.
/// </summary>
internal sealed record Curve(int First, double[] X, double[] Y)
{
    public int Points => X.Length;

    public double Position(ReadOnlySpan<double> values) => Weighted(X, values);

    /// <summary>The segment, from 0, in which the weighted position falls.</summary>
    public int SegmentOf(ReadOnlySpan<double> values)
    {
        var (position, segment) = (Position(values), 0);
        while (segment + 2 < Points && position > X[segment + 1])
        {
            segment++;
        }

        return segment;
    }

    /// <summary>How far the weighted point lies off the function, as a share of its height.</summary>
    public double Deviation(ReadOnlySpan<double> values)
    {
        var k = SegmentOf(values);
        var onCurve = double.Lerp(Y[k], Y[k + 1], (Position(values) - X[k]) / (X[k + 1] - X[k]));
        return Math.Abs(Weighted(Y, values) - onCurve) / (Y[^1] - Y[0]);
    }

    public void Restrict(Solver solver, int segment) => Restrict(solver, segment, segment + 1);

    /// <summary>Lets only the points from <paramref name="low"/> to <paramref name="high"/> carry weight.</summary>
    public void Restrict(Solver solver, int low, int high)
    {
        for (var point = 0; point < Points; point++)
        {
            solver.SetBounds(First + point, 0, point >= low && point <= high ? 1 : 0);
        }
    }

    private double Weighted(double[] coordinates, ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        for (var point = 0; point < Points; point++)
        {
            sum += coordinates[point] * values[First + point];
        }

        return sum;
    }
}
