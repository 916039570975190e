using System.Numerics;
using IesActors.Networks.Power;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Optimal;

/// <summary>The optimal flow by the AC equations in polar form, with exact first and second derivatives.</summary>
/// <remarks>
/// The power into a branch at bus i is S = O + T, with O = |V_i|² · conj(Y_ii) and T = V_i · conj(Y_ij · V_j).
/// A rating r is kept as √(1 + |S|²/r²) ≤ √2. Unlike |S| that is smooth, and unlike |S|² it is nearly straight far from the limit.
/// </remarks>
internal sealed class AcProgram : FlowProgram
{
    private const double LeastVoltage = 0.01;
    private static readonly double AtRating = Math.Sqrt(2);

    private readonly int[] _voltages;
    private readonly List<End> _ends = [];

    public AcProgram(FlowProblem problem, FlowStart start)
        : base(problem, start)
    {
        _voltages = new int[Network.Buses.Length];
        foreach (var index in LiveBuses)
        {
            var bus = Network.Buses[index];
            var least = Math.Min(Math.Max(bus.MinVoltage, LeastVoltage), bus.MaxVoltage);
            _voltages[index] = AddVariable(new(least, bus.MaxVoltage, start.Voltage[index], Group: index));
        }

        double[] x = [.. Variables.Select(variable => variable.Start)];
        foreach (var index in LiveBranches)
        {
            var branch = Network.Branches[index];
            var y = Admittance.TwoPort.Of(branch);
            var rating = problem.Limits[index].Rating / BaseMva;
            AddEnd(new(index, branch.From, branch.To, y.FromFrom, y.FromTo, rating), x);
            AddEnd(new(index, branch.To, branch.From, y.ToTo, y.ToFrom, rating), x);
        }
    }

    protected override void EvaluateNetwork(ReadOnlySpan<double> x, Span<double> residuals)
    {
        foreach (var bus in LiveBuses)
        {
            Draw(residuals, bus, Shunt(bus) * x[_voltages[bus]] * x[_voltages[bus]]);
        }

        foreach (var end in _ends)
        {
            var power = Own(end, x) + Mutual(end, x);
            Draw(residuals, end.Bus, power);
            if (end.IsRated)
            {
                residuals[end.Row] = Loading(end, power) - x[end.Slack];
            }
        }
    }

    protected override void DifferentiateNetwork(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Triplets jacobian,
        Triplets hessian
    )
    {
        foreach (var bus in LiveBuses)
        {
            var voltage = _voltages[bus];
            AddSlope(jacobian, bus, voltage, 2 * x[voltage] * Shunt(bus));
            hessian.Add(voltage, voltage, 2 * Dot(PriceAt(bus, duals), Shunt(bus)));
        }

        foreach (var end in _ends)
        {
            DifferentiateEnd(end, x, duals, jacobian, hessian);
        }
    }

    protected override double VoltageAt(int bus, double[] x) => x[_voltages[bus]];

    // At |S| = r, the row falls by 1 / (√2 · r) for each unit of r.
    protected override IEnumerable<(int Branch, double Value)> BindingRatings(double[] x, double[] duals) =>
        _ends
            .Where(end => end.IsRated && Binds(AtRating - x[end.Slack], duals[end.Row]))
            .Select(end => (end.Branch, Math.Abs(duals[end.Row]) / (AtRating * end.Rating)));

    private static double Dot(Complex a, Complex b) => (a.Real * b.Real) + (a.Imaginary * b.Imaginary);

    private static double Loading(End end, Complex power) =>
        Math.Sqrt(1 + (Dot(power, power) / (end.Rating * end.Rating)));

    private void AddEnd(End end, double[] x)
    {
        if (end.IsRated)
        {
            var loading = Loading(end, Own(end, x) + Mutual(end, x));
            end = end with { Row = AddRow(), Slack = AddVariable(new(double.NegativeInfinity, AtRating, loading)) };
        }

        _ends.Add(end);
    }

    private Complex Shunt(int bus) => Complex.Conjugate(Network.Buses[bus].Shunt) / BaseMva;

    private Complex Own(End end, ReadOnlySpan<double> x) =>
        x[_voltages[end.Bus]] * x[_voltages[end.Bus]] * Complex.Conjugate(end.OwnAdmittance);

    private Complex Mutual(End end, ReadOnlySpan<double> x) =>
        Complex.FromPolarCoordinates(
            x[_voltages[end.Bus]] * x[_voltages[end.Far]],
            x[Angles[end.Bus]] - x[Angles[end.Far]]
        ) * Complex.Conjugate(end.MutualAdmittance);

    private void DifferentiateEnd(
        End end,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Triplets jacobian,
        Triplets hessian
    )
    {
        var near = x[_voltages[end.Bus]];
        var far = x[_voltages[end.Far]];
        var own = Own(end, x);
        var mutual = Mutual(end, x);
        var turned = Complex.ImaginaryOne * mutual;
        ReadOnlySpan<int> variables = [Angles[end.Bus], Angles[end.Far], _voltages[end.Bus], _voltages[end.Far]];
        ReadOnlySpan<Complex> slopes = [turned, -turned, ((2 * own) + mutual) / near, mutual / far];

        // The lower triangle of the second derivatives of S, row by row.
        ReadOnlySpan<Complex> curvatures =
        [
            -mutual,
            mutual,
            -mutual,
            turned / near,
            -turned / near,
            2 * own / (near * near),
            turned / far,
            -turned / far,
            mutual / (near * far),
            0,
        ];

        // With g = √(1 + |S|²/r²): g' = S·S' / (r²·g), and g'' = (S·S'' + S'·S') / (r²·g) − g'·g' / g.
        var power = own + mutual;
        var loading = Loading(end, power);
        var factor = 1 / (end.Rating * end.Rating * loading);
        var dual = end.IsRated ? duals[end.Row] : 0;
        var weight = PriceAt(end.Bus, duals) + (dual * factor * power);
        Span<double> loadingSlopes = stackalloc double[variables.Length];
        var next = 0;
        for (var a = 0; a < variables.Length; a++)
        {
            AddSlope(jacobian, end.Bus, variables[a], slopes[a]);
            loadingSlopes[a] = factor * Dot(power, slopes[a]);
            if (end.IsRated)
            {
                jacobian.Add(end.Row, variables[a], loadingSlopes[a]);
            }

            for (var b = 0; b <= a; b++)
            {
                var ofRating = (factor * Dot(slopes[a], slopes[b])) - (loadingSlopes[a] * loadingSlopes[b] / loading);
                hessian.Add(variables[a], variables[b], Dot(weight, curvatures[next]) + (dual * ofRating));
                next++;
            }
        }

        if (end.IsRated)
        {
            jacobian.Add(end.Row, end.Slack, -1);
        }
    }

    /// <summary>One end of a branch. Only one with a rating has a row and a slack.</summary>
    private sealed record End(
        int Branch,
        int Bus,
        int Far,
        Complex OwnAdmittance,
        Complex MutualAdmittance,
        double Rating
    )
    {
        public int Row { get; init; }

        public int Slack { get; init; }

        public bool IsRated => double.IsFinite(Rating);
    }
}
