namespace IesActors.Networks.Optimal;

/// <summary>The coefficients run from the highest power down to the constant.</summary>
internal sealed class Polynomial(params double[] coefficients)
{
    public static readonly Polynomial Zero = new();

    public int Degree { get; } = Math.Max(0, coefficients.SkipWhile(coefficient => coefficient == 0).Count() - 1);

    public Polynomial Derivative =>
        field ??= new([
            .. coefficients.SkipLast(1).Select((coefficient, i) => coefficient * (coefficients.Length - 1 - i)),
        ]);

    /// <summary>A straight line, or a parabola that opens upwards.</summary>
    public bool IsSurelyConvex => Degree < 2 || (Degree == 2 && Derivative.Derivative.At(0) > 0);

    public double At(double x)
    {
        var sum = 0.0;
        foreach (var coefficient in coefficients)
        {
            sum = (sum * x) + coefficient;
        }

        return sum;
    }
}
