using IesActors.Networks.Gas;

namespace IesActors.Model.Dispatching;

/// <summary>The pipes of one connected network end a window no emptier than they began the run.</summary>
internal sealed class LinepackTarget : INonlinear
{
    private readonly WindowBuilder _window;
    private readonly Linepack _linepack;
    private readonly int[] _nodes;
    private readonly int _network;
    private readonly int _row;
    private readonly int _lack;

    private LinepackTarget(WindowBuilder window, int network, int[] nodes, double price)
    {
        _window = window;
        _linepack = window.Context.Linepack!;
        _network = network;
        _nodes = nodes;
        _lack = window.Column(0, double.PositiveInfinity, price, window.Scales.Gas * window.Case.StepHours);
        _row = window.Program.AddRow(0, double.PositiveInfinity, new Term(_lack, 1));
        window.Nonlinear.Add(this, window.StepCount - 1);
    }

    /// <summary>
    /// At the end of the run this outweighs any shortage. Before that, the pipes are refilled from any supply, but no load is cut for it.
    /// </summary>
    public static void AddTo(WindowBuilder window, bool endsRun)
    {
        if (window.Context.Linepack is null || (window.StepCount == 1 && window.Periods[0].First == 0))
        {
            return;
        }

        var price = endsRun ? 10 * window.Ceiling * PlanScales.GasEnergy : 1.1 * DearestGas(window);
        foreach (var nodes in NodesByNetwork(window.Case))
        {
            _ = new LinepackTarget(window, nodes.Key, [.. nodes], price);
        }
    }

    /// <summary>The gas that the pipes of each connected network hold now.</summary>
    public static double[] Held(Case system, Linepack linepack)
    {
        var held = new double[system.Gas.FlowNetwork.IslandCount];
        foreach (var nodes in NodesByNetwork(system))
        {
            held[nodes.Key] = nodes.Sum(linepack.Held);
        }

        return held;
    }

    public void Evaluate(double[] values, Linearisation terms)
    {
        var slopes = new List<Term>();
        double Content(StepModel step, int sign)
        {
            var total = 0.0;
            foreach (var node in _nodes)
            {
                var column = step.Pipes.SquaredColumn(node);
                var (gas, slope) = _linepack.Content(node, values[column]);
                slopes.Add(new(column, sign * slope));
                total += gas;
            }

            return total;
        }

        var end = Content(_window.Periods[_window.StepCount - 1], 1);
        var start = _window.Context.FirstLinepack?[_network] ?? Content(_window.Periods[0], -1);
        terms.Take(_row, end - start, start, Math.Max(0, start - end), [.. slopes]);
    }

    private static IEnumerable<IGrouping<int, int>> NodesByNetwork(Case system)
    {
        var network = system.Gas.FlowNetwork;
        return Enumerable
            .Range(0, network.Nodes.Length)
            .Where(node => network.Nodes[node].Volume > 0)
            .GroupBy(node => network.IslandOf[node]);
    }

    // In $/m³, with its carbon at a generous 3 kg/m³. It is a little above zero where gas is free.
    private static double DearestGas(WindowBuilder window)
    {
        var dearest = 1e-3;
        for (var column = 0; column < window.Costed.Periods[window.StepCount - 1].Columns.End.Value; column++)
        {
            if (window.Costed.CostKinds[column] == CostKind.GasSupply)
            {
                dearest = Math.Max(dearest, window.Program.Columns[column].Cost / window.Case.StepHours);
            }
        }

        return dearest + (0.003 * window.Case.Carbon.Price.Max);
    }
}
