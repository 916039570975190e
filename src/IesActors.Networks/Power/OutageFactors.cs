using System.Numerics;
using System.Runtime.CompilerServices;

namespace IesActors.Networks.Power;

/// <summary>The heaviest load on a branch after the loss of any one other, in MVA, and the branch whose loss brings it.</summary>
internal readonly record struct WorstOutage(int Lost, Complex Flow);

/// <summary>
/// Line outage distribution factors: the share of a lost branch's flow that moves to each other branch. They are exact for a DC
/// flow. With φ the flows from 1 MW sent between the lost branch's ends, the share of branch l is φ_l / (1 − φ_lost).
/// </summary>
internal sealed class OutageFactors
{
    private static readonly ConditionalWeakTable<PowerNetwork, OutageFactors> Known = [];

    // By branch, and then by place in Outages.
    private readonly double[][] _shares;

    private OutageFactors(PowerNetwork network)
    {
        var branches = network.Branches;
        bool IsLive(int branch) => network.IsLive(branches[branch]);

        var meshed = Loops
            .Independent(network.Buses.Length, branches, IsLive)
            .SelectMany(loop => loop.Select(part => part.Branch))
            .ToHashSet();
        Outages = [.. meshed.Order()];
        Bridges = [.. Enumerable.Range(0, branches.Length).Where(IsLive).Except(meshed)];
        _shares = [.. branches.Select(_ => new double[Outages.Length])];
        if (Outages.Length > 0)
        {
            FindShares(network);
        }
    }

    /// <summary>The branches that can be lost without splitting the network.</summary>
    public int[] Outages { get; }

    /// <summary>The branches whose loss splits it.</summary>
    public int[] Bridges { get; }

    /// <exception cref="NoSolutionException">The network has no DC flow, or has none after some outage.</exception>
    public static OutageFactors Of(PowerNetwork network) => Known.GetValue(network, key => new(key));

    /// <summary>The share of the flow on <paramref name="lost"/>, one of the outages, that moves to a branch.</summary>
    public double Share(int branch, int lost) => _shares[branch][Array.BinarySearch(Outages, lost)];

    /// <summary>Null if no other branch can be lost. Reactive power is taken to move as active power does.</summary>
    public WorstOutage? Worst(int branch, ReadOnlySpan<Complex> flows)
    {
        WorstOutage? worst = null;
        var heaviest = -1.0;
        var shares = _shares[branch];
        for (var i = 0; i < shares.Length; i++)
        {
            var flow = flows[branch] + (shares[i] * flows[Outages[i]]);
            var squared = (flow.Real * flow.Real) + (flow.Imaginary * flow.Imaginary);
            if (squared > heaviest * (1 + 1e-12) && Outages[i] != branch)
            {
                heaviest = squared;
                worst = new(Outages[i], flow);
            }
        }

        return worst;
    }

    private void FindShares(PowerNetwork network)
    {
        // Shunts and phase shifts add to the flows, but not to what a transfer changes.
        var transfers = new DcPowerFlow(
            new PowerNetwork(
                network.BaseMva,
                [.. network.Buses.Select(bus => bus with { Shunt = 0, Angle = 0 })],
                [.. network.Branches.Select(branch => branch with { Shift = 0 })]
            )
        );
        var injection = new Complex[network.Buses.Length];
        foreach (var (i, lost) in Outages.Index())
        {
            var line = network.Branches[lost];
            Array.Clear(injection);
            injection[line.From] += network.BaseMva;
            injection[line.To] -= network.BaseMva;
            transfers.Solve(injection);
            var elsewhere = network.BaseMva - transfers.Flow(lost).From.Real;
            if (Math.Abs(elsewhere) < 1e-9 * network.BaseMva)
            {
                throw new NoSolutionException(
                    $"The reactances round {line.Name} are too far apart to tell where its flow goes if it is lost. Give it a larger one."
                );
            }

            for (var branch = 0; branch < _shares.Length; branch++)
            {
                var share = transfers.Flow(branch).From.Real / elsewhere;
                _shares[branch][i] = Math.Abs(share) < 1e-10 ? 0 : share;
            }
        }
    }
}
