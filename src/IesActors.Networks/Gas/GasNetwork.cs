namespace IesActors.Networks.Gas;

/// <summary>Throughout, pressures are in bar absolute and flows in m³/h at the reference state.</summary>
internal sealed record GasNode(string Name, double Height, bool HoldsPressure)
{
    /// <summary>Air pressure at the node's height. Gas cannot be drawn below it.</summary>
    public double Ambient { get; } = AirPressure(Height);

    /// <summary>The room, in m³, of the pipes whose gas is counted at this node.</summary>
    public double Volume { get; init; }

    /// <summary>In the standard atmosphere.</summary>
    public static double AirPressure(double height) => 1.01325 * Math.Pow(1 - (0.0065 * height / 288.15), 5.255);
}

/// <summary>A link with no law joins its nodes without a pressure drop.</summary>
internal sealed record GasLink(string Name, int From, int To)
{
    public IPipeLaw? Law { get; init; }

    public Compression? Compression { get; init; }

    /// <summary>A regulator's set point.</summary>
    public double? RegulatedPressure { get; init; }

    /// <summary>A compressor or regulator that was made idle because gas can pass round it.</summary>
    public bool IsBypassed { get; init; }

    /// <summary>True of every compressor and regulator that is at work.</summary>
    public bool OneWay { get; init; }

    public bool InService { get; init; } = true;

    /// <summary>The share of the flow that is burnt at the inlet, on top of the flow.</summary>
    public double Fuel { get; init; }

    public bool IsControlled => Compression is not null || RegulatedPressure is not null;

    /// <summary>Its two ends always have the same pressure.</summary>
    public bool IsLossless => InService && Law is null && !OneWay;
}

/// <summary>Raises the pressure by <paramref name="Ratio"/>, or less where that would pass <paramref name="OutletPressure"/>.</summary>
internal sealed record Compression(double Ratio, double OutletPressure, double LeastInlet = 0);

internal sealed class GasNetwork
{
    public GasNetwork(IReadOnlyList<GasNode> nodes, IReadOnlyList<GasLink> links)
    {
        Nodes = [.. nodes];
        Links = [.. links];
        IslandOf = Parts(link => link.InService, out var islands);
        IslandCount = islands;
        OneWayLinks = [.. Enumerable.Range(0, Links.Length).Where(e => Links[e] is { OneWay: true, InService: true })];
        JunctionOf = Parts(link => link.IsLossless, out var junctions);
        var holders = new int[junctions];
        Array.Fill(holders, -1);
        for (var i = 0; i < Nodes.Length; i++)
        {
            if (Nodes[i].HoldsPressure)
            {
                holders[JunctionOf[i]] = i;
            }
        }

        HolderOf = Array.ConvertAll(JunctionOf, junction => holders[junction]);
    }

    public GasNode[] Nodes { get; }

    public GasLink[] Links { get; }

    public int[] IslandOf { get; }

    public int IslandCount { get; }

    /// <summary>Those in service.</summary>
    public int[] OneWayLinks { get; }

    /// <summary>Equal for nodes that lossless links keep at one pressure.</summary>
    public int[] JunctionOf { get; }

    /// <summary>The node that holds the pressure of each node's junction, or -1.</summary>
    public int[] HolderOf { get; }

    /// <summary>The part of each node, where only some links join them.</summary>
    public int[] Parts(Func<GasLink, bool> joins, out int count)
    {
        var sets = new DisjointSets(Nodes.Length);
        foreach (var link in Links.Where(joins))
        {
            sets.Join(link.From, link.To);
        }

        return sets.Labels(out count);
    }
}
