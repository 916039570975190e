using IesActors.Model.Grids;
using IesActors.Networks.Gas;

namespace IesActors.Model.Dispatching;

/// <summary>
/// The gas network in one period of a window, in flows q and squared pressures π. Pipes follow their exact law, compressors and
/// regulators are controls, and in a step the pipes' own gas is a store.
/// </summary>
internal sealed class GasTerms(StepModel model) : INonlinear
{
    // With linepack, a pressure's rounding moves much gas. This keeps it on the right side of a pipe's limit.
    private const double LinepackMargin = 1e-5;

    // Below this share of a large flow, a pipe's law keeps the slope that it has there, so that flow round a loop stays determined.
    private const double SmallFlow = 3e-4;

    private readonly List<PressureNeed> _needs = [];
    private readonly Dictionary<int, int> _vents = [];
    private readonly List<(int Link, int Row, double SmallFlow)> _laws = [];
    private GasNetwork _network = null!;
    private int[] _rows = [];
    private int[] _squared = [];
    private int[] _flows = [];
    private int[] _shortages = [];
    private OneWayLinks? _oneWay;

    private GasSystem Gas => model.Case.Gas;

    private PlanScales Scales => model.Scales;

    private Linepack? Linepack => model.Step is null ? null : model.Window.Context.Linepack;

    // The MW as which one bar² is weighed.
    private double PressureWeight => Scales.Gas / Scales.SquaredPressure * PlanScales.GasEnergy;

    public void Require(int node, double pressure, Term flow)
    {
        if (pressure > Gas.Nodes[node].MinPressure)
        {
            _needs.Add(new(node, pressure, flow.Column));
        }
    }

    public int Vent(int node)
    {
        var vent = model.Builder.Column(0, 0, 0, Scales.Gas);
        model.Program.Put(model.Node(node).Row, vent, -1);
        _vents[vent] = node;
        return vent;
    }

    /// <summary>Call it after the assets.</summary>
    public void Add()
    {
        // The outlook takes an outage as a share of the capacity, and has no linepack.
        _network = model.Step is null ? Gas.Network : Gas.At(model.First).FlowNetwork;
        _rows = [.. _network.Nodes.Select(AddBalance)];
        _squared = [.. Enumerable.Range(0, _rows.Length).Select(AddPressure)];
        _shortages = [.. Enumerable.Range(0, Gas.Nodes.Count).Select(node => GasTransport.AddShortage(model, node))];
        _flows = [.. Enumerable.Range(0, _network.Links.Length).Select(AddLink)];
        foreach (var needs in _needs.GroupBy(need => need.Node))
        {
            model.Window.Revisions.Add(new PressureFloor(model, Gas.Nodes[needs.Key], _squared[needs.Key], [.. needs]));
        }

        if (_laws.Count > 0 || Linepack is not null)
        {
            model.Window.Nonlinear.Add(this, model.Index);
        }
    }

    /// <summary>The column of a node's π, or -1 if its network has no pressures.</summary>
    public int SquaredColumn(int node) => _squared[node];

    public int FlowColumn(int link) => _flows[link];

    public double Shortage(int node, double[] values) => _shortages[node] < 0 ? 0 : values[_shortages[node]];

    public double ShareShed(int node, double[] values) => Shortage(node, values) / model.NodeDemand[node]!.Value;

    public double Vented(int node, double[] values) =>
        _vents.Count == 0 ? 0 : _vents.Where(vent => vent.Value == node).Sum(vent => values[vent.Key]);

    public bool IsShut(int link) => _oneWay?.IsShut(_flows[link]) == true;

    public void Evaluate(double[] values, Linearisation terms)
    {
        foreach (var (index, row, small) in _laws)
        {
            var link = _network.Links[index];
            var from = values[_squared[link.From]];
            var to = values[_squared[link.To]];
            var flow = values[_flows[index]];
            var law = link.Law!.Evaluate(from, to, flow);
            var byFlow = Math.Abs(flow) < small ? link.Law.Evaluate(from, to, small).ByFlow : law.ByFlow;
            terms.Take(
                row,
                law.Residual,
                Math.Max(from, to),
                new Term(_squared[link.From], law.ByFrom),
                new Term(_squared[link.To], law.ByTo),
                new Term(_flows[index], -byFlow)
            );
        }

        // The first step of a run is steady.
        if (Linepack is { } linepack && model.First > 0)
        {
            EvaluatePacking(linepack, values, terms);
        }
    }

    // What the pipes gain at a node over the step leaves its balance.
    private void EvaluatePacking(Linepack linepack, double[] values, Linearisation terms)
    {
        var earlier = model.Index == 0 ? null : model.Window.Periods[model.Index - 1].Pipes._squared;
        for (var node = 0; node < _rows.Length; node++)
        {
            if (_network.Nodes[node].Volume > 0)
            {
                var after = linepack.Content(node, values[_squared[node]]);
                var before = earlier is null
                    ? (Gas: linepack.Held(node), Slope: 0)
                    : linepack.Content(node, values[earlier[node]]);
                terms.Take(
                    _rows[node],
                    (before.Gas - after.Gas) / model.Hours,
                    Math.Max(100 * Scales.Gas, 0.01 * after.Gas / model.Hours),
                    new Term(_squared[node], -after.Slope / model.Hours),
                    new Term(earlier?[node] ?? -1, before.Slope / model.Hours)
                );
            }
        }
    }

    private int AddBalance(GasNode node, int index)
    {
        if (index >= Gas.Nodes.Count)
        {
            var row = model.Limit(0, 0);
            model.Soft(row, SoftKind.Node, node.Name, PlanScales.GasEnergy, Scales.Gas);
            return row;
        }

        if (node.HoldsPressure && model.Case.GasTrades[Gas.Network.IslandOf[index]].HeldNodeSupplies)
        {
            model.Inject(
                model.Node(index),
                model.Gas("balancing", upTo: double.PositiveInfinity, atLeast: double.NegativeInfinity)
            );
        }

        return model.Node(index).Row;
    }

    private int AddPressure(int node)
    {
        var settings = node < Gas.Nodes.Count ? Gas.Nodes[node] : null;
        if (model.Window.Context.IsLinear || !Gas.HasPressure(node))
        {
            return -1;
        }

        var air = _network.Nodes[node].Ambient;
        var most = settings?.Pressure is { } held ? model[held] : settings?.MaxPressure ?? double.PositiveInfinity;
        var least = settings?.Pressure is null ? Math.Min(most, Math.Max(air, settings?.MinPressure ?? 0)) : most;
        var level = Math.Clamp(LevelAt(node), least, most);
        var column = model.Builder.Column(least * least, most * most, 0, level * level / 100);
        if (settings is { Pressure: null })
        {
            model.NetworkLimit(column, settings.Name, PressureWeight, lowest: air * air);
        }
        else if (
            settings is not null
            && Linepack is not null
            && !model.Case.GasTrades[Gas.Network.IslandOf[node]].HeldNodeSupplies
        )
        {
            // With its supplies out, a held pressure can only give way. The pipes' gas is then used before load is cut.
            model.NetworkLimit(column, settings.Name, 1e-3 * PressureWeight, lowest: air * air);
        }

        // Without linepack, the equations are linear in π, or nearly.
        model.Window.Nonlinear.AddCurved(
            column,
            level * level,
            reach: _network.Nodes[node].Volume > 0 ? level * level : double.PositiveInfinity
        );
        return column;
    }

    // A pressure of the right size for the node's part of the network.
    private double LevelAt(int node) =>
        Math.Min(
            node < Gas.Nodes.Count ? Gas.Sections.Ceiling(node) : double.PositiveInfinity,
            Math.Sqrt(100 * Scales.SquaredPressure)
        );

    private int AddLink(int index)
    {
        var link = _network.Links[index];
        var settings = index < Gas.Links.Length ? Gas.Links[index] : null;
        var capacity =
            !link.InService ? 0
            : settings is null ? double.PositiveInfinity
            : model[settings.Capacity] * (Linepack is null ? 1 : 1 - LinepackMargin);
        var most = model.Builder.Sized(settings, capacity);
        var flow = model.Builder.Column(link.OneWay ? 0 : -most, most, 0, Scales.Gas);
        model.Program.Put(_rows[link.From], flow, -1 - link.Fuel);
        model.Program.Put(_rows[link.To], flow, 1);
        model.Blending?.AddLink(link, new(_rows[link.From]), new(flow, 1));
        if (capacity is > 0 and < double.PositiveInfinity)
        {
            model.NetworkLimit(flow, link.Name, PlanScales.GasEnergy, link.OneWay ? 0 : double.NegativeInfinity);
        }

        if (capacity > 0 && _squared[link.From] >= 0)
        {
            AddPressureRows(index, flow);
        }

        return flow;
    }

    private void AddPressureRows(int index, int flow)
    {
        var link = _network.Links[index];
        var from = new Term(_squared[link.From], 1);
        var to = new Term(_squared[link.To], 1);

        // These rows bound π_to from above. A one-way link that is shut is free of them.
        List<int> ceilings = [];
        if (link.Law is { } law)
        {
            var level = Math.Sqrt(100 * model.Program.Columns[from.Column].Unit);
            var large = Math.Min(law.Conductance(level) * level, 100 * Scales.Gas);
            ceilings.Add(model.Limit(0, 0));
            _laws.Add((index, ceilings[0], SmallFlow * large));
            model.Window.Nonlinear.AddCurved(flow, 0, large);
        }
        else if (link.Compression is { } compression)
        {
            AddCompression(link, compression, from, to, ceilings);
        }
        else if (link.RegulatedPressure is { } setPoint)
        {
            ceilings.Add(model.Limit(0, double.PositiveInfinity, from, -to));
            ceilings.Add(model.Limit(-setPoint * setPoint, double.PositiveInfinity, -to));

            // It lowers the pressure further only where that helps.
            ref var outlet = ref model.Program.Columns[to.Column];
            outlet.Cost -= 1e-6 * Scales.Power * model.Hours / outlet.Unit;
        }
        else
        {
            ceilings.Add(model.Limit(0, 0, from, -to));
        }

        ceilings.ForEach(row =>
            model.Soft(row, SoftKind.Pipe, link.Name, PressureWeight, model.Program.Columns[to.Column].Unit)
        );
        if (link.OneWay && ceilings.Count > 0)
        {
            if (_oneWay is null)
            {
                _oneWay = new OneWayLinks(model);
                model.Window.Revisions.Add(_oneWay);
            }

            _oneWay.Add(flow, ceilings, model.Program.Columns[to.Column].Unit);
        }
    }

    // π_from ≤ π_to ≤ ratio² · π_from, up to its outlet pressure. Without a ratio or an outlet pressure it does not compress.
    private void AddCompression(GasLink link, Compression compression, Term from, Term to, List<int> ceilings)
    {
        model.Soft(
            model.Limit(0, double.PositiveInfinity, to, -from),
            SoftKind.Compressor,
            link.Name,
            PressureWeight,
            Scales.SquaredPressure
        );
        var ratio =
            double.IsInfinity(compression.Ratio) && double.IsInfinity(compression.OutletPressure)
                ? 1
                : compression.Ratio;
        if (double.IsFinite(ratio))
        {
            ceilings.Add(model.Limit(0, double.PositiveInfinity, from * (ratio * ratio), -to));
        }

        // An inlet that has more passes it on, so this counts as a limit, which may be broken.
        var outlet = Math.Pow(compression.OutletPressure, 2);
        ref var outletColumn = ref model.Program.Columns[to.Column];
        outletColumn.Upper = Math.Max(outletColumn.Lower, Math.Min(outletColumn.Upper, outlet));
        ref var inletColumn = ref model.Program.Columns[from.Column];
        inletColumn.Lower = Math.Min(
            inletColumn.Upper,
            Math.Max(inletColumn.Lower, Math.Pow(compression.LeastInlet, 2))
        );
    }
}
