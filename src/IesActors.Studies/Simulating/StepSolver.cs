using IesActors.Model.Stepping;
using IesActors.Networks.Gas;

namespace IesActors.Studies.Simulating;

/// <summary>
/// Turns a step's offers into its dispatch. Rules and markets decide, the networks are solved, and the step is decided
/// again until the losses, the compressor fuel and the gas limits it assumed are the ones it causes.
/// </summary>
internal sealed class StepSolver
{
    private const int MaxPasses = 300;

    private readonly Crew _declare;
    private readonly Crew _peak;
    private readonly Crew[] _flexible;
    private readonly Crew _settle;

    public StepSolver(Case system, Offer[] offers, Dispatch[] dispatch, Linepack? linepack)
    {
        Board = new Board(system, offers, dispatch);
        Worth = new MeritOrderWorth(Board);
        Power = new PowerCoupling(Board);
        Gas = system.Gas.Nodes.Count > 0 ? new GasCoupling(Board, linepack) : null;
        Crew Acting(Phases phase) =>
            new(phase, [.. Board.Controllers.Where(controller => controller.Phases.HasFlag(phase))]);
        (_declare, _peak, _settle) = (Acting(Phases.Declare), Acting(Phases.Peak), Acting(Phases.Settle));
        Phases[] flexible = [Phases.Store, Phases.Convert, Phases.Forward, Phases.Load, Phases.Fill, Phases.Produce];
        _flexible = [.. flexible.Select(Acting).Where(crew => crew.Members.Length > 0)];
    }

    public Board Board { get; }

    public MeritOrderWorth Worth { get; }

    public PowerCoupling Power { get; }

    public GasCoupling? Gas { get; }

    /// <exception cref="NoSolutionException">A network has no solution at this step.</exception>
    public void Solve(int step, bool traced)
    {
        Board.Step = step;
        Gas?.LiftLimits();
        foreach (var market in Board.GasMarkets)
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

            // Gas comes first, so that no power flow is solved for a dispatch that has no fuel.
            using var span = traced ? Telemetry.Start("network solve") : null;
            var settled = Gas?.Revise(pass) != true && !Power.Revise(pass);
            span?.SetTag("ies.retries", pass)
                .SetTag("ies.power.iterations", Power.Flow.Iterations)
                .SetTag("ies.power.residual_mva", Power.Flow.Residual)
                .SetTag("ies.gas.iterations", Gas?.Flow.Iterations)
                .SetTag("ies.gas.residual_bar2", Gas?.Flow.Residual);
            if (settled)
            {
                Worth.Update();
                return;
            }
        }

        throw new NoSolutionException(
            "Dispatch and network flows do not settle on one answer. A network is probably at the edge of what it can carry."
        );
    }

    private bool ReviseTankLimits()
    {
        var revised = false;
        foreach (var market in Board.GasMarkets)
        {
            revised |= market.ReviseTankLimit();
        }

        return revised;
    }

    private void Decide()
    {
        Array.Clear(Board.Dispatch);
        foreach (var market in Board.PowerMarkets)
        {
            market.Reset();
        }

        foreach (var market in Board.GasMarkets)
        {
            market.Reset();
        }

        _declare.Act();
        foreach (var market in Board.GasMarkets)
        {
            market.Price = market.Supplies.MarginalPrice(-market.Net);
        }

        _peak.Act();
        foreach (var market in Board.PowerMarkets)
        {
            market.Surplus = market.Net;
        }

        foreach (var crew in _flexible)
        {
            crew.Act();
        }

        foreach (var market in Board.PowerMarkets)
        {
            market.Clear();
        }

        foreach (var market in Board.GasMarkets)
        {
            market.Clear();
        }

        _settle.Act();
    }

    private readonly record struct Crew(Phases Phase, Controller[] Members)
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
