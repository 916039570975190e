namespace IesActors.Networks.Gas;

/// <summary>The parts of a gas network that hang together while some one-way links are closed.</summary>
internal sealed class GasZones
{
    /// <summary>Where pipes are <paramref name="filled"/>, their gas sets a pressure level as a held pressure does.</summary>
    public GasZones(GasNetwork network, LinkMode[] modes, bool filled)
    {
        Filled = filled;
        var (nodes, links) = (network.Nodes, network.Links);
        var joined = new DisjointSets(nodes.Length);
        for (var e = 0; e < links.Length; e++)
        {
            if (modes[e] != LinkMode.Closed)
            {
                joined.Join(links[e].From, links[e].To);
            }
        }

        ZoneOf = joined.Labels(out var zones);
        IsHeld = new bool[zones];
        Anchor = new int[zones];
        for (var i = nodes.Length - 1; i >= 0; i--)
        {
            IsHeld[ZoneOf[i]] |= SetsPressure(nodes[i]);
            Anchor[ZoneOf[i]] = i;
        }

        CanRegulate = FindRegulators(network, modes);
    }

    public bool Filled { get; }

    public int[] ZoneOf { get; }

    /// <summary>Whether a node of the zone holds its pressure or stores gas. Any other zone must balance by itself.</summary>
    public bool[] IsHeld { get; }

    /// <summary>The zone's first node.</summary>
    public int[] Anchor { get; }

    /// <summary>Links that can hold their outlet pressure: something else sets the inlet's, and nothing else the outlet's.</summary>
    public bool[] CanRegulate { get; }

    private bool SetsPressure(GasNode node) => node.HoldsPressure || (Filled && node.Volume > 0);

    private bool[] FindRegulators(GasNetwork network, LinkMode[] modes)
    {
        var (nodes, links) = (network.Nodes, network.Links);
        bool Regulates(int e) =>
            modes[e] != LinkMode.Closed && links[e].Compression is { OutletPressure: < double.PositiveInfinity };
        var sections = new DisjointSets(nodes.Length);
        for (var e = 0; e < links.Length; e++)
        {
            if (modes[e] != LinkMode.Closed && !Regulates(e))
            {
                sections.Join(links[e].From, links[e].To);
            }
        }

        var hasPressure = new bool[nodes.Length];
        for (var i = 0; i < nodes.Length; i++)
        {
            hasPressure[sections.Find(i)] |= SetsPressure(nodes[i]);
        }

        var can = new bool[links.Length];
        for (var spreading = true; spreading; )
        {
            spreading = false;
            for (var e = 0; e < links.Length; e++)
            {
                if (
                    !can[e]
                    && Regulates(e)
                    && !nodes[links[e].To].HoldsPressure
                    && hasPressure[sections.Find(links[e].From)]
                )
                {
                    can[e] = hasPressure[sections.Find(links[e].To)] = spreading = true;
                }
            }
        }

        return can;
    }
}
