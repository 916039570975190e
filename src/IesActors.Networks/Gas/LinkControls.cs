namespace IesActors.Networks.Gas;

/// <summary>What each compressor and regulator aims at in one solve. Its methods work in squared pressures π.</summary>
/// <remarks>
/// A link passes gas only at its target pressure, and shuts with more than that behind it. A regulator's target is
/// min(p_in, set point). A compressor's is min(set point, ratio · p_in), but at least p_in, and it eases off rather than
/// draw its inlet below its least pressure.
/// </remarks>
internal sealed class LinkControls
{
    private readonly GasNetwork _network;
    private readonly double[] _ratio;

    public LinkControls(GasNetwork network)
    {
        _network = network;
        var count = network.Links.Length;
        _ratio = new double[count];
        SetPoint = new double[count];
        LeastInlet = new double[count];
        Fuel = new double[count];

        IsBypassed = new bool[count];
    }

    /// <summary>The squared outlet pressure to hold. It is infinite where there is none.</summary>
    public double[] SetPoint { get; }

    /// <summary>The squared pressure below which a compressor does not draw its inlet.</summary>
    public double[] LeastInlet { get; }

    public double[] Fuel { get; }

    /// <summary>The link stands idle, since gas can pass round it.</summary>
    public bool[] IsBypassed { get; }

    public void Reset(double[] heldPressure)
    {
        for (var e = 0; e < _ratio.Length; e++)
        {
            var link = _network.Links[e];
            Fuel[e] = link.Fuel;
            IsBypassed[e] = link.IsBypassed;

            var own = link.RegulatedPressure ?? link.Compression?.OutletPressure ?? double.PositiveInfinity;
            SetPoint[e] = Square(own);
            _ratio[e] = Square(link.Compression?.Ratio ?? 1);
            if (link.IsControlled)
            {
                LeastInlet[e] = Square(Math.Max(_network.Nodes[link.From].Ambient, link.Compression?.LeastInlet ?? 0));
                YieldToHeldPressures(e, heldPressure);
            }
        }
    }

    /// <summary>The square of the highest ratio of outlet to inlet pressure.</summary>
    public double SquaredRatio(int link) => _ratio[link];

    public bool Compresses(int link) => _ratio[link] > 1;

    /// <summary>From now on the compressor passes gas at equal pressure.</summary>
    public void StopCompressing(int link) => _ratio[link] = 1;

    public void Bypass(int link)
    {
        StopCompressing(link);
        Fuel[link] = 0;
        IsBypassed[link] = true;
    }

    /// <summary>The outlet's π at which the link passes gas, while its inlet has enough pressure.</summary>
    public double Target(int link, double inlet) =>
        _network.Links[link].RegulatedPressure is not null ? Math.Min(inlet, SetPoint[link])
        : Compresses(link) && inlet > 0 ? Math.Max(inlet, Math.Min(SetPoint[link], _ratio[link] * inlet))
        : inlet;

    /// <summary>In bar²: zero for a one-way link that passes gas, and at most zero for one that is shut.</summary>
    public double Drive(int link, double inlet, double outlet, double flow)
    {
        if (_network.Links[link].Law is { } law)
        {
            return law.Evaluate(inlet, outlet, flow).Residual;
        }

        var drive = Target(link, inlet) - outlet;
        return Compresses(link) ? Math.Max(inlet - outlet, Math.Min(drive, inlet - LeastInlet[link])) : drive;
    }

    private static double Square(double value) => value * value;

    // A link cannot set a pressure that a node holds. It does all it can if that is below its set point, and nothing if above.
    private void YieldToHeldPressures(int e, double[] heldPressure)
    {
        var link = _network.Links[e];
        var outlet = _network.HolderOf[link.To];
        if (outlet >= 0 && Square(heldPressure[outlet]) <= SetPoint[e] * (1 + 1e-12))
        {
            SetPoint[e] = double.PositiveInfinity;
        }
        else if (outlet >= 0)
        {
            StopCompressing(e);
        }

        var inlet = _network.HolderOf[link.From];
        var hasNoAim = double.IsInfinity(SetPoint[e]) && double.IsInfinity(_ratio[e]);
        if (hasNoAim || (inlet >= 0 && Square(heldPressure[inlet]) < LeastInlet[e]))
        {
            StopCompressing(e);
        }
        else if (inlet >= 0)
        {
            LeastInlet[e] = 0;
        }
    }
}
