namespace IesActors.Networks.Gas;

/// <summary>Holds the figures that a gas flow reports against its equations and limits, without regard to how they were found.</summary>
/// <remarks>Every comparison is written so that NaN fails it.</remarks>
internal sealed class GasCheck(GasFlow flow, LinkControls controls)
{
    private readonly GasNode[] _nodes = flow.Network.Nodes;
    private readonly GasLink[] _links = flow.Network.Links;
    private readonly double[] _imbalance = new double[flow.Network.Nodes.Length];
    private readonly double[] _pressure = new double[flow.Network.Nodes.Length];
    private double _flowTolerance;
    private double _squaredTolerance;

    /// <summary>Says what is wrong, or returns null.</summary>
    public string? FindFault()
    {
        var throughput = 1e-3 * (flow.Linepack?.Turnover ?? 0);
        var highest = 1.0;
        for (var i = 0; i < _nodes.Length; i++)
        {
            _pressure[i] = flow.Pressure(i);
            if (flow.HasPressure(i) && !(_pressure[i] > 0 && double.IsFinite(_pressure[i])))
            {
                return $"node {_nodes[i].Name} would have no pressure left";
            }

            highest = double.MaxNumber(highest, _pressure[i]);
            throughput += flow.Supply[i] + flow.Demand[i] + Math.Abs(flow.Balancing(i));
            _imbalance[i] = flow.Supply[i] - flow.Refused[i] + flow.Balancing(i) - flow.Demand[i] + flow.Shortage[i];
        }

        _flowTolerance = 1e-6 + (1e-9 * throughput);
        _squaredTolerance = 1e-6 + (1e-8 * highest * highest);
        for (var e = 0; e < _links.Length; e++)
        {
            _imbalance[_links[e].From] -= flow.Flow[e] + flow.Fuel(e);
            _imbalance[_links[e].To] += flow.Flow[e];
            if (LinkFault(e) is { } fault)
            {
                return $"{_links[e].Name} {fault}";
            }
        }

        for (var i = 0; i < _nodes.Length; i++)
        {
            if (NodeFault(i) is { } fault)
            {
                return $"node {_nodes[i].Name} {fault}";
            }
        }

        return null;
    }

    private string? LinkFault(int index)
    {
        var link = _links[index];
        var carried = flow.Flow[index];
        if (!link.InService)
        {
            return carried == 0 ? null : "would carry gas while it is shut";
        }

        if (link.OneWay && !(carried >= -_flowTolerance))
        {
            return "would carry gas backwards";
        }

        var inlet = _pressure[link.From];
        var outlet = _pressure[link.To];
        if (double.IsNaN(inlet) || double.IsNaN(outlet))
        {
            return null;
        }

        if (link.Law is { } law && !(law.Covers(inlet) && law.Covers(outlet)))
        {
            return "would work at a pressure outside the range of its law";
        }

        if (flow.Fuel(index) > _flowTolerance && inlet < _nodes[link.From].Ambient - 1e-4)
        {
            return "would draw its fuel below the air's pressure";
        }

        var drive = controls.Drive(index, inlet * inlet, outlet * outlet, carried);
        var isShut = link.OneWay && carried <= _flowTolerance;
        return (isShut ? drive : Math.Abs(drive)) <= _squaredTolerance ? null : "would not keep to its law";
    }

    private string? NodeFault(int node)
    {
        var shortage = flow.Shortage[node];
        var imbalance = _imbalance[node];
        if (flow.HasPressure(node))
        {
            var squared = _pressure[node] * _pressure[node];
            var margin = squared - (flow.Floor(node) * flow.Floor(node));
            var drawsGas = flow.Demand[node] - shortage > _flowTolerance && !_nodes[node].HoldsPressure;
            if (drawsGas && margin < -_squaredTolerance)
            {
                return "would draw gas below its least pressure";
            }

            if (shortage > _flowTolerance && margin > _squaredTolerance)
            {
                return "would be short of gas with pressure to spare";
            }

            if (flow.Linepack?.Covers(node, _pressure[node]) == false)
            {
                return "would store gas at a pressure outside the range of the gas law";
            }

            imbalance -= flow.Linepack?.Packing(node, squared).Flow ?? 0;
        }

        if (!(shortage >= -_flowTolerance && shortage <= flow.Demand[node] + _flowTolerance))
        {
            return "would lack more gas than it asks for, or get more";
        }

        return Math.Abs(imbalance) <= _flowTolerance ? null : "would not balance";
    }
}
