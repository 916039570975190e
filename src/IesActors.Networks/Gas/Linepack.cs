namespace IesActors.Networks.Gas;

/// <summary>The gas that pipes hold, lumped at the nodes. Steps are implicit, so any length of step is stable and conserves gas.</summary>
/// <remarks>A node of volume V holds V · p / Z(p) · T_ref / (T · p_ref), in m³ at the reference state.</remarks>
internal sealed class Linepack
{
    // The first step is so long that it ends in the steady state.
    private const double SettlingHours = 1e10;

    // Newton's trial pressures may turn negative; below this square, the content goes on as a straight line.
    private const double LeastSquared = 0.25;

    private readonly GasProperties _gas;
    private readonly double[] _perBar;
    private readonly double[] _held;
    private readonly double _stepHours;
    private double _hours = SettlingHours;

    public Linepack(GasNetwork network, GasProperties gas, double stepHours, double startPressure)
    {
        (_gas, _stepHours) = (gas, stepHours);
        _perBar = Array.ConvertAll(network.Nodes, node => node.Volume * gas.ReferenceTemperature / (gas.Temperature * gas.ReferencePressure));
        _held = [.. _perBar.Select((_, node) => Content(node, startPressure * startPressure).Gas)];
    }

    /// <summary>The gas held at the start of the run, and at the end of the last step.</summary>
    public double Initial { get; private set; } = double.NaN;

    public double Total { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    /// <summary>The flow that would empty all pipes within the step.</summary>
    public double Turnover => _held.Sum() / _hours;

    /// <summary>The flow into a node's store if the step ends at this squared pressure, and its slope.</summary>
    public (double Flow, double Slope) Packing(int node, double squared)
    {
        var (gas, slope) = _perBar[node] > 0 ? Content(node, squared) : default;
        return ((gas - _held[node]) / _hours, slope / _hours);
    }

    public void EndStep(double[] squared)
    {
        var before = _held.Sum();
        for (var node = 0; node < _held.Length; node++)
        {
            _held[node] = _perBar[node] > 0 ? Content(node, squared[node]).Gas : 0;
        }

        Total = _held.Sum();
        Initial = double.IsNaN(Initial) ? Total - ((Total - before) * _stepHours / _hours) : Initial;
        (Least, _hours) = (Math.Min(Least, Total), _stepHours);
    }

    private (double Gas, double Slope) Content(int node, double squared)
    {
        var pressure = Math.Sqrt(Math.Max(squared, LeastSquared));
        var z = _gas.Compressibility(pressure);
        var slope = _perBar[node] * _gas.CompressibilityAtZero / (z * z * 2 * pressure);
        return ((_perBar[node] * pressure / z) + (slope * Math.Min(0, squared - LeastSquared)), slope);
    }
}
