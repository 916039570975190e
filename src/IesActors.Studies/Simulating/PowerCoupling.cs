using System.Numerics;
using IesActors.Model.Grids;
using IesActors.Model.Stepping;
using IesActors.Networks.Power;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Studies.Simulating;

/// <summary>Solves the power flow of a dispatch, and gives its losses to the markets, whose marginal supplier pays them.</summary>
internal sealed class PowerCoupling
{
    // A plant near its minimum load can switch on and off with the losses it causes. From this pass on, rules reckon with the highest losses seen.
    private const int PassesBeforeHolding = 25;

    private readonly MarketClearing _clearing;
    private readonly Controller[] _connected;
    private readonly double[] _tolerance;
    private readonly double[] _linkFlows;

    // With no lines, the flow is needed only for the tables.
    private readonly bool _isLossless;

    public PowerCoupling(MarketClearing clearing, double[] linkFlows, IIslandHost? islands)
    {
        _linkFlows = linkFlows;
        var settings = clearing.Case.Power.Settings;
        var network = clearing.Case.Power.Network;
        _clearing = clearing;
        _connected = [.. clearing.Controllers.Where(controller => controller.Bus >= 0)];
        Injection = new Complex[network.Buses.Length];
        _isLossless = !network.LiveEdges.Any() && network.Buses.All(bus => bus.Shunt == 0);
        Flow =
            settings.Model == FlowModel.Dc ? new DcPowerFlow(network)
            : IslandGroup.PayIn(clearing.Case) ? new IslandPowerFlow(clearing, islands)
            : new AcPowerFlow(network, settings.Limits);

        // The balance cannot be sharper than the flow's mismatches, which grow with the admittances.
        _tolerance = new double[network.ReferenceOf.Length];
        Array.Fill(_tolerance, 1e-10 * network.BaseMva);
        foreach (var branch in network.Branches.Where(network.IsLive))
        {
            _tolerance[network.IslandOf[branch.From]] +=
                1e-15 * network.BaseMva / double.Hypot(branch.Resistance, branch.Reactance);
        }
    }

    public PowerFlow Flow { get; }

    public Complex[] Injection { get; }

    public int MostIterations { get; private set; }

    /// <summary>The MW that the buses' shunts draw. The markets cover them together with the losses.</summary>
    public double ShuntDraw => _isLossless ? 0 : Flow.ShuntDraw();

    /// <summary>Lets another worker begin a large flow of this dispatch while its gas flow is solved.</summary>
    public void SendAhead()
    {
        if (Flow is IslandPowerFlow islands && !_isLossless && IslandGroup.RunBesideGas(_clearing.Case))
        {
            Inject();
            islands.SendAhead(Injection);
        }
    }

    /// <summary>Returns true if the step must be decided again.</summary>
    public bool Revise(int pass)
    {
        if (_isLossless)
        {
            return false;
        }

        SolveFlow();
        var revised = false;
        for (var island = 0; island < _tolerance.Length; island++)
        {
            var market = _clearing.PowerMarkets[island];
            var reference = Flow.Network.ReferenceOf[island];
            var unpaid = reference < 0 ? 0 : Flow.Balancing[reference].Real;
            if (Math.Abs(unpaid) > _tolerance[island])
            {
                market.Losses += unpaid;
                market.ExpectedLosses =
                    pass < PassesBeforeHolding ? market.Losses : Math.Max(market.Losses, market.ExpectedLosses);
                revised = true;
            }
        }

        return revised;
    }

    /// <summary>The flow of the step just settled.</summary>
    public PowerFlow SolvedFlow()
    {
        if (_isLossless)
        {
            SolveFlow();
        }

        return Flow;
    }

    private void SolveFlow()
    {
        Inject();
        Flow.Solve(Injection);
        MostIterations = Math.Max(MostIterations, Flow.Iterations);
    }

    private void Inject()
    {
        Array.Clear(Injection);
        foreach (var controller in _connected)
        {
            Injection[controller.Bus] += new Complex(controller.Dispatch.Power, controller.Dispatch.Reactive);
        }

        PowerLinks.Inject(_clearing.Case, _clearing.Step, _linkFlows, Injection);

        // Power that is dumped, and losses that nothing can cover, are booked at the reference bus.
        for (var island = 0; island < _tolerance.Length; island++)
        {
            if (Flow.Network.ReferenceOf[island] is >= 0 and var reference)
            {
                var market = _clearing.PowerMarkets[island];
                Injection[reference] += Math.Max(0, market.Unserved - market.Demand) - market.Dumped;
            }
        }
    }
}
