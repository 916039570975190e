using IesActors.Networks.Power;

namespace IesActors.Studies.Flows.Outages;

/// <summary>The power flow after the loss of a branch, with the intact injections and voltage set points.</summary>
internal sealed class HeldInjections(SolvedFlow intact, ReactiveLimits limits)
{
    // Newton's method starts from the intact state.
    private readonly Bus[] _buses =
    [
        .. intact.Network.Buses.Select(
            (bus, i) => bus with { Voltage = intact.Flow.Voltage[i], Angle = intact.Flow.Angle[i] }
        ),
    ];

    private PowerNetwork Network => intact.Network;

    public IEnumerable<Outage> Outages() =>
        Network
            .Branches.Select(
                (branch, i) => new Outage(Outage.Line, i, branch.Name, _buses[branch.From].Name, _buses[branch.To].Name)
            )
            .Where(outage => Network.IsLive(Network.Branches[outage.Index]));

    /// <summary>The island of each bus without a branch.</summary>
    public int[] IslandsWithout(int branch) =>
        PowerNetwork.FindIslands(_buses.Length, Network.Branches.Where((_, i) => i != branch), out _);

    public string[] CutOff(int branch) =>
        [
            .. Outage
                .SmallerSide(IslandsWithout(branch), Network.Branches[branch].From, Network.Branches[branch].To)
                .Select(bus => _buses[bus].Name),
        ];

    /// <summary>A new reference balances an island that the outage leaves without one.</summary>
    public PowerFlow Solve(int branch, int? newReference = null)
    {
        var buses = _buses.ToArray();
        if (newReference is { } promoted)
        {
            buses[promoted] = buses[promoted] with { Role = BusRole.Reference };
        }

        var branches = Network.Branches.ToArray();
        branches[branch] = branches[branch] with { InService = false };
        var network = new PowerNetwork(Network.BaseMva, buses, branches) { Pattern = Network.Pattern };
        PowerFlow flow = intact.Flow is AcPowerFlow ? new AcPowerFlow(network, limits) : new DcPowerFlow(network);
        if (intact.Flow is AcPowerFlow before && flow is AcPowerFlow after)
        {
            before.HeldVoltage.CopyTo(after.HeldVoltage, 0);
        }

        flow.Solve(intact.Injection);
        return flow;
    }

    /// <summary>What the buses that balance their islands take on, and what the dark ones no longer give or draw.</summary>
    public List<FeedChange> Changes(PowerFlow flow)
    {
        var changes = new List<FeedChange>();
        for (var i = 0; i < _buses.Length; i++)
        {
            var goesDark = flow.Network.Buses[i].Role == BusRole.Dead && _buses[i].Role != BusRole.Dead;
            var change =
                (goesDark ? -intact.Injection[i].Real : flow.Balancing[i].Real) - intact.Flow.Balancing[i].Real;
            if (Math.Abs(change) > OutageResult.LeastChange)
            {
                changes.Add(new($"bus {_buses[i].Name}", change, Gas: 0));
            }
        }

        return changes;
    }
}
