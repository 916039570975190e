namespace IesActors.Networks.Gas;

/// <summary>The gas that pipes hold, lumped at the nodes. Steps are implicit, so any length of step is stable and conserves gas.</summary>
/// <remarks>A node of volume V holds V · p / Z(p) · T_ref / (T · p_ref), in m³ at the reference state.</remarks>
internal sealed class Linepack
{
    // Newton's trial pressures may turn negative; below this square, the content goes on as a straight line.
    private const double LeastSquared = 0.25;

    private readonly GasProperties _gas;
    private readonly double[] _perBar;
    private readonly double[] _held;
    private readonly double _hours;

    /// <summary>A part that is cut off from every held pressure in the first step starts at <paramref name="startPressure"/>.</summary>
    public Linepack(GasNetwork network, GasProperties gas, double stepHours, double startPressure)
    {
        (_gas, _hours) = (gas, stepHours);
        _perBar = Array.ConvertAll(network.Nodes, node =>
            node.Volume * gas.ReferenceTemperature / (gas.Temperature * gas.ReferencePressure)
        );
        _held = [.. _perBar.Select((_, node) => Content(node, startPressure * startPressure).Gas)];
    }

    /// <summary>False in the first step, which is steady and fills the pipes.</summary>
    public bool IsFilled => !double.IsNaN(Initial);

    /// <summary>The gas held at the start of the run, and at the end of the last step.</summary>
    public double Initial { get; private set; } = double.NaN;

    public double Total { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    /// <summary>The flow that would empty all pipes within the step.</summary>
    public double Turnover => Total / _hours;

    /// <summary>The flow into a node's store if the step ends at this squared pressure, and its slope.</summary>
    public (double Flow, double Slope) Packing(int node, double squared)
    {
        var (gas, slope) = IsFilled && _perBar[node] > 0 ? Content(node, squared) : (_held[node], 0);
        return ((gas - _held[node]) / _hours, slope / _hours);
    }

    /// <summary>Whether the node's content follows the gas law at this pressure.</summary>
    public bool Covers(int node, double pressure) =>
        _perBar[node] == 0 || (pressure * pressure >= LeastSquared && _gas.Covers(pressure));

    /// <summary>A node without a pressure keeps what it has.</summary>
    public void EndStep(GasFlow flow)
    {
        for (var node = 0; node < _held.Length; node++)
        {
            if (flow.HasPressure(node))
            {
                var pressure = flow.Pressure(node);
                _held[node] = Content(node, pressure * pressure).Gas;
            }
        }

        Total = _held.Sum();
        (Initial, Least) = (IsFilled ? Initial : Total, Math.Min(Least, Total));
    }

    /// <summary>The gas at a node at the end of the last step.</summary>
    public double Held(int node) => _held[node];

    /// <summary>The gas at a node at a squared pressure, and its slope.</summary>
    public (double Gas, double Slope) Content(int node, double squared)
    {
        var pressure = Math.Sqrt(Math.Max(squared, LeastSquared));
        var z = _gas.Compressibility(pressure);
        var slope = _perBar[node] * _gas.CompressibilityAtZero / (z * z * 2 * pressure);
        return ((_perBar[node] * pressure / z) + (slope * Math.Min(0, squared - LeastSquared)), slope);
    }
}
