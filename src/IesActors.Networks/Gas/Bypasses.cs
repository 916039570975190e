namespace IesActors.Networks.Gas;

/// <summary>Finds the compressors and regulators that gas can simply pass by.</summary>
internal static class Bypasses
{
    /// <summary>
    /// One whose ends are joined without a pressure drop carries nothing. A compressor with a pipe straight back from its
    /// outlet to its inlet would only drive gas round, so it passes gas at equal pressure.
    /// </summary>
    public static GasNetwork IdleBypassed(GasNetwork network)
    {
        var junction = network.JunctionOf;
        var waysBack = new HashSet<(int From, int To)>();
        var hasPressures = new bool[network.IslandCount];
        foreach (var pipe in network.Links.Where(link => link.InService && !link.IsControlled))
        {
            hasPressures[network.IslandOf[pipe.From]] |= pipe.Law is not null;
            waysBack.Add((junction[pipe.From], junction[pipe.To]));
            if (!pipe.OneWay)
            {
                waysBack.Add((junction[pipe.To], junction[pipe.From]));
            }
        }

        for (var i = 0; i < network.Nodes.Length; i++)
        {
            hasPressures[network.IslandOf[i]] |= network.Nodes[i].HoldsPressure;
        }

        GasLink Idle(GasLink link)
        {
            var raises =
                link.Compression is { Ratio: > 1 } compression
                && double.IsFinite(Math.Min(compression.Ratio, compression.OutletPressure));
            var isShorted = junction[link.From] == junction[link.To];
            var isBypassed = isShorted
                ? raises || link.RegulatedPressure is not null
                : raises && waysBack.Contains((junction[link.To], junction[link.From]));
            return isBypassed && link.InService && hasPressures[network.IslandOf[link.From]]
                ? link with
                {
                    IsBypassed = true,
                    InService = !isShorted,
                    Compression = null,
                    Fuel = 0,
                }
                : link;
        }

        return new GasNetwork(network.Nodes, Array.ConvertAll(network.Links, Idle));
    }
}
