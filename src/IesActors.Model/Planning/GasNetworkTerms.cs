using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Grids;
using IesActors.Networks.Gas;

namespace IesActors.Model.Planning;

/// <summary>The planning paper's Eqs. 7–12 and 15, in squared pressures π.</summary>
internal sealed class GasNetworkTerms
{
    private readonly BlockModel _block;
    private readonly GasSystem _gas;
    private readonly GasNetwork _switched;
    private readonly int[] _squared;

    private GasNetworkTerms(BlockModel block)
    {
        _block = block;
        _gas = block.Case.Gas;
        _switched = _gas.At(block.First).Network;
        _squared = new int[_gas.Nodes.Count];
        Array.Fill(_squared, -1);
    }

    private LinearProgram Program => _block.Program;

    // A curve must end somewhere. Where no limit says so, that is at thrice the highest pressure, and a hundred times all demand.
    private double FarSquaredPressure => 900 * _block.Scales.SquaredPressure;

    private double FarFlow => 1e4 * (_block.Scales.Gas + (_block.Scales.Power / PlanScales.GasEnergy));

    public static void Add(BlockModel block, double?[] demand)
    {
        var terms = new GasNetworkTerms(block);
        var gas = block.Case.Gas;
        for (var i = 0; i < gas.Links.Length; i++)
        {
            terms.AddLink(i);
        }

        for (var node = 0; node < demand.Length; node++)
        {
            var shortage = GasTransport.AddShortage(block, node);
            if (block.WantsReadings)
            {
                terms.ReportNode(node, demand[node] ?? 0, shortage);
            }
        }
    }

    /// <summary>The flow up to which a pipe's curve reaches: its capacity, or else the most that its pressure limits could drive.</summary>
    public static double MaxFlow(Case system, int pipe)
    {
        if (double.IsFinite(system.Gas.Links[pipe].Capacity.Max))
        {
            return system.Gas.Links[pipe].Capacity.Max;
        }

        // Behind a regulator, the pressure can only fall from its set point to that of the air.
        var from = system.Gas.Network.Links[pipe].From;
        var ceiling = system.Gas.Sections.Ceiling(from);
        var air = system.Gas.Network.Nodes[from].Ambient;
        var drive =
            double.IsFinite(ceiling) && ceiling > air
                ? Math.Sqrt((ceiling * ceiling) - (air * air))
                : system.PlanScales.HighestPressure;
        return Conductance(system, pipe) * drive;
    }

    // A pipe given by its dimensions is taken as level and fully turbulent, at three quarters of the highest pressure.
    private static double Conductance(Case system, int pipe)
    {
        var link = system.Gas.Network.Links[pipe];
        var highest = Math.Min(
            system.Gas.Sections.Ceiling(link.From),
            Math.Sqrt(100 * system.PlanScales.SquaredPressure)
        );
        return link.Law!.Conductance(0.75 * highest);
    }

    // A link has the same rows in every period. Those of one that is shut are left without bounds.
    private void AddLink(int index)
    {
        var link = _switched.Links[index];
        var settings = _gas.Links[index];
        var capacity = settings.Capacity[_block.First];
        var isShut = capacity == 0;
        var carried = _block.Gas("flow", upTo: capacity, atLeast: link.OneWay ? 0 : -capacity);
        _block.Inject(_block.Node(link.From), carried * (-1 - link.Fuel));
        _block.Inject(_block.Node(link.To), carried);
        _block.Blending?.AddLink(link, _block.Node(link.From), carried);
        var flow = carried.Column;
        var hasPressures = _gas.HasPressures[_gas.Network.IslandOf[link.From]];
        switch (settings)
        {
            case PipeSettings when link.Law is not null && MaxFlow(_block.Case, index) > 0:
                AddPressureDrop(index, flow, isShut);
                break;
            case CompressorSettings compressor when hasPressures:
                AddCompression(link, compressor, isShut);
                break;
            case RegulatorSettings:
                AddRegulation(link, flow, settings.Capacity.Max, isShut);
                break;
            case ValveSettings when hasPressures:
            case PipeSettings when link.Law is null && _gas.HasPressureDrops[_gas.Network.IslandOf[link.From]]:
                AddEqualPressures(link, flow, settings.Capacity.Max, isShut);
                break;
        }

        if (_block.WantsReadings)
        {
            ReportLink(index, flow, capacity);
        }
    }

    // π_from = π_to. A one-way pipe may also lower the pressure, and shuts while a compressor or regulator beside it works.
    private void AddEqualPressures(GasLink link, int flow, double capacity, bool isShut)
    {
        var slack = isShut ? double.PositiveInfinity : 0;
        var row = Program.AddRow(
            -slack,
            link.OneWay ? double.PositiveInfinity : slack,
            new(Squared(link.From), 1),
            new(Squared(link.To), -1)
        );
        Soft(row, SoftKind.Pipe, link.Name);
        var junction = _gas.Network.JunctionOf;
        var ends = (junction[link.From], junction[link.To]);
        bool IsBeside(GasLink other) =>
            other.IsControlled
            && ends
                == (
                    other.Compression is null
                        ? (junction[other.To], junction[other.From])
                        : (junction[other.From], junction[other.To])
                );
        if (link.OneWay && Array.Exists(_gas.Network.Links, IsBeside))
        {
            AddExcessWhileShut(row, flow, capacity);
        }
    }

    // π_from ≤ π_to ≤ ratio² · π_from. The paper's Eq. 9 points the wrong way. An idle compressor has a ratio of 1.
    private void AddCompression(GasLink link, CompressorSettings settings, bool isShut)
    {
        var from = Squared(link.From);
        var to = Squared(link.To);
        var floor = isShut ? double.NegativeInfinity : 0;
        var ratio = link.Compression?.Ratio ?? 1;
        var ceiling = ratio == 1 && !isShut ? 0 : double.PositiveInfinity;
        Soft(Program.AddRow(floor, ceiling, new(to, 1), new(from, -1)), SoftKind.Compressor, link.Name);
        if (settings.MaxRatio is { } most)
        {
            var row = Program.AddRow(floor, double.PositiveInfinity, new(from, most * most), new(to, -1));
            Soft(row, SoftKind.Compressor, link.Name);
        }

        if (settings.MinInletPressure > 0)
        {
            var least = isShut ? 0 : Math.Pow(link.Compression?.LeastInlet ?? 0, 2);
            Soft(Program.AddRow(least, double.PositiveInfinity, new Term(from, 1)), SoftKind.Compressor, link.Name);
        }
    }

    // π_to = min(π_from, set point²) + excess, where the minimum is a curve with one corner.
    private void AddRegulation(GasLink link, int flow, double capacity, bool isShut)
    {
        var setPoint = Math.Pow(link.RegulatedPressure!.Value, 2);
        var slack = isShut ? double.PositiveInfinity : 0;
        var law = Program.AddRow(-slack, slack, new Term(Squared(link.To), -1));
        Soft(law, SoftKind.Pipe, link.Name);
        var inlet = Program.AddRow(0, 0, new Term(Squared(link.From), -1));
        double[] inlets = [0, setPoint, Math.Max(9 * setPoint, FarSquaredPressure)];
        double[] targets = [0, setPoint, setPoint];
        AddCurve(Program.AddRow(1, 1), inlets, targets, (inlet, inlets), (law, targets));
        if (CanBeShutFromBehind(link))
        {
            AddExcessWhileShut(law, flow, capacity);
        }
    }

    // Lets the outlet's π pass its law, but only while nothing flows: one segment has the excess, and the other the flow.
    private void AddExcessWhileShut(int law, int flow, double capacity)
    {
        var mostFlow = double.IsFinite(capacity) && capacity > 0 ? capacity : FarFlow;
        var passing = Program.AddRow(0, 0, new Term(flow, -1));
        AddCurve(
            Program.AddRow(1, 1),
            [-1, 0, 1],
            [-1, 0, 0],
            (passing, [0, 0, mostFlow]),
            (law, [FarSquaredPressure, 0, 0])
        );
    }

    private bool CanBeShutFromBehind(GasLink regulator)
    {
        var sections = _gas.Sections;
        return !sections.HasOneSource(regulator.To)
            || _block
                .Case.Assets.SelectMany(FedNodes)
                .Any(node => sections.SectionOf(_gas.IndexOf(node)) == sections.SectionOf(regulator.To));
    }

    private static IEnumerable<string> FedNodes(Asset asset) =>
        asset switch
        {
            CarrierAsset converter => converter.FedNodes,
            { AtNode: { } node } and not (GasLoad or GasPlant) => [node],
            _ => [],
        };

    /// <summary>Adds weights on two neighbouring points of a curve. They add up in the row <paramref name="sum"/>, and each other row gains the weighted sum of its values.</summary>
    private void AddCurve(int sum, double[] x, double[] y, params ReadOnlySpan<(int Row, double[] Values)> rows)
    {
        Program.Curves.Add(new(Program.Columns.Length, x, y));
        for (var point = 0; point < x.Length; point++)
        {
            var weight = _block.Builder.Column(0, 1, 0, 1.0 / 16);
            Program.Put(sum, weight, 1);
            foreach (var (row, values) in rows)
            {
                Program.Put(row, weight, values[point]);
            }
        }
    }

    // flow = Σ wₖ·qₖ and π_from − π_to = Σ wₖ·qₖ·|qₖ| / conductance², with weights w on two neighbouring points q.
    private void AddPressureDrop(int index, int flow, bool isShut)
    {
        var link = _gas.Network.Links[index];
        var segments = _block.Case.Plan.Segments;
        var maxFlow = MaxFlow(_block.Case, index);
        var resistance = Math.Pow(Conductance(_block.Case, index), -2);

        // The two segments beside zero lie on one line, so a two-way pipe needs no point there.
        double[] flows =
        [
            .. Enumerable
                .Range(link.OneWay ? 0 : -segments, link.OneWay ? segments + 1 : (2 * segments) + 1)
                .Where(k => k != 0 || link.OneWay)
                .Select(k => maxFlow * k / segments),
        ];
        var drops = Array.ConvertAll(flows, q => q * Math.Abs(q) * resistance);
        var slack = isShut ? double.PositiveInfinity : 0;
        var law = Program.AddRow(-slack, slack, new(Squared(link.From), 1), new(Squared(link.To), -1));
        Soft(law, SoftKind.Pipe, link.Name, segments / (maxFlow * resistance));
        if (flows.Length == 2)
        {
            Program.Put(law, flow, -maxFlow * resistance);
            Program.Columns[flow] = Program.Columns[flow] with
            {
                Lower = Math.Max(Program.Columns[flow].Lower, -maxFlow),
                Upper = Math.Min(Program.Columns[flow].Upper, maxFlow),
            };
            return;
        }

        var sum = Program.AddRow(1, 1);
        var position = Program.AddRow(0, 0, new Term(flow, -1));
        AddCurve(sum, flows, drops, (position, flows), (law, Array.ConvertAll(drops, drop => -drop)));
    }

    private void Soft(int row, SoftKind kind, string name) =>
        Soft(row, kind, name, _block.Scales.Gas / _block.Scales.SquaredPressure);

    private void Soft(int row, SoftKind kind, string name, double flowPerSquaredBar) =>
        _block.Builder.Costed.SoftRows.Add(
            new(
                row,
                kind,
                name,
                _block.Index,
                flowPerSquaredBar * _block.Hours * PlanScales.GasEnergy,
                _block.Scales.SquaredPressure
            )
        );

    private int Squared(int node)
    {
        if (_squared[node] < 0)
        {
            // Gas cannot be drawn below the air's pressure.
            var settings = _gas.Nodes[node];
            var held = settings.Pressure?[_block.First];
            var least = Math.Max(
                settings.MinPressure,
                Math.Min(_gas.Network.Nodes[node].Ambient, settings.MaxPressure)
            );
            _squared[node] = _block.Builder.Column(
                Math.Pow(held ?? least, 2),
                Math.Pow(held ?? settings.MaxPressure, 2),
                0,
                _block.Scales.SquaredPressure
            );
        }

        return _squared[node];
    }

    private void ReportNode(int node, double demand, int shortage) =>
        _block.Report(
            "nodes",
            ["node"],
            [_gas.Nodes[node].Name],
            ["price_per_m3", "pressure_bar", "demand_m3_h", "shortage_m3_h"],
            solution =>
                [
                    _block.Price(solution, _block.Node(node)),
                    _squared[node] < 0 ? double.NaN : Math.Sqrt(solution.Values[_squared[node]]),
                    demand,
                    shortage < 0 ? 0 : solution.Values[shortage],
                ]
        );

    private void ReportLink(int index, int flow, double capacity)
    {
        var link = _gas.Links[index];
        _block.Report(
            link.Kind + "s",
            [link.Kind, "from", "to"],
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
