namespace IesActors.Networks.Gas;

/// <summary>Gas flow, steady or over one step of linepack, which keeps its matrices, and its last solution as the next starting point.</summary>
/// <remarks>
/// Around <see cref="GasEquations"/> runs a search for the state of every limit: the <see cref="LinkStates"/>, and the nodes that
/// would fall below their least pressure, which are pinned there and get only what arrives.
/// </remarks>
internal sealed class GasFlow
{
    // A zone with no held pressure has flows but no pressure level; it is solved at this one.
    private const double NominalBar = 70;

    private readonly GasEquations _equations;
    private readonly Delivery[] _delivery;
    private readonly LinkStates _links;
    private readonly double[] _surplus;
    private readonly double[] _zoneSupply;
    private readonly double[] _zoneDemand;
    private bool _warm;

    public GasFlow(GasNetwork network, Linepack? linepack = null)
    {
        var nodes = network.Nodes.Length;
        (Network, Linepack, LeastPressure) = (network, linepack, new double[nodes]);
        _equations = new GasEquations(network, linepack);
        (_delivery, _links) = (new Delivery[nodes], new LinkStates(network, _equations));
        (_surplus, _zoneSupply, _zoneDemand) = (new double[nodes], new double[nodes], new double[nodes]);
        (Supply, Demand, HeldPressure) = (new double[nodes], new double[nodes], new double[nodes]);
        (Shortage, Refused) = (new double[nodes], new double[nodes]);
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

    private GasZones Zones => _links.Zones;

    /// <summary>NaN where no held pressure reaches the node.</summary>
    public double Pressure(int node) =>
        Zones.IsHeld[Zones.ZoneOf[node]] ? Math.Sqrt(Math.Max(0, _equations.Squared[node])) : double.NaN;

    /// <summary>What a node that holds its pressure feeds in to do so.</summary>
    public double Balancing(int node) => Network.Nodes[node].HoldsPressure ? -_equations.Excess[node] : 0;

    /// <summary>Equal for nodes that share a shortage or surplus, as those of a zone with no held pressure do.</summary>
    public int PoolOf(int node) => Zones.IsHeld[Zones.ZoneOf[node]] ? node : Zones.Anchor[Zones.ZoneOf[node]];

    /// <exception cref="NoSolutionException">No steady state was found.</exception>
    public void Solve(bool fromRest = false)
    {
        _equations.Iterations = 0;
        _warm = (_warm && !fromRest && TrySolve(cold: false)) || TrySolve(cold: true);
        if (!_warm)
        {
            var place = Network.Links.Length > 0 ? $" around {Network.Links[_equations.WorstLink].Name}" : "";
            throw new NoSolutionException(
                $"The gas flow found no steady state{place}. Check for held pressures or compressors that contradict each other with no pipe between them."
            );
        }
    }

    /// <summary>Keeps the gas of the last solution in the pipes.</summary>
    public void EndStep() =>
        Linepack?.EndStep(node => double.IsNaN(Pressure(node)) ? double.NaN : _equations.Squared[node]);

    private double Floor(int node) => Math.Max(Network.Nodes[node].Ambient, LeastPressure[node]);

    private bool TrySolve(bool cold)
    {
        _links.OpenAll(filled: Linepack?.IsFilled == true);
        Array.Clear(_delivery);
        if (cold)
        {
            StartFromRest();
        }

        for (var round = 0; round < 100 + (2 * Network.Nodes.Length); round++)
        {
            SetBoundaries();

            // States that contradict each other give runaway flows, whose signs still show which must change.
            var converged = _equations.Converge();
            if (_links.Switch(_surplus) || SwitchDeliveries() || (converged && FuelIsUnpaid()))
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

    private void StartFromRest()
    {
        Array.Clear(Flow);
        var top = HeldPressure.Where((_, i) => Network.Nodes[i].HoldsPressure).DefaultIfEmpty(NominalBar).Max();
        Array.Fill(_equations.Squared, top * top);
    }

    private void SetBoundaries()
    {
        var (nodes, zoneOf) = (Network.Nodes, Zones.ZoneOf);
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
            _surplus[zoneOf[Network.Links[e].From]] -=
                _equations.Mode[e] == LinkMode.Closed ? 0 : Network.Links[e].Fuel * Flow[e];
        }

        for (var i = 0; i < nodes.Length; i++)
        {
            var zone = zoneOf[i];
            double? pressure;
            if (Zones.IsHeld[zone])
            {
                (Shortage[i], Refused[i]) = (_delivery[i] == Delivery.Full ? 0 : Demand[i], 0);
                pressure =
                    nodes[i].HoldsPressure ? HeldPressure[i]
                    : _delivery[i] == Delivery.Partial ? Floor(i)
                    : null;
            }
            else
            {
                Shortage[i] =
                    _surplus[zone] < 0 && Demand[i] > 0
                        ? Demand[i] * Math.Min(1, -_surplus[zone] / _zoneDemand[zone])
                        : 0;
                Refused[i] =
                    _surplus[zone] > 0 && Supply[i] > 0
                        ? Supply[i] * Math.Min(1, _surplus[zone] / _zoneSupply[zone])
                        : 0;
                pressure = Zones.Anchor[zone] == i ? NominalBar : null;
            }

            _equations.Pinned[i] = pressure.HasValue;
            _equations.Squared[i] = pressure * pressure ?? _equations.Squared[i];
            _equations.Injection[i] = Supply[i] - Refused[i] - Demand[i] + Shortage[i];
        }
    }

    private bool SwitchDeliveries()
    {
        var changed = false;
        for (var i = 0; i < _delivery.Length; i++)
        {
            if (Demand[i] <= 0 || Network.Nodes[i].HoldsPressure || !Zones.IsHeld[Zones.ZoneOf[i]])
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
        for (var zone = 0; zone < Zones.Anchor.Length; zone++)
        {
            if (
                !Zones.IsHeld[zone]
                && Math.Abs(_equations.Excess[Zones.Anchor[zone]]) > 1e-8 + (1e-10 * _zoneSupply[zone])
            )
            {
                return true;
            }
        }

        return false;
    }
}
