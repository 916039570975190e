namespace IesActors.Networks.Gas;

/// <summary>Finds the mode of each link. One-way links close against reverse flow, and compressors switch between their ratio and their outlet pressure.</summary>
internal sealed class LinkStates(GasNetwork network, GasEquations equations)
{
    private readonly int[] _tries = new int[network.Links.Length];
    private GasZones _allOpen = AllOpen(network, filled: false);

    public GasZones Zones
    {
        get => field ?? _allOpen;
        private set;
    }

    public void OpenAll(bool filled)
    {
        Zones = _allOpen = filled == _allOpen.Filled ? _allOpen : AllOpen(network, filled);
        Array.Clear(_tries);
        for (var e = 0; e < _tries.Length; e++)
        {
            equations.Mode[e] =
                !network.Links[e].InService ? LinkMode.Closed
                : Zones.CanRegulate[e] ? LinkMode.AtOutletPressure
                : RunningMode(e);
        }
    }

    /// <summary>Changes the modes that the last solution contradicts, given the surplus of each zone. Returns true if it changed any.</summary>
    public bool Switch(double[] surplus)
    {
        var (links, modes) = (network.Links, equations.Mode);
        var (changed, rezone, mostReversed) = (false, false, -1);
        for (var e = 0; e < links.Length; e++)
        {
            if (modes[e] == LinkMode.Closed)
            {
                if (links[e].InService && WouldFlowForward(e, surplus))
                {
                    (modes[e], rezone) = (RunningMode(e), true);
                }
            }
            else if (
                links[e].OneWay
                && equations.Flow[e] < -1e-7
                && (mostReversed < 0 || equations.Flow[e] < equations.Flow[mostReversed])
            )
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
            Zones = new GasZones(network, modes, _allOpen.Filled);
            for (var e = 0; e < links.Length; e++)
            {
                modes[e] =
                    links[e].Compression is not null && modes[e] != LinkMode.Closed ? CompressorMode(e) : modes[e];
            }
        }

        return changed || rezone;
    }

    private static GasZones AllOpen(GasNetwork network, bool filled) =>
        new(network, [.. network.Links.Select(link => link.InService ? LinkMode.Open : LinkMode.Closed)], filled);

    private LinkMode RunningMode(int link) =>
        network.Links[link].Compression is { Ratio: < double.PositiveInfinity }
        && Zones.IsHeld[Zones.ZoneOf[network.Links[link].From]]
            ? LinkMode.AtRatio
            : LinkMode.Open;

    private LinkMode CompressorMode(int link)
    {
        if (!Zones.CanRegulate[link] || network.Links[link].Compression is not { } compression)
        {
            return RunningMode(link);
        }

        var inlet = Math.Sqrt(Math.Max(1e-12, equations.Squared[network.Links[link].From]));
        return inlet > compression.OutletPressure ? LinkMode.Open
            : inlet * compression.Ratio < compression.OutletPressure ? LinkMode.AtRatio
            : LinkMode.AtOutletPressure;
    }

    private bool WouldFlowForward(int index, double[] surplus)
    {
        var link = network.Links[index];
        var (from, to) = (Zones.ZoneOf[link.From], Zones.ZoneOf[link.To]);
        if (!Zones.IsHeld[from] || !Zones.IsHeld[to])
        {
            // Without pressures to compare, a surplus before the link and a lack behind it are worth a few tries.
            return from != to
                && (Zones.IsHeld[from] || surplus[from] > 1e-7)
                && (Zones.IsHeld[to] || surplus[to] < -1e-7)
                && _tries[index]++ < 3;
        }

        var (inlet, outlet) = (equations.Squared[link.From], equations.Squared[link.To]);
        if (link.Compression is { } compression && inlet > 0)
        {
            inlet = Math.Max(
                inlet,
                Math.Pow(Math.Min(Math.Sqrt(inlet) * compression.Ratio, compression.OutletPressure), 2)
            );
        }

        return (link.Law?.Evaluate(inlet, outlet, 0).Residual ?? inlet - outlet) > 1e-9 * Math.Abs(outlet);
    }
}
