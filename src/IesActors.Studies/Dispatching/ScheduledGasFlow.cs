using IesActors.Model.Dispatching;
using IesActors.Model.Grids;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Dispatching;

/// <summary>The exact gas flow of a scheduled step, on a network as it is switched, with its controls set as the schedule says.</summary>
internal sealed class ScheduledGasFlow
{
    private readonly GasSystem _gas;
    private readonly Control[] _controls;

    /// <summary>A part of the network with no other pressure level is held at the schedule's.</summary>
    public ScheduledGasFlow(Case system, int step, Linepack? linepack)
    {
        _gas = system.Gas.At(step);
        var network = _gas.FlowNetwork;
        var levelled = network
            .Nodes.Index()
            .Where(node => node.Item.HoldsPressure || (node.Item.Volume > 0 && step > 0))
            .Select(node => network.IslandOf[node.Index])
            .ToHashSet();
        var nodes = network.Nodes.Select(
            (node, i) =>
                system.Gas.HasPressure(i) && levelled.Add(network.IslandOf[i])
                    ? node with
                    {
                        HoldsPressure = true,
                    }
                    : node
        );
        _controls = Array.ConvertAll(network.Links, link => new Control(link.Law, 100 * system.PlanScales.Gas));
        var links = network.Links.Select(
            (link, i) => link with { Law = _controls[i], Compression = null, RegulatedPressure = null, OneWay = false }
        );
        Flow = new GasFlow(new GasNetwork([.. nodes], [.. links]), linepack);
    }

    /// <summary>Fill in its supplies and demands before each solve.</summary>
    public GasFlow Flow { get; }

    public void Solve(StepModel step, double[] values)
    {
        double Squared(int node) =>
            step.Pipes.SquaredColumn(node) is >= 0 and var column ? values[column] : Control.NominalSquared;

        for (var node = 0; node < Flow.HeldPressure.Length; node++)
        {
            var own = step.Pipes.SquaredColumn(node) < 0 ? _gas.Nodes[node].Pressure : null;
            Flow.HeldPressure[node] = own?[step.First] ?? Math.Sqrt(Squared(node));
        }

        foreach (var (i, link) in Flow.Network.Links.Index())
        {
            _controls[i]
                .Set(Squared(link.From), Squared(link.To), values[step.Pipes.FlowColumn(i)], step.Pipes.IsShut(i));
        }

        Flow.Solve();
    }

    /// <summary>
    /// An open pipe follows its own law. Anything else holds the ratio of its pressures at its scheduled flow, with a slight droop,
    /// which shares the flow among parallel ways as the schedule does.
    /// </summary>
    private sealed class Control(IPipeLaw? pipe, double largeFlow) : IPipeLaw
    {
        public const double NominalSquared = 4900;

        // The share of the squared pressure that a large flow beyond the scheduled one would lose.
        private const double Droop = 0.01;

        private double _squaredRatio = 1;
        private double _flow;
        private double _slope;
        private bool _isShut;

        public void Set(double squaredFrom, double squaredTo, double flow, bool isShut)
        {
            _squaredRatio = squaredTo / squaredFrom;
            _flow = flow;
            _slope = Droop * squaredTo / largeFlow;
            _isShut = isShut;
        }

        public double Conductance(double pressure) => pipe?.Conductance(pressure) ?? 100 * largeFlow;

        public bool Covers(double pressure) => pipe?.Covers(pressure) ?? true;

        public LinkEquation Evaluate(double squaredFrom, double squaredTo, double flow) =>
            pipe is not null && !_isShut
                ? pipe.Evaluate(squaredFrom, squaredTo, flow)
                : new((_squaredRatio * squaredFrom) - squaredTo - (_slope * (flow - _flow)), _squaredRatio, -1, _slope);
    }
}
