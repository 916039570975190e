using IesActors.Model.Grids;

namespace IesActors.Model.Planning;

/// <summary>The planning paper's Eqs. 7–12 and 15, in squared pressures π.</summary>
internal sealed class GasNetworkTerms
{
    private readonly BlockBuilder _block;
    private readonly GasSystem _gas;
    private readonly int[] _squared;

    private GasNetworkTerms(BlockBuilder block)
    {
        (_block, _gas) = (block, block.Case.Gas);
        _squared = new int[_gas.Nodes.Count];
        Array.Fill(_squared, -1);
    }

    private LinearProgram Program => _block.Program;

    public static void Add(BlockBuilder block, double?[] demand)
    {
        var (terms, gas) = (new GasNetworkTerms(block), block.Case.Gas);
        for (var i = 0; i < gas.Links.Length; i++)
        {
            terms.AddLink(i);
        }

        for (var node = 0; node < demand.Length; node++)
        {
            // Gas for power plants is no demand here, so it is never counted as shortage.
            var shortage =
                demand[node] is { } load && gas.Settings.ShortageCost is { } cost
                    ? block.Gas(block.NodeRow(node), 1, 0, load, cost[block.Period], CostKind.GasShortage)
                    : -1;
            if (block.WantsReadings)
            {
                terms.ReportNode(node, demand[node] ?? 0, shortage);
            }
        }
    }

    /// <summary>The flow up to which a pipe's curve reaches: its capacity, or else the most that its pressure limits could drive.</summary>
    public static double Reach(Case system, int pipe) =>
        double.IsFinite(system.Gas.Links[pipe].Capacity.Max)
            ? system.Gas.Links[pipe].Capacity.Max
            : Conductance(system, pipe) * system.PlanScales.HighestPressure;

    // A pipe given by its dimensions is taken as level and fully turbulent, at three quarters of the highest pressure.
    private static double Conductance(Case system, int pipe) =>
        system.Gas.Network.Links[pipe].Law!.Conductance(0.75 * Math.Sqrt(100 * system.PlanScales.SquaredPressure));

    private void AddLink(int index)
    {
        var (link, capacity) = (_gas.Network.Links[index], _gas.Links[index].Capacity[_block.Period]);
        var flow = _block.Gas(_block.NodeRow(link.From), -1 - link.Fuel, link.OneWay ? 0 : -capacity, capacity);
        Program.Put(_block.NodeRow(link.To), flow, 1);
        if (link.Law is not null && Reach(_block.Case, index) > 0)
        {
            AddPressureDrop(index, flow, isShut: capacity == 0);
        }
        else if (link.Compression is { Ratio: var ratio } && _gas.HasPressures[_gas.Network.IslandOf[link.From]])
        {
            // π_from ≤ π_to ≤ ratio² · π_from. The paper's Eq. 9 points the wrong way.
            var (from, to, floor) = (Squared(link.From), Squared(link.To), capacity == 0 ? double.NegativeInfinity : 0);
            Soft(
                Program.AddRow(floor, double.PositiveInfinity, new(to, 1), new(from, -1)),
                SoftKind.Compressor,
                link.Name,
                _block.Stage.Scales.Gas / _block.Stage.Scales.SquaredPressure
            );
            if (double.IsFinite(ratio))
            {
                Soft(
                    Program.AddRow(floor, double.PositiveInfinity, new(from, ratio * ratio), new(to, -1)),
                    SoftKind.Compressor,
                    link.Name,
                    _block.Stage.Scales.Gas / _block.Stage.Scales.SquaredPressure
                );
            }
        }

        if (_block.WantsReadings)
        {
            ReportLink(index, flow, capacity);
        }
    }

    // flow = Σ wₖ·qₖ and π_from − π_to = Σ wₖ·qₖ·|qₖ| / conductance², with weights w on two neighbouring points q.
    private void AddPressureDrop(int index, int flow, bool isShut)
    {
        var (link, segments, reach) = (_gas.Network.Links[index], _block.Case.Plan.Segments, Reach(_block.Case, index));
        var resistance = Math.Pow(Conductance(_block.Case, index), -2);

        // The two segments beside zero lie on one line, so a two-way pipe needs no point there.
        double[] flows =
        [
            .. Enumerable
                .Range(link.OneWay ? 0 : -segments, link.OneWay ? segments + 1 : (2 * segments) + 1)
                .Where(k => k != 0 || link.OneWay)
                .Select(k => reach * k / segments),
        ];
        var drops = Array.ConvertAll(flows, q => q * Math.Abs(q) * resistance);
        var slack = isShut ? double.PositiveInfinity : 0;
        var law = Program.AddRow(-slack, slack, new(Squared(link.From), 1), new(Squared(link.To), -1));
        Soft(law, SoftKind.Pipe, link.Name, segments / (reach * resistance));
        if (flows.Length == 2)
        {
            Program.Put(law, flow, -reach * resistance);
            Program.Columns[flow] = Program.Columns[flow] with
            {
                Lower = Math.Max(Program.Columns[flow].Lower, -reach),
                Upper = Math.Min(Program.Columns[flow].Upper, reach),
            };
            return;
        }

        var (sum, position) = (Program.AddRow(1, 1), Program.AddRow(0, 0, new Term(flow, -1)));
        Program.Curves.Add(new(Program.Columns.Length, flows, drops));
        for (var point = 0; point < flows.Length; point++)
        {
            var weight = _block.Stage.Column(0, 1, 0, 1.0 / 16);
            Program.Put(sum, weight, 1);
            Program.Put(position, weight, flows[point]);
            Program.Put(law, weight, -drops[point]);
        }
    }

    private void Soft(int row, SoftKind kind, string name, double flowPerSquaredBar) =>
        _block.Stage.Model.SoftRows.Add(
            new(
                row,
                kind,
                name,
                _block.Block,
                flowPerSquaredBar * _block.Hours * PlanScales.GasEnergy,
                _block.Stage.Scales.SquaredPressure
            )
        );

    private int Squared(int node)
    {
        var (settings, held) = (_gas.Nodes[node], _gas.Nodes[node].Pressure?[_block.Period]);
        return _squared[node] >= 0
            ? _squared[node]
            : _squared[node] = _block.Stage.Column(
                Math.Pow(held ?? settings.MinPressure, 2),
                Math.Pow(held ?? settings.MaxPressure, 2),
                0,
                _block.Stage.Scales.SquaredPressure
            );
    }

    private void ReportNode(int node, double demand, int shortage) =>
        _block.Report(
            "nodes",
            ["node"],
            [_gas.Nodes[node].Name],
            ["price_per_m3", "pressure_bar", "demand_m3_h", "shortage_m3_h"],
            solution =>
                [
                    _block.Price(solution, _block.NodeRow(node)),
                    _squared[node] < 0 ? double.NaN : Math.Sqrt(solution.Values[_squared[node]]),
                    demand,
                    shortage < 0 ? 0 : solution.Values[shortage],
                ]
        );

    private void ReportLink(int index, int flow, double capacity)
    {
        var (link, kind) = (_gas.Links[index], _gas.Links[index] is PipeSettings ? "pipe" : "compressor");
        _block.Report(
            kind + "s",
            [kind, "from", "to"],
            [link.Name, link.From, link.To],
            ["flow_m3_h", "loading_percent"],
            solution =>
                [
                    solution.Values[flow],
                    double.IsFinite(capacity) ? 100 * Math.Abs(solution.Values[flow]) / capacity : double.NaN,
                ]
        );
    }
}
