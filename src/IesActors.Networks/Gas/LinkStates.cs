namespace IesActors.Networks.Gas;

/// <summary>Finds the mode of each link: one-way links close against reverse flow, and compressors and regulators move between their limits.</summary>
internal sealed class LinkStates(
    GasNetwork network,
    GasEquations equations,
    LinkControls controls,
    Delivery[] delivery,
    SearchPace pace
)
{
    private const double LeastFlow = 1e-7;
    private const int MostTries = 3;

    private readonly LinkMode[] _modes = equations.Mode;
    private readonly LinkMode[] _solved = new LinkMode[network.Links.Length];
    private readonly int[] _tries = new int[network.Links.Length];
    private bool _started;

    public GasZones Zones { get; } = new(network, equations.Mode, delivery);

    /// <summary>Starts with every link passing gas, and at its set point if it can hold that.</summary>
    public void OpenAll(bool filled)
    {
        if (_started && filled == Zones.Filled && network.OneWayLinks.Length == 0)
        {
            return;
        }

        _started = true;
        Zones.Filled = filled;
        Array.Clear(_tries);
        for (var e = 0; e < _modes.Length; e++)
        {
            _modes[e] = network.Links[e].InService ? FirstMode(e) : LinkMode.Closed;
        }

        Zones.Update();
        OpenWhereUnheld();
        for (var e = Zones.FindUnsupported(); e >= 0; e = Zones.FindUnsupported())
        {
            // Nothing sets the inlet's pressure, so it follows from the outlet's.
            if (double.IsInfinity(controls.SquaredRatio(e)))
            {
                controls.StopCompressing(e);
            }

            _modes[e] = controls.Compresses(e) ? LinkMode.AtRatio : LinkMode.Open;
        }
    }

    /// <summary>Changes the modes that the last solution's pressures contradict, given the surplus of each zone.</summary>
    public void FollowPressures(double[] surplus)
    {
        var opened = -1;
        foreach (var e in network.OneWayLinks)
        {
            _solved[e] = _modes[e];
            var next = NextMode(e, surplus);
            if (next != _modes[e] && pace.AllowsChange())
            {
                opened = _modes[e] == LinkMode.Closed ? e : opened;
                _modes[e] = next;
            }
        }

        if (opened >= 0 && !pace.IsEager)
        {
            CloseRivalsOf(opened);
        }
    }

    /// <summary>Closes the link with the most reverse flow. It is one at a time, since closing a link can turn the flow in others.</summary>
    public void CloseAgainstReverseFlow()
    {
        var mostReversed = -1;
        var least = -LeastFlow;
        foreach (var e in network.OneWayLinks)
        {
            if (equations.Flow[e] < least && pace.AllowsChange())
            {
                mostReversed = e;
                least = equations.Flow[e];
            }
        }

        if (mostReversed >= 0)
        {
            _modes[mostReversed] = LinkMode.Closed;
        }
    }

    /// <summary>After a change of modes or deliveries, lets links give way until every pressure is determined again.</summary>
    public void Reconcile()
    {
        while (network.OneWayLinks.Length > 0)
        {
            Zones.Update();
            if (OpenWhereUnheld())
            {
                continue;
            }

            var unsupported = Zones.FindUnsupported();
            if (unsupported < 0)
            {
                return;
            }

            _modes[unsupported] = Fallback(unsupported);
        }
    }

    // Two links that set one pressure can keep each other from settling. A rival that is needed will open again.
    private void CloseRivalsOf(int link)
    {
        var outlet = network.JunctionOf[network.Links[link].To];
        foreach (var e in network.OneWayLinks)
        {
            if (e != link && network.JunctionOf[network.Links[e].To] == outlet && pace.AllowsChange())
            {
                _modes[e] = LinkMode.Closed;
            }
        }
    }

    private double Inlet(int link) => equations.Squared[network.Links[link].From];

    private double Outlet(int link) => equations.Squared[network.Links[link].To];

    private double Tolerance(int link) => 1e-9 * Math.Max(1, Math.Abs(Outlet(link)));

    private bool IsRegulator(int link) => network.Links[link].RegulatedPressure is not null;

    private LinkMode FirstMode(int link)
    {
        var hasSetPoint = double.IsFinite(controls.SetPoint[link]);
        if (IsRegulator(link) && hasSetPoint)
        {
            return network.HolderOf[network.Links[link].To] >= 0 ? LinkMode.Closed : LinkMode.AtOutletPressure;
        }

        return !controls.Compresses(link) ? LinkMode.Open
            : hasSetPoint ? LinkMode.AtOutletPressure
            : LinkMode.AtRatio;
    }

    // Where pressures are unknown, links only pass gas.
    private bool OpenWhereUnheld()
    {
        var changed = false;
        foreach (var e in network.OneWayLinks)
        {
            if (_modes[e] is not (LinkMode.Closed or LinkMode.Open) && !Zones.IsHeld(network.Links[e].To))
            {
                _modes[e] = LinkMode.Open;
                changed = true;
            }
        }

        return changed;
    }

    private LinkMode NextMode(int link, double[] surplus)
    {
        var from = network.Links[link].From;
        var mode = _modes[link];
        if (mode == LinkMode.Closed)
        {
            return !WouldFlowForward(link, surplus) ? mode
                : Zones.IsHeld(from) ? ModeAtTarget(link)
                : LinkMode.Open;
        }

        if (!Zones.IsHeld(from))
        {
            return surplus[Zones.ZoneOf(from)] < -LeastFlow ? LinkMode.Open : mode;
        }

        if (mode == LinkMode.HoldingBack)
        {
            return ModeAtTarget(link);
        }

        if (network.Links[link].Law is not null)
        {
            return mode;
        }

        var tolerance = Tolerance(link);
        if (Math.Abs(controls.Drive(link, Inlet(link), Outlet(link), 0)) <= tolerance)
        {
            return mode;
        }

        if (controls.Compresses(link) && Inlet(link) <= controls.LeastInlet[link] + tolerance)
        {
            var canHoldInlet = mode != LinkMode.Open && Outlet(link) > controls.LeastInlet[link];
            if (mode != LinkMode.AtInletPressure || !canHoldInlet)
            {
                return canHoldInlet ? LinkMode.AtInletPressure : LinkMode.Open;
            }
        }

        return ModeAtTarget(link);
    }

    private LinkMode ModeAtTarget(int link)
    {
        var inlet = Inlet(link);
        var setPoint = controls.SetPoint[link];
        if (IsRegulator(link))
        {
            return inlet > setPoint ? LinkMode.AtOutletPressure : LinkMode.Open;
        }

        return !controls.Compresses(link) || inlet > setPoint || inlet <= 0 ? LinkMode.Open
            : inlet * controls.SquaredRatio(link) < setPoint ? LinkMode.AtRatio
            : LinkMode.AtOutletPressure;
    }

    private LinkMode Fallback(int link)
    {
        var pastSetPoint = Outlet(link) > controls.SetPoint[link] + Tolerance(link);
        if (IsRegulator(link))
        {
            return pastSetPoint && _solved[link] == LinkMode.Open ? LinkMode.HoldingBack : LinkMode.Open;
        }

        if (_modes[link] == LinkMode.AtInletPressure)
        {
            // An open link passes the lack on to the loads behind it, whose shortage then sets the pressure there.
            var lacks = Inlet(link) < controls.LeastInlet[link] - Tolerance(link);
            return lacks || _solved[link] != LinkMode.AtInletPressure ? LinkMode.Open : Leave(link);
        }

        return pastSetPoint ? LinkMode.Open
            : double.IsFinite(controls.SquaredRatio(link)) ? LinkMode.AtRatio
            : LinkMode.AtInletPressure;
    }

    // The link is marked as having left its mode, so that it cannot fall back and forth within one round.
    private LinkMode Leave(int link)
    {
        _solved[link] = LinkMode.Open;
        return ModeAtTarget(link);
    }

    private bool WouldFlowForward(int index, double[] surplus)
    {
        var link = network.Links[index];
        var from = Zones.ZoneOf(link.From);
        var to = Zones.ZoneOf(link.To);
        if (Zones.IsHeld(from) && Zones.IsHeld(to))
        {
            return controls.Drive(index, Inlet(index), Outlet(index), 0) > Tolerance(index);
        }

        if (Zones.IsHeld(from))
        {
            return surplus[to] < -LeastFlow;
        }

        if (Zones.IsHeld(to))
        {
            var isShutFromBehind = IsRegulator(index) && Outlet(index) >= controls.SetPoint[index] - Tolerance(index);
            return surplus[from] > LeastFlow && !isShutFromBehind;
        }

        // Without pressures to compare, a surplus before the link and a lack behind it are worth a few tries.
        if (surplus[from] <= LeastFlow || surplus[to] >= -LeastFlow || _tries[index] == MostTries)
        {
            return false;
        }

        _tries[index]++;
        return true;
    }
}
