namespace IesActors.Networks.Gas;

/// <summary>The parts of a gas network that hang together under given link modes.</summary>
/// <remarks>
/// A zone is joined by links that pass gas freely. Within it, a section is joined by links that tie the pressures at their
/// two ends. A link that holds one end's pressure ties nothing, so each section needs something that sets its level.
/// </remarks>
internal sealed class GasZones(GasNetwork network, LinkMode[] modes, Delivery[] delivery)
{
    private readonly DisjointSets _zones = new(network.Nodes.Length);
    private readonly DisjointSets _sections = new(network.Nodes.Length);
    private readonly int[] _zoneOf = new int[network.Nodes.Length];
    private readonly bool[] _isHeld = new bool[network.Nodes.Length];
    private readonly bool[] _hasLevel = new bool[network.Nodes.Length];

    /// <summary>The gas in the pipes sets a pressure level, as a held pressure does.</summary>
    public bool Filled { get; set; }

    /// <summary>A zone is known by its first node.</summary>
    public int ZoneOf(int node) => _zoneOf[node];

    /// <summary>Whether a node of this node's zone holds its pressure, stores gas or is pinned by a shortage. Any other zone must balance by itself.</summary>
    public bool IsHeld(int node) => _isHeld[_zoneOf[node]];

    public void Update()
    {
        _zones.Reset();
        for (var e = 0; e < modes.Length; e++)
        {
            if (modes[e] is not (LinkMode.Closed or LinkMode.HoldingBack))
            {
                _zones.Join(network.Links[e].From, network.Links[e].To);
            }
        }

        Array.Clear(_isHeld);
        for (var i = 0; i < _zoneOf.Length; i++)
        {
            _zoneOf[i] = _zones.Find(i);
            _isHeld[_zoneOf[i]] |= SetsPressure(i);
        }
    }

    /// <summary>A link that holds one end's pressure and leaves the other's undetermined, or -1. Regulators come first.</summary>
    public int FindUnsupported()
    {
        SpreadLevels();
        var found = -1;
        for (var e = 0; e < modes.Length; e++)
        {
            var link = network.Links[e];
            if (
                modes[e] is LinkMode.AtOutletPressure or LinkMode.AtInletPressure
                && HasLevel(link.From) != HasLevel(link.To)
            )
            {
                if (link.RegulatedPressure is not null)
                {
                    return e;
                }

                found = e;
            }
        }

        return found;
    }

    private bool SetsPressure(int node) =>
        network.Nodes[node].HoldsPressure
        || (Filled && network.Nodes[node].Volume > 0)
        || delivery[node] == Delivery.Partial;

    private bool HasLevel(int node) => _hasLevel[_sections.Find(node)];

    private void SpreadLevels()
    {
        _sections.Reset();
        for (var e = 0; e < modes.Length; e++)
        {
            if (modes[e] is LinkMode.Open or LinkMode.AtRatio)
            {
                _sections.Join(network.Links[e].From, network.Links[e].To);
            }
        }

        Array.Clear(_hasLevel);
        for (var i = 0; i < _hasLevel.Length; i++)
        {
            _hasLevel[_sections.Find(i)] |= SetsPressure(i);
        }

        var spreading = true;
        while (spreading)
        {
            spreading = false;
            foreach (var e in network.OneWayLinks)
            {
                var link = network.Links[e];
                var holdsOutlet = modes[e] == LinkMode.AtOutletPressure;
                var heldEnd = holdsOutlet ? link.To : link.From;
                var freeEnd = holdsOutlet ? link.From : link.To;
                if ((holdsOutlet || modes[e] == LinkMode.AtInletPressure) && HasLevel(freeEnd) && !HasLevel(heldEnd))
                {
                    _hasLevel[_sections.Find(heldEnd)] = true;
                    spreading = true;
                }
            }
        }
    }
}
