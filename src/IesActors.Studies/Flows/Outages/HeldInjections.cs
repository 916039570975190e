using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows.Outages;

/// <summary>The power flow after the loss of a branch, with the intact injections and voltage set points.</summary>
internal sealed class HeldInjections(SolvedFlow intact, ReactiveLimits limits)
{
    // Of an outage's largest change. Listing the rest would take a row for each plant and each split of a large network.
    private const double LeastListedShare = 0.01;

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

    /// <summary>A new reference balances an island that the outage leaves without one, and new injections let other plants help.</summary>
    public SolvedFlow Solve(int branch, int? newReference = null, Complex[]? injection = null)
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

        injection ??= intact.Injection;
        flow.Solve(injection);
        return new(flow, injection);
    }

    public List<FeedChange> Changes(SolvedFlow after)
    {
        double[] changes =
        [
            .. Enumerable.Range(0, _buses.Length).Select(bus => after.NetPower(bus) - intact.NetPower(bus)),
        ];
        var least = Math.Max(OutageResult.LeastChange, LeastListedShare * changes.Max(Math.Abs));
        return
        [
            .. changes
                .Index()
                .Where(bus => Math.Abs(bus.Item) > least)
                .Select(bus => new FeedChange($"bus {_buses[bus.Index].Name}", bus.Item, Gas: 0)),
        ];
    }
}
