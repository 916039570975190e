using IesActors.Networks.Gas;

namespace IesActors.Tests.Networks;

/// <summary>A synthetic meshed network with every kind of link, and a checker that shares no code with the solver.</summary>
internal sealed class RandomGasNetwork
{
    private const double Air = 1.01325;
    private const double FlowTolerance = 1e-4;
    private const double PressureTolerance = 1e-4;

    private readonly double[] _held;
    private readonly double[] _demand;

    // Equal for nodes with no pipe between them.
    private readonly int[] _station;
    private readonly List<Element> _elements = [];

    public RandomGasNetwork(Random random)
    {
        var count = random.Next(2, 16);
        var load = random.Pick(50, 400, 2000);
        _held = [.. Enumerable.Range(0, count).Select(i => i == 0 || random.Chance(0.08) ? random.Between(30, 60) : 0)];
        _demand =
        [
            .. Enumerable.Range(0, count).Select(_ => random.Chance(0.4) ? 0 : random.Between(-load / 4.0, load)),
        ];
        _station = [.. Enumerable.Range(0, count)];
        for (var i = 1; i < count; i++)
        {
            Add(random, random.Next(i), i);
        }

        for (var chords = random.Next((count / 2) + 1); chords > 0; chords--)
        {
            Add(random, random.Next(count), random.Next(count));
        }
    }

    private enum Kind
    {
        Pipe,
        CheckedPipe,
        Valve,
        ShutValve,
        Regulator,
        Compressor,
    }

    public GasFlow Solve()
    {
        var nodes = _held.Select((pressure, i) => new GasNode($"n{i}", 0, pressure > 0));
        var flow = new GasFlow(Bypasses.IdleBypassed(new GasNetwork([.. nodes], [.. _elements.Select(ToLink)])));
        for (var i = 0; i < _held.Length; i++)
        {
            flow.HeldPressure[i] = _held[i];
            flow.Demand[i] = Math.Max(0, _demand[i]);
            flow.Supply[i] = Math.Max(0, -_demand[i]);
        }

        flow.Solve();
        return flow;
    }

    public void Check(GasFlow flow)
    {
        var balance = new double[_held.Length];
        foreach (var (e, element) in _elements.Index())
        {
            var fuel = flow.IsBypassed(e) ? 0 : element.Fuel;
            balance[element.From] -= (1 + fuel) * flow.Flow[e];
            balance[element.To] += flow.Flow[e];
            CheckLink(flow, e, element);
        }

        for (var i = 0; i < _held.Length; i++)
        {
            var pressure = flow.Pressure(i);
            Near.Equal(
                0,
                balance[i] + flow.Balancing(i) + flow.Shortage[i] - flow.Refused[i] - _demand[i],
                FlowTolerance,
                $"balance of n{i}"
            );
            Assert.InRange(flow.Shortage[i], -FlowTolerance, Math.Max(0, _demand[i]) + FlowTolerance);
            Assert.False(pressure < Air - PressureTolerance, $"n{i} is below the air's pressure");
            Assert.False(
                flow.Shortage[i] > FlowTolerance && pressure > Air + PressureTolerance,
                $"n{i} is short with pressure to spare"
            );
            Assert.False(flow.Refused[i] > FlowTolerance && !double.IsNaN(pressure), $"n{i} refuses gas");
            Assert.True(_held[i] == 0 ? flow.Balancing(i) == 0 : Math.Abs(pressure - _held[i]) < 1e-9, $"n{i} holds");
        }
    }

    /// <summary>The same network as a case, whose loads rise and fall over three steps.</summary>
    public string ToYaml(bool linepack)
    {
        string Links(params Kind[] kinds) =>
            string.Join(
                ", ",
                _elements
                    .Index()
                    .Where(link => kinds.Contains(link.Item.Kind))
                    .Select(link => $"e{link.Index}: {{from: n{link.Item.From}, to: n{link.Item.To}{Keys(link.Item)}}}")
            );
        var nodes = _held.Select((pressure, i) => $"n{i}: {{{(pressure > 0 ? $"pressure: {pressure} bar" : "")}}}");
        var assets = _demand.Select(
            (demand, i) =>
                demand < 0
                    ? $"a{i}: {{type: gas_supply, node: n{i}, max_rate: {-demand} m3/h}}"
                    : $"a{i}: {{type: gas_load, node: n{i}, demand: {Cases.Values("m3/h", demand / 2, demand, demand / 4)}}}"
        );
        var stores = linepack && _elements.Exists(element => element.Kind == Kind.Pipe);
        var gas =
            $"{{linepack: {stores}, nodes: {{{string.Join(", ", nodes)}}}, pipes: {{{Links(Kind.Pipe, Kind.CheckedPipe)}}}, valves: {{{Links(Kind.Valve, Kind.ShutValve)}}}, "
            + $"regulators: {{{Links(Kind.Regulator)}}}, compressors: {{{Links(Kind.Compressor)}}}}}";
        return Cases.Yaml(3, string.Join('\n', assets), gas: gas);
    }

    public override string ToString() =>
        $"held {string.Join(' ', _held)}\ndemand {string.Join(' ', _demand)}\n{string.Join('\n', _elements)}";

    private static string Keys(Element element) =>
        element.Kind switch
        {
            Kind.Pipe => $", conductance: {element.Conductance} m3/h/bar, volume: 20 m3",
            Kind.CheckedPipe => $", conductance: {element.Conductance} m3/h/bar, one_way: true",
            Kind.ShutValve => ", open: {values: [1, 0, 1]}",
            Kind.Regulator => $", outlet_pressure: {element.SetPoint} bar",
            Kind.Compressor =>
                $", outlet_pressure: {element.SetPoint} bar, min_inlet_pressure: {element.LeastInlet} bar, fuel: {element.Fuel}"
                    + (double.IsFinite(element.Ratio) ? $", max_ratio: {element.Ratio}" : ""),
            _ => "",
        };

    private static GasLink ToLink(Element element, int index)
    {
        var link = new GasLink($"e{index}", element.From, element.To)
        {
            OneWay = element.Kind is Kind.CheckedPipe or Kind.Regulator or Kind.Compressor,
            InService = element.Kind != Kind.ShutValve,
            Fuel = element.Fuel,
        };
        return element.Kind switch
        {
            Kind.Pipe or Kind.CheckedPipe => link with { Law = new WeymouthLaw(element.Conductance) },
            Kind.Regulator => link with { RegulatedPressure = element.SetPoint },
            Kind.Compressor => link with { Compression = new(element.Ratio, element.SetPoint, element.LeastInlet) },
            _ => link,
        };
    }

    private static void CheckLink(GasFlow flow, int e, Element element)
    {
        var carried = flow.Flow[e];
        var inlet = flow.Pressure(element.From);
        var outlet = flow.Pressure(element.To);
        var flows = carried > FlowTolerance;
        var what = $"e{e} carries {carried} from {inlet} to {outlet} bar";
        if (element.Kind == Kind.ShutValve)
        {
            Assert.Equal(0, carried);
            return;
        }

        Assert.True(element.Kind is Kind.Pipe or Kind.Valve || carried > -FlowTolerance, what);
        if (double.IsNaN(inlet) || double.IsNaN(outlet))
        {
            // Gas under pressure does not wait in front of a shortage. Only a regulator passes gas from an unknown pressure to a known one.
            Assert.False(inlet > Air + PressureTolerance && flow.Shortage[element.To] > FlowTolerance, what);
            Assert.True(
                !flows
                    || double.IsNaN(outlet)
                    || (element.Kind == Kind.Regulator && Math.Abs(outlet - element.SetPoint) < PressureTolerance),
                what
            );
            return;
        }

        var drop = (inlet * inlet) - (outlet * outlet);
        switch (element.Kind)
        {
            case Kind.Pipe or Kind.CheckedPipe:
                var driving = element.Kind == Kind.Pipe ? drop : Math.Max(0, drop);
                Near.Equal(driving, carried * Math.Abs(carried) / Math.Pow(element.Conductance, 2), 1e-4, what);
                break;
            case Kind.Valve:
                Near.Equal(inlet, outlet, 1e-6, what);
                break;
            case Kind.Regulator:
                var lowered = Math.Min(inlet, element.SetPoint);
                Assert.True(
                    outlet > lowered - PressureTolerance && (!flows || outlet < lowered + PressureTolerance),
                    what
                );
                break;
            case Kind.Compressor:
                var raised = Math.Max(inlet, Math.Min(element.SetPoint, element.Ratio * inlet));
                var leastInlet = Math.Max(Air, element.LeastInlet);
                var raises = flows && outlet > inlet + PressureTolerance;
                Assert.True(
                    outlet > inlet - PressureTolerance && (!flows || outlet < raised + PressureTolerance),
                    what
                );
                Assert.False(raises && (inlet < leastInlet - PressureTolerance || flow.IsBypassed(e)), what);
                Assert.True(flow.Circulating[e] <= (0.5 * carried) + FlowTolerance, what);

                // One with no ratio has nothing to go by where other elements set its outlet's pressure and none its inlet's.
                var mayFallShort =
                    inlet < leastInlet + PressureTolerance
                    || flow.IsBypassed(e)
                    || (double.IsInfinity(element.Ratio) && !raises);
                Assert.True(mayFallShort || outlet > raised - PressureTolerance, what);
                break;
        }
    }

    private bool HoldsPressure(int station) => _station.Where((own, node) => own == station && _held[node] > 0).Any();

    private void Add(Random random, int from, int to)
    {
        var kind = random.Chance(0.5)
            ? Kind.Pipe
            : random.Pick(
                Kind.CheckedPipe,
                Kind.Valve,
                Kind.ShutValve,
                Kind.Regulator,
                Kind.Regulator,
                Kind.Compressor,
                Kind.Compressor
            );
        if (from == to)
        {
            return;
        }

        // With no pipe between them, two held pressures would drive a flow without limit.
        if (kind is not (Kind.Pipe or Kind.CheckedPipe))
        {
            var first = _station[from];
            var second = _station[to];
            if (first != second && HoldsPressure(first) && HoldsPressure(second))
            {
                kind = Kind.Pipe;
            }
            else
            {
                _station.AsSpan().Replace(second, first);
            }
        }

        var element = new Element(kind, from, to);
        _elements.Add(
            kind switch
            {
                Kind.Regulator => element with { SetPoint = random.Between(2, 55) },
                Kind.Compressor => element with
                {
                    SetPoint = random.Between(40, 80),
                    Ratio = random.Chance(0.3) ? double.PositiveInfinity : random.Between(1.05, 2),
                    LeastInlet = random.Chance(0.3) ? random.Between(10, 40) : 0,
                    Fuel = random.Pick(0, 0.02),
                },
                _ => element with { Conductance = Math.Exp(random.Between(1, 6)) },
            }
        );
    }

    private sealed record Element(
        Kind Kind,
        int From,
        int To,
        double Conductance = 0,
        double SetPoint = 0,
        double Ratio = 0,
        double LeastInlet = 0,
        double Fuel = 0
    );
}
