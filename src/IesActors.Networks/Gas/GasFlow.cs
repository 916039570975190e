namespace IesActors.Networks.Gas;

/// <summary>Gas flow, steady or over one step of linepack, which keeps its matrices, and its last solution as the next starting point.</summary>
/// <remarks>
/// Around <see cref="GasEquations"/> runs a search for the state of every limit. One-way links close against reverse flow,
/// compressors switch between their ratio and their outlet pressure, and a node that would fall below its least pressure
/// is pinned there and gets only what arrives.
/// </remarks>
internal sealed class GasFlow
{
    // A zone with no held pressure has flows but no pressure level; it is solved at this one.
    private const double NominalBar = 70;

    private readonly GasEquations _equations;
    private readonly Delivery[] _delivery;
    private readonly int[] _tries;
    private readonly double[] _surplus;
    private readonly double[] _zoneSupply;
    private readonly double[] _zoneDemand;
    private GasZones _allOpen;
    private GasZones _zones;
    private bool _warm;

    public GasFlow(GasNetwork network, Linepack? linepack = null)
    {
        var nodes = network.Nodes.Length;
        (Network, Linepack, LeastPressure) = (network, linepack, new double[nodes]);
        _equations = new GasEquations(network, linepack);
        (_delivery, _tries) = (new Delivery[nodes], new int[network.Links.Length]);
        (_surplus, _zoneSupply, _zoneDemand) = (new double[nodes], new double[nodes], new double[nodes]);
        (Supply, Demand, HeldPressure) = (new double[nodes], new double[nodes], new double[nodes]);
        (Shortage, Refused) = (new double[nodes], new double[nodes]);
        _zones = _allOpen = AllOpen();
    }

    private enum Delivery
    {
        Full,
        Partial,
        None,
    }

    public GasNetwork Network { get; }

    public Linepack? Linepack { get; }

    /// <summary>Input: no gas is drawn below this, nor below the air's pressure.</summary>
    public double[] LeastPressure { get; }

    /// <summary>Input: gas fed in at each node.</summary>
    public double[] Supply { get; }

    /// <summary>Input: gas asked for at each node.</summary>
    public double[] Demand { get; }

    /// <summary>Input: the pressure of each node that holds one.</summary>
    public double[] HeldPressure { get; }

    /// <summary>Demand that cannot be delivered.</summary>
    public double[] Shortage { get; }

    /// <summary>Supply that has nowhere to go.</summary>
    public double[] Refused { get; }

    public double[] Flow => _equations.Flow;

    public int Iterations => _equations.Iterations;

    public double Residual => _equations.Residual;

    /// <summary>NaN where no held pressure reaches the node.</summary>
    public double Pressure(int node) => _zones.IsHeld[_zones.ZoneOf[node]] ? Math.Sqrt(Math.Max(0, _equations.Squared[node])) : double.NaN;

    /// <summary>What a node that holds its pressure feeds in to do so.</summary>
    public double Balancing(int node) => Network.Nodes[node].HoldsPressure ? -_equations.Excess[node] : 0;

    /// <summary>Equal for nodes that share a shortage or surplus, as those of a zone with no held pressure do.</summary>
    public int PoolOf(int node) => _zones.IsHeld[_zones.ZoneOf[node]] ? node : _zones.Anchor[_zones.ZoneOf[node]];

    /// <exception cref="NoSolutionException">No steady state was found.</exception>
    public void Solve(bool fromRest = false)
    {
        _equations.Iterations = 0;
        _warm = (_warm && !fromRest && TrySolve(cold: false)) || TrySolve(cold: true);
        if (!_warm)
        {
            var place = Network.Links.Length > 0 ? $" around {Network.Links[_equations.WorstLink].Name}" : "";
            throw new NoSolutionException(
                $"The gas flow found no steady state{place}. Check for held pressures or compressors that contradict each other with no pipe between them.");
        }
    }

    /// <summary>Keeps the gas of the last solution in the pipes.</summary>
    public void EndStep() => Linepack?.EndStep(node => double.IsNaN(Pressure(node)) ? double.NaN : _equations.Squared[node]);

    private GasZones AllOpen() => new(Network, [.. Network.Links.Select(link => link.InService ? LinkMode.Open : LinkMode.Closed)], Linepack?.IsFilled == true);

    private double Floor(int node) => Math.Max(Network.Nodes[node].Ambient, LeastPressure[node]);

    private bool TrySolve(bool cold)
    {
        Reset(cold);
        for (var round = 0; round < 100 + (2 * Network.Nodes.Length); round++)
        {
            SetBoundaries();

            // States that contradict each other give runaway flows, whose signs still show which must change.
            var converged = _equations.Converge();
            if (SwitchLinks() || SwitchDeliveries() || (converged && FuelIsUnpaid()))
            {
                if (!converged)
                {
                    StartFromRest();
                }

                continue;
            }

            return converged;
        }

        return false;
    }

    private void Reset(bool cold)
    {
        _zones = _allOpen = Linepack?.IsFilled == !_allOpen.Filled ? AllOpen() : _allOpen;
        Array.Clear(_delivery);
        Array.Clear(_tries);
        if (cold)
        {
            StartFromRest();
        }

        for (var e = 0; e < Flow.Length; e++)
        {
            _equations.Mode[e] = !Network.Links[e].InService ? LinkMode.Closed : _zones.CanRegulate[e] ? LinkMode.AtOutletPressure : RunningMode(e);
        }
    }

    private void StartFromRest()
    {
        Array.Clear(Flow);
        var top = HeldPressure.Where((_, i) => Network.Nodes[i].HoldsPressure).DefaultIfEmpty(NominalBar).Max();
        Array.Fill(_equations.Squared, top * top);
    }

    private void SetBoundaries()
    {
        var (nodes, zoneOf) = (Network.Nodes, _zones.ZoneOf);
        Array.Clear(_zoneSupply);
        Array.Clear(_zoneDemand);
        Array.Clear(_surplus);
        for (var i = 0; i < nodes.Length; i++)
        {
            _zoneSupply[zoneOf[i]] += Supply[i];
            _zoneDemand[zoneOf[i]] += Demand[i];
            _surplus[zoneOf[i]] += Supply[i] - Demand[i];
        }

        for (var e = 0; e < Flow.Length; e++)
        {
            _surplus[zoneOf[Network.Links[e].From]] -= _equations.Mode[e] == LinkMode.Closed ? 0 : Network.Links[e].Fuel * Flow[e];
        }

        for (var i = 0; i < nodes.Length; i++)
        {
            var zone = zoneOf[i];
            double? pressure;
            if (_zones.IsHeld[zone])
            {
                (Shortage[i], Refused[i]) = (_delivery[i] == Delivery.Full ? 0 : Demand[i], 0);
                pressure = nodes[i].HoldsPressure ? HeldPressure[i] : _delivery[i] == Delivery.Partial ? Floor(i) : null;
            }
            else
            {
                Shortage[i] = _surplus[zone] < 0 && Demand[i] > 0 ? Demand[i] * Math.Min(1, -_surplus[zone] / _zoneDemand[zone]) : 0;
                Refused[i] = _surplus[zone] > 0 && Supply[i] > 0 ? Supply[i] * Math.Min(1, _surplus[zone] / _zoneSupply[zone]) : 0;
                pressure = _zones.Anchor[zone] == i ? NominalBar : null;
            }

            _equations.Pinned[i] = pressure.HasValue;
            _equations.Squared[i] = pressure * pressure ?? _equations.Squared[i];
            _equations.Injection[i] = Supply[i] - Refused[i] - Demand[i] + Shortage[i];
        }
    }

    private bool SwitchLinks()
    {
        var (links, modes) = (Network.Links, _equations.Mode);
        var (changed, rezone, mostReversed) = (false, false, -1);
        for (var e = 0; e < links.Length; e++)
        {
            if (modes[e] == LinkMode.Closed)
            {
                if (links[e].InService && WouldFlowForward(e))
                {
                    (modes[e], rezone) = (RunningMode(e), true);
                }
            }
            else if (links[e].OneWay && Flow[e] < -1e-7 && (mostReversed < 0 || Flow[e] < Flow[mostReversed]))
            {
                mostReversed = e;
            }

            if (links[e].Compression is not null && modes[e] != LinkMode.Closed && modes[e] != CompressorMode(e))
            {
                (modes[e], changed) = (CompressorMode(e), true);
            }
        }

        // One at a time, since closing a link can turn the flow in others.
        if (!changed && !rezone && mostReversed >= 0)
        {
            (modes[mostReversed], rezone) = (LinkMode.Closed, true);
        }

        if (rezone)
        {
            _zones = new GasZones(Network, modes, _allOpen.Filled);
            for (var e = 0; e < links.Length; e++)
            {
                modes[e] = links[e].Compression is not null && modes[e] != LinkMode.Closed ? CompressorMode(e) : modes[e];
            }
        }

        return changed || rezone;
    }

    private LinkMode RunningMode(int link) =>
        Network.Links[link].Compression is { Ratio: < double.PositiveInfinity } && _zones.IsHeld[_zones.ZoneOf[Network.Links[link].From]]
            ? LinkMode.AtRatio
            : LinkMode.Open;

    private LinkMode CompressorMode(int link)
    {
        if (!_zones.CanRegulate[link] || Network.Links[link].Compression is not { } compression)
        {
            return RunningMode(link);
        }

        var inlet = Math.Sqrt(Math.Max(1e-12, _equations.Squared[Network.Links[link].From]));
        return inlet > compression.OutletPressure ? LinkMode.Open
            : inlet * compression.Ratio < compression.OutletPressure ? LinkMode.AtRatio
            : LinkMode.AtOutletPressure;
    }

    private bool WouldFlowForward(int index)
    {
        var link = Network.Links[index];
        var (from, to) = (_zones.ZoneOf[link.From], _zones.ZoneOf[link.To]);
        if (!_zones.IsHeld[from] || !_zones.IsHeld[to])
        {
            // Without pressures to compare, a surplus before the link and a lack behind it are worth a few tries.
            return from != to && (_zones.IsHeld[from] || _surplus[from] > 1e-7) && (_zones.IsHeld[to] || _surplus[to] < -1e-7) && _tries[index]++ < 3;
        }

        var (inlet, outlet) = (_equations.Squared[link.From], _equations.Squared[link.To]);
        if (link.Compression is { } compression && inlet > 0)
        {
            inlet = Math.Max(inlet, Math.Pow(Math.Min(Math.Sqrt(inlet) * compression.Ratio, compression.OutletPressure), 2));
        }

        return (link.Law?.Evaluate(inlet, outlet, 0).Residual ?? inlet - outlet) > 1e-9 * Math.Abs(outlet);
    }

    private bool SwitchDeliveries()
    {
        var changed = false;
        for (var i = 0; i < _delivery.Length; i++)
        {
            if (Demand[i] <= 0 || Network.Nodes[i].HoldsPressure || !_zones.IsHeld[_zones.ZoneOf[i]])
            {
                continue;
            }

            var margin = _equations.Squared[i] - (Floor(i) * Floor(i));
            var arriving = _equations.Excess[i];
            var next = _delivery[i] switch
            {
                Delivery.Full when margin < -1e-7 => Delivery.Partial,
                Delivery.None when margin > 1e-7 => Delivery.Partial,
                Delivery.Partial when arriving > Demand[i] * (1 + 1e-10) => Delivery.Full,
                Delivery.Partial when arriving < -1e-10 * Demand[i] => Delivery.None,
                var same => same,
            };
            changed |= next != _delivery[i];
            _delivery[i] = next;
            Shortage[i] = next == Delivery.Partial ? Math.Clamp(Demand[i] - arriving, 0, Demand[i]) : Shortage[i];
        }

        return changed;
    }

    // In a zone that balances by itself, compressor fuel depends on the flows, and the flows on what is left after fuel.
    private bool FuelIsUnpaid()
    {
        for (var zone = 0; zone < _zones.Anchor.Length; zone++)
        {
            if (!_zones.IsHeld[zone] && Math.Abs(_equations.Excess[_zones.Anchor[zone]]) > 1e-8 + (1e-10 * _zoneSupply[zone]))
            {
                return true;
            }
        }

        return false;
    }
}
