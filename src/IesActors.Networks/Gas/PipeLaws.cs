namespace IesActors.Networks.Gas;

/// <summary>A link's equation F(π_from, π_to, q) = 0 in squared pressures π, and its slopes. ByFlow is −∂F/∂q.</summary>
internal readonly record struct LinkEquation(double Residual, double ByFrom, double ByTo, double ByFlow);

internal interface IPipeLaw
{
    /// <summary>The flow for each bar of √(π_from − π_to), in fully turbulent flow on level ground near the given pressure.</summary>
    double Conductance(double pressure);

    LinkEquation Evaluate(double squaredFrom, double squaredTo, double flow);

    /// <summary>Outside this range the equation is only continued for Newton's trial pressures.</summary>
    bool Covers(double pressure);
}

/// <summary>q·|q| = conductance² · (π_from − π_to).</summary>
internal sealed class WeymouthLaw(double conductance) : IPipeLaw
{
    public double Conductance(double pressure) => conductance;

    public bool Covers(double pressure) => true;

    public LinkEquation Evaluate(double squaredFrom, double squaredTo, double flow)
    {
        var slope = Math.Abs(flow) / (conductance * conductance);
        return new(squaredFrom - squaredTo - (slope * flow), 1, -1, 2 * slope);
    }
}

internal enum FrictionLaw
{
    Nikuradse,
    Colebrook,
}

/// <summary>Density in kg/m³ at the reference state, viscosity in Pa·s, temperatures in K, pressure in bar.</summary>
internal sealed record GasProperties(
    double Density,
    double Viscosity,
    double Temperature,
    double CompressibilityAtZero,
    double CompressibilityPerBar,
    FrictionLaw Friction,
    double ReferencePressure,
    double ReferenceTemperature
)
{
    private const double LeastCompressibility = 0.05;

    /// <summary>c = p / (Z·ρ), in m²/s².</summary>
    public double GasConstant { get; } = ReferencePressure * 1e5 * Temperature / (Density * ReferenceTemperature);

    // The floor keeps Newton's trial pressures within the law's range.
    public double Compressibility(double pressure) =>
        Math.Max(LeastCompressibility, CompressibilityAtZero + (CompressibilityPerBar * pressure));

    public bool Covers(double pressure) => Compressibility(pressure) > LeastCompressibility;
}

/// <summary>Isothermal flow with Darcy friction and the weight of the gas. Lengths are in m.</summary>
/// <remarks>
/// p₁² − p₂² + ½ (ρ₁ + ρ₂) · g · (h₁ − h₂) · (p₁ + p₂) = (λ·L/D + ζ) · Z(p_mean) · c · m·|m| / A², in SI units.
/// The slopes leave out the weak dependence of Z on pressure.
/// </remarks>
internal sealed class DarcyLaw(
    GasProperties gas,
    double length,
    double diameter,
    double roughness,
    double lossCoefficient,
    double fall
) : IPipeLaw
{
    private const double Gravity = 9.81;
    private const double LeastSquared = 0.01;

    // Below this Reynolds number Colebrook's drop, which does not vanish with the flow, is taken as linear.
    private const double CreepingReynolds = 1e-3;

    private readonly double _reynoldsPerFlow = gas.Density / 3600 * diameter / (gas.Viscosity * Area(diameter));
    private readonly double _dropPerFlowSquared =
        gas.GasConstant * Math.Pow(gas.Density / 3600 / Area(diameter), 2) / 1e10;
    private readonly double _roughFriction = Math.Pow((2 * Math.Log10(diameter / roughness)) + 1.14, -2);

    public double Conductance(double pressure) =>
        1
        / Math.Sqrt(
            ((_roughFriction * length / diameter) + lossCoefficient)
                * gas.Compressibility(pressure)
                * _dropPerFlowSquared
        );

    public LinkEquation Evaluate(double squaredFrom, double squaredTo, double flow)
    {
        // Squared pressures may turn negative while demand that cannot be met is still drawn.
        var (from, to) = (Math.Sqrt(Math.Max(squaredFrom, LeastSquared)), Math.Sqrt(Math.Max(squaredTo, LeastSquared)));
        var mean = 2.0 / 3 * (from + to - (from * to / (from + to)));
        var weight =
            Gravity
            * fall
            / (2 * gas.GasConstant)
            * ((from / gas.Compressibility(from)) + (to / gas.Compressibility(to)))
            * (from + to);
        var weightSlope = weight / ((from * from) + (to * to));

        var size = Math.Abs(flow);
        var (friction, frictionSlope) = gas.Friction == FrictionLaw.Colebrook ? Colebrook(size) : Nikuradse(size);
        var scale = gas.Compressibility(mean) * _dropPerFlowSquared;
        var drop = scale * ((friction * length / diameter) + (lossCoefficient * size)) * flow;
        var dropSlope = scale * ((frictionSlope * length / diameter) + (2 * lossCoefficient * size));
        return new(squaredFrom - squaredTo + weight - drop, 1 + weightSlope, weightSlope - 1, dropSlope);
    }

    public bool Covers(double pressure) => pressure * pressure >= LeastSquared && gas.Covers(pressure);

    private static double Area(double diameter) => Math.PI * diameter * diameter / 4;

    // Both laws return λ·q and d(λ·q²)/dq, which stay finite at zero flow.
    // λ = 64/Re + (2·log₁₀(D/k) + 1.14)⁻²
    private (double, double) Nikuradse(double flow) =>
        ((64 / _reynoldsPerFlow) + (_roughFriction * flow), (64 / _reynoldsPerFlow) + (2 * _roughFriction * flow));

    // x = 1/√λ = −2·log₁₀(a·x + b), with a = 2.51/Re and b = k/(3.71·D)
    private (double, double) Colebrook(double flow)
    {
        var creeping = flow * _reynoldsPerFlow < CreepingReynolds;
        flow = creeping ? CreepingReynolds / _reynoldsPerFlow : flow;
        var (a, b, c) = (2.51 / (flow * _reynoldsPerFlow), roughness / (3.71 * diameter), 2 / Math.Log(10));

        // With w = ln(a·x + b), eʷ + a·c·w − b = 0 is convex and rising, so Newton's method falls to the root from above.
        var w = Math.Min(0, Math.Log((a * 40) + b));
        for (var step = 1.0; Math.Abs(step) > 1e-13 * Math.Abs(w); w -= step)
        {
            var exp = Math.Exp(w);
            step = (exp + (a * c * w) - b) / (exp + (a * c));
        }

        var friction = flow / (c * w * c * w);
        return (friction, creeping ? friction : 2 * friction / (1 + (a * c / Math.Exp(w))));
    }
}
