namespace IesActors.Networks.Gas;

/// <summary>How much of its demand a node gets. With a part, it is pinned at its least pressure.</summary>
internal enum Delivery
{
    Full,
    Partial,
    None,
}

/// <summary>Gas flow, steady or over one step of linepack, which keeps its matrices, and its last solution as the next starting point.</summary>
/// <remarks>
/// Around <see cref="GasEquations"/> runs a search for the state of every limit: the <see cref="LinkStates"/>, and the nodes that
/// would fall below their least pressure, which are pinned there and get only what arrives. What it finds must pass <see cref="GasCheck"/>.
/// </remarks>
internal sealed class GasFlow
{
    // A zone with no held pressure has flows but no pressure level; it is solved at this one.
    private const double NominalBar = 70;

    // Compressors that feed each other may have no state in which all of them run.
    private const int RoundsBeforeBlamingCirculation = 200;

    private readonly GasEquations _equations;
    private readonly LinkControls _controls;
    private readonly LinkStates _links;
    private readonly Circulation _circulation;
    private readonly GasCheck _check;
    private readonly SearchPace _pace = new();
    private readonly Delivery[] _delivery;
    private readonly double[] _surplus;
    private readonly double[] _zoneSupply;
    private readonly double[] _zoneDemand;
    private bool _warm;
    private string? _fault;

    public GasFlow(GasNetwork network, Linepack? linepack = null)
    {
        var nodes = network.Nodes.Length;
        Network = network;
        Linepack = linepack;
        LeastPressure = new double[nodes];
        Supply = new double[nodes];
        Demand = new double[nodes];
        HeldPressure = new double[nodes];

        Shortage = new double[nodes];
        Refused = new double[nodes];
        Circulating = new double[network.Links.Length];
        _delivery = new Delivery[nodes];
        _surplus = new double[nodes];
        _zoneSupply = new double[nodes];
        _zoneDemand = new double[nodes];
        _controls = new LinkControls(network);
        _equations = new GasEquations(network, _controls, linepack);
        _links = new LinkStates(network, _equations, _controls, _delivery, _pace);
        _circulation = new Circulation(network);
        _check = new GasCheck(this, _controls);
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

    /// <summary>By link: the part of a compressor's flow that comes back to its inlet.</summary>
    public double[] Circulating { get; }

    public double[] Flow => _equations.Flow;

    public int Iterations => _equations.Iterations;

    public double Residual => _equations.Residual;

    private GasZones Zones => _links.Zones;

    /// <summary>Whether anything sets a pressure level at the node.</summary>
    public bool HasPressure(int node) => Zones.IsHeld(node);

    /// <summary>NaN where the node has no pressure level.</summary>
    public double Pressure(int node) => HasPressure(node) ? Math.Sqrt(_equations.Squared[node]) : double.NaN;

    /// <summary>The least pressure at which the node draws gas.</summary>
    public double Floor(int node) => Math.Max(Network.Nodes[node].Ambient, LeastPressure[node]);

    /// <summary>What a node that holds its pressure feeds in to do so.</summary>
    public double Balancing(int node) => Network.Nodes[node].HoldsPressure ? -_equations.Excess[node] : 0;

    /// <summary>What a link burns at its inlet.</summary>
    public double Fuel(int link) => _controls.Fuel[link] * Flow[link];

    /// <summary>Whether a compressor or regulator stands idle because gas can pass round it.</summary>
    public bool IsBypassed(int link) => _controls.IsBypassed[link];

    /// <summary>Equal for nodes that share a shortage or surplus, as those of a zone with no held pressure do.</summary>
    public int PoolOf(int node) => HasPressure(node) ? node : Zones.ZoneOf(node);

    /// <exception cref="NoSolutionException">No state was found that keeps to the equations and limits.</exception>
    public void Solve(bool fromRest = false)
    {
        _equations.Iterations = 0;
        _warm = (_warm && !fromRest && TrySolve(cold: false)) || TrySolve(cold: true);
        if (_warm)
        {
            return;
        }

        var place = Network.Links.Length > 0 ? $" around {Network.Links[_equations.WorstLink].Name}" : "";
        throw new NoSolutionException(
            _fault is null
                ? $"The gas flow found no steady state{place}. Check for held pressures or compressors that contradict each other with no pipe between them."
                : $"The gas flow found no valid state: {_fault}. Check the pressures, set points and demand there."
        );
    }

    /// <summary>Keeps the gas of the last solution in the pipes.</summary>
    public void EndStep() => Linepack?.EndStep(this);

    private bool TrySolve(bool cold)
    {
        _fault = null;
        _controls.Reset(HeldPressure);
        var converged = Search(cold);
        for (var e = FindBypassedCompressor(); e >= 0; e = FindBypassedCompressor())
        {
            _controls.Bypass(e);
            converged = Search(cold: true);
        }

        _fault = converged ? _check.FindFault() : null;
        return converged && _fault is null;
    }

    private bool Search(bool cold)
    {
        Array.Clear(_delivery);
        _links.OpenAll(filled: Linepack?.IsFilled == true);
        var lastRound = 400 + (2 * Network.Nodes.Length);
        for (var round = 0; round <= lastRound; round++)
        {
            if (cold)
            {
                StartFromRest();
            }

            SetBoundaries();

            // States that contradict each other give runaway flows, whose signs still show which must change.
            var converged = _equations.Converge();
            cold = !converged;
            if (round > RoundsBeforeBlamingCirculation && FindBypassedCompressor() >= 0)
            {
                return false;
            }

            _pace.StartRound(round);
            SwitchStates();
            if (_pace.IsUnsettled)
            {
                _links.Reconcile();
            }
            else if (!converged || UnheldZonesBalance())
            {
                return converged;
            }
        }

        return false;
    }

    private void SwitchStates()
    {
        if (Network.OneWayLinks.Length > 0)
        {
            SumZones();
            _links.FollowPressures(_surplus);
        }

        if (!_pace.IsUnsettled || !_pace.IsEager)
        {
            _links.CloseAgainstReverseFlow();
        }

        if (!_pace.IsUnsettled || !_pace.IsEager)
        {
            SwitchDeliveries();
        }
    }

    // A compressor that mostly gets its own gas back is being bypassed. Returns the one that loses the largest share, or -1.
    private int FindBypassedCompressor()
    {
        var worst = -1;
        var worstShare = 0.5;
        foreach (var e in _circulation.Candidates)
        {
            var passing = Math.Abs(Flow[e]);
            var runs = _controls.Compresses(e) && _equations.Mode[e] != LinkMode.Open && passing > 1e-6;
            Circulating[e] = runs ? _circulation.Through(e, Flow) : 0;
            if (runs && Circulating[e] > worstShare * passing)
            {
                worst = e;
                worstShare = Circulating[e] / passing;
            }
        }

        return worst;
    }

    private void StartFromRest()
    {
        Array.Clear(Flow);
        var top = 0.0;
        for (var i = 0; i < HeldPressure.Length; i++)
        {
            top = Network.Nodes[i].HoldsPressure ? Math.Max(top, HeldPressure[i]) : top;
        }

        Array.Fill(_equations.Squared, top > 0 ? top * top : NominalBar * NominalBar);
    }

    private void SumZones()
    {
        Array.Clear(_zoneSupply);
        Array.Clear(_zoneDemand);
        Array.Clear(_surplus);
        for (var i = 0; i < Supply.Length; i++)
        {
            var zone = Zones.ZoneOf(i);
            _zoneSupply[zone] += Supply[i];
            _zoneDemand[zone] += Demand[i];
            _surplus[zone] += Supply[i] - Demand[i];
        }

        for (var e = 0; e < Flow.Length; e++)
        {
            _surplus[Zones.ZoneOf(Network.Links[e].From)] -= _equations.Mode[e] switch
            {
                LinkMode.Closed => 0,
                LinkMode.HoldingBack => Flow[e],
                _ => Fuel(e),
            };
        }
    }

    private void SetBoundaries()
    {
        SumZones();
        for (var i = 0; i < Supply.Length; i++)
        {
            double? pressure;
            if (HasPressure(i))
            {
                Shortage[i] = _delivery[i] == Delivery.Full ? 0 : Demand[i];
                Refused[i] = 0;
                pressure =
                    Network.Nodes[i].HoldsPressure ? HeldPressure[i]
                    : _delivery[i] == Delivery.Partial ? Floor(i)
                    : null;
            }
            else
            {
                var zone = Zones.ZoneOf(i);
                _delivery[i] = Delivery.Full;
                Shortage[i] = Share(Demand[i], -_surplus[zone], _zoneDemand[zone]);
                Refused[i] = Share(Supply[i], _surplus[zone], _zoneSupply[zone]);
                pressure = zone == i ? NominalBar : null;
            }

            _equations.Pinned[i] = pressure.HasValue;
            _equations.Squared[i] = pressure * pressure ?? _equations.Squared[i];
            _equations.Injection[i] = Supply[i] - Refused[i] - Demand[i] + Shortage[i];
        }
    }

    private static double Share(double own, double amount, double total) =>
        amount > 0 && own > 0 ? own * Math.Min(1, amount / total) : 0;

    private void SwitchDeliveries()
    {
        for (var i = 0; i < _delivery.Length; i++)
        {
            if (Demand[i] <= 0 || Network.Nodes[i].HoldsPressure || !HasPressure(i))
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
            if (next != _delivery[i] && _pace.AllowsChange())
            {
                _delivery[i] = next;
            }

            if (_delivery[i] == Delivery.Partial)
            {
                Shortage[i] = Demand[i] - arriving;
            }
        }
    }

    // In a zone that balances by itself, compressor fuel depends on the flows, and the flows on what is left after fuel.
    private bool UnheldZonesBalance()
    {
        for (var zone = 0; zone < _surplus.Length; zone++)
        {
            var isUnheld = Zones.ZoneOf(zone) == zone && !HasPressure(zone);
            if (isUnheld && Math.Abs(_equations.Excess[zone]) > 1e-8 + (1e-10 * _zoneSupply[zone]))
            {
                return false;
            }
        }

        return true;
    }
}
