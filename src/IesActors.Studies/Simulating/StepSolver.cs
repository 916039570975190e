using System.Numerics;
using IesActors.Model.Stepping;
using IesActors.Networks.Gas;
using IesActors.Networks.Power;
using IesActors.Studies.Simulating.Islands;

namespace IesActors.Studies.Simulating;

/// <summary>
/// Turns a step's offers into its dispatch. Rules and markets decide, the networks are solved, and the step is decided
/// again until the losses, the compressor fuel and the gas limits it assumed are the ones it causes.
/// </summary>
internal sealed class StepSolver : ISettledStep
{
    private const int MaxPasses = 300;

    private readonly DispatchPhase _declare;
    private readonly DispatchPhase _peak;
    private readonly DispatchPhase[] _flexible;
    private readonly DispatchPhase _settle;
    private readonly MeritOrderWorth _worth;

    public StepSolver(Case system, Offer[] offers, Dispatch[] dispatch, Linepack? linepack, IIslandHost? islands)
    {
        Clearing = new MarketClearing(system, offers, dispatch);
        _worth = new MeritOrderWorth(Clearing);
        LinkFlows = new double[system.Power.Settings.Links.Count];
        Power = new PowerCoupling(Clearing, LinkFlows, islands);
        Gas = system.Gas.Nodes.Count > 0 ? new GasCoupling(Clearing, linepack) : null;
        DispatchPhase Acting(Phases phase) =>
            new(phase, [.. Clearing.Controllers.Where(controller => controller.Phases.HasFlag(phase))]);
        _declare = Acting(Phases.Declare);
        _peak = Acting(Phases.Peak);
        _settle = Acting(Phases.Settle);
        Phases[] flexible = [Phases.Store, Phases.Convert, Phases.Forward, Phases.Load, Phases.Fill, Phases.Produce];
        _flexible = [.. flexible.Select(Acting).Where(phase => phase.Members.Length > 0)];
    }

    public MarketClearing Clearing { get; }

    public IEnergyWorth Worth => _worth;

    public double[] LinkFlows { get; }

    public PowerFlow PowerFlow => Power.SolvedFlow();

    public Complex[] Injection => Power.Injection;

    public GasFlow? GasFlow => Gas?.Flow;

    public StepBalance Balance => StepBalance.Of(Clearing, Power.ShuntDraw, LinkFlows);

    public int Iterations => Math.Max(Power.MostIterations, Gas?.MostIterations ?? 0);

    public string? Reason => null;

    public PowerCoupling Power { get; }

    public GasCoupling? Gas { get; }

    /// <exception cref="NoSolutionException">A network has no solution at this step.</exception>
    public void Solve(int step, bool traced)
    {
        Clearing.Step = step;
        Gas?.LiftLimits();
        foreach (var market in Clearing.GasMarkets)
        {
            market.TankLimit = double.PositiveInfinity;
        }

        for (var pass = 0; pass < MaxPasses; pass++)
        {
            Decide();
            if (ReviseTankLimits())
            {
                continue;
            }

            // Gas comes first, so that no power flow counts for a dispatch that has no fuel.
            using var span = traced ? Telemetry.Start("network solve") : null;
            Power.SendAhead();
            var settled = Gas?.Revise(pass) != true && !Power.Revise(pass);
            span?.SetTag("ies.retries", pass)
                .SetTag("ies.power.iterations", Power.Flow.Iterations)
                .SetTag("ies.power.residual_mva", Power.Flow.Residual)
                .SetTag("ies.gas.iterations", Gas?.Flow.Iterations)
                .SetTag("ies.gas.residual_bar2", Gas?.Flow.Residual);
            if (settled)
            {
                _worth.Update();
                return;
            }
        }

        throw new NoSolutionException(
            "Dispatch and network flows do not settle on one answer. A network is probably at the edge of what it can carry."
        );
    }

    public double PowerPrice(int bus) =>
        Clearing.PowerAt(bus).WorthOf(0, Clearing.Case.Power.Settings.ShortageCost?[Clearing.Step] ?? 0);

    public double GasPrice(int node) =>
        Clearing.GasAt(node).WorthOf(0, Clearing.Case.Gas.Settings.ShortageCost?[Clearing.Step] ?? 0);

    public void WritePrices(Span<double> prices) { }

    private bool ReviseTankLimits()
    {
        var revised = false;
        foreach (var market in Clearing.GasMarkets)
        {
            revised |= market.ReviseTankLimit();
        }

        return revised;
    }

    private void Decide()
    {
        Array.Clear(Clearing.Dispatch);
        foreach (var market in Clearing.PowerMarkets)
        {
            market.Reset();
        }

        foreach (var market in Clearing.GasMarkets)
        {
            market.Reset();
        }

        _declare.Act();
        foreach (var market in Clearing.GasMarkets)
        {
            market.Price = market.Supplies.MarginalPrice(-market.Net);
        }

        _peak.Act();
        foreach (var market in Clearing.PowerMarkets)
        {
            market.Surplus = market.Net;
        }

        foreach (var phase in _flexible)
        {
            phase.Act();
        }

        if (LinkFlows.Length > 0)
        {
            PowerLinks.Trade(Clearing, LinkFlows);
        }

        foreach (var market in Clearing.PowerMarkets)
        {
            market.Clear();
        }

        foreach (var market in Clearing.GasMarkets)
        {
            market.Clear();
        }

        _settle.Act();
    }

    private readonly record struct DispatchPhase(Phases Phase, Controller[] Members)
    {
        public void Act()
        {
            foreach (var member in Members)
            {
                member.Act(Phase);
            }
        }
    }
}
