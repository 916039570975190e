using System.Numerics;

namespace IesActors.Networks.Power;

/// <summary>A power flow, and the net injections in MVA that it was solved for.</summary>
internal sealed record SolvedFlow(PowerFlow Flow, Complex[] Injection)
{
    public PowerNetwork Network => Flow.Network;

    /// <summary>The MW that a bus feeds in, with what it gives to balance its island.</summary>
    public double NetPower(int bus) =>
        Network.Buses[bus].Role == BusRole.Dead ? 0 : (Injection[bus] + Flow.Balancing[bus]).Real;

    /// <exception cref="NoSolutionException">The equations have no solution that could be found.</exception>
    public static SolvedFlow Of(PowerNetwork network, Complex[] injection, bool isDc, ReactiveLimits limits)
    {
        PowerFlow flow = isDc ? new DcPowerFlow(network) : new AcPowerFlow(network, limits);
        flow.Solve(injection);
        return new(flow, injection);
    }
}
