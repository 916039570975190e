namespace IesActors.Networks.Gas;

/// <summary>Throughout, pressures are in bar absolute and flows in m³/h at the reference state.</summary>
internal sealed record GasNode(string Name, double Height, bool HoldsPressure)
{
    /// <summary>Air pressure at the node's height. Gas cannot be drawn below it.</summary>
    public double Ambient { get; } = 1.01325 * Math.Pow(1 - (0.0065 * Height / 288.15), 5.255);

    /// <summary>The room, in m³, of the pipes whose gas is counted at this node.</summary>
    public double Volume { get; init; }
}

/// <summary>A link with no law joins its nodes without a pressure drop.</summary>
internal sealed record GasLink(string Name, int From, int To)
{
    public IPipeLaw? Law { get; init; }

    public Compression? Compression { get; init; }

    public bool OneWay { get; init; }

    public bool InService { get; init; } = true;

    /// <summary>The share of the flow that is burnt at the inlet, on top of the flow.</summary>
    public double Fuel { get; init; }
}

/// <summary>Raises the pressure by <paramref name="Ratio"/>, or less where that would pass <paramref name="OutletPressure"/>.</summary>
internal sealed record Compression(double Ratio, double OutletPressure);

internal sealed class GasNetwork
{
    public GasNetwork(IReadOnlyList<GasNode> nodes, IReadOnlyList<GasLink> links)
    {
        Nodes = [.. nodes];
        Links = [.. links];
        var sets = new DisjointSets(Nodes.Length);
        foreach (var link in Links.Where(link => link.InService))
        {
            sets.Join(link.From, link.To);
        }

        IslandOf = sets.Labels(out var islands);
        IslandCount = islands;
    }

    public GasNode[] Nodes { get; }

    public GasLink[] Links { get; }

    public int[] IslandOf { get; }

    public int IslandCount { get; }
}
