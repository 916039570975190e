using System.Numerics;
using IesActors.Model.Grids;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows.Outages;

/// <summary>The loss of each branch of a MATPOWER file. The generators keep their outputs, and the references balance.</summary>
internal sealed class MatpowerOutages : IOutages
{
    private readonly HeldInjections _held;
    private readonly PowerNetwork _network;
    private readonly Series[] _ratings;
    private readonly double[] _demand;
    private readonly double[] _capacity;

    public MatpowerOutages(MatpowerCase file, Complex[] demand, SolvedFlow intact, ReactiveLimits limits)
    {
        _held = new HeldInjections(intact, limits);
        _network = intact.Network;
        _ratings = Array.ConvertAll(file.EmergencyRatings, rating => new Series(rating));
        _demand = Array.ConvertAll(demand, power => power.Real);
        _capacity = new double[demand.Length];
        foreach (var generator in file.Generators)
        {
            _capacity[generator.Bus] += generator.MaxOutput;
        }

        All = [.. _held.Outages()];
        Intact = OutageState.Of(intact.Flow, _ratings) with { Unserved = DarkDemand(_network) };
    }

    public IReadOnlyList<Outage> All { get; }

    public OutageState Intact { get; }

    public string[] CutOff(Outage outage) => _held.CutOff(outage.Index);

    public OutageState Solve(Outage outage)
    {
        var islandOf = _held.IslandsWithout(outage.Index);
        var branch = _network.Branches[outage.Index];
        int[] BusesWith(int end) =>
            [.. Enumerable.Range(0, islandOf.Length).Where(bus => islandOf[bus] == islandOf[end])];
        int[][] parts =
            islandOf[branch.From] == islandOf[branch.To] ? [] : [BusesWith(branch.From), BusesWith(branch.To)];
        var flow = _held.Solve(outage.Index, parts.Select(NewReference).Max());
        return OutageState.Of(flow, _ratings) with
        {
            Unserved = DarkDemand(flow.Network) + parts.Sum(part => BeyondCapacity(part, flow.Network)),
            Changes = _held.Changes(flow),
        };
    }

    // The largest plant that holds a voltage takes over. A part with none, or with condensers only, goes dark.
    private int? NewReference(int[] part) =>
        part.Any(bus => _network.Buses[bus].Role == BusRole.Reference)
            ? null
            : part.Where(bus => _network.Buses[bus].Role == BusRole.Regulated && _capacity[bus] > 0)
                .Select(bus => (int?)bus)
                .MaxBy(bus => _capacity[bus!.Value]);

    private double DarkDemand(PowerNetwork network) =>
        _demand.Where((demand, bus) => demand > 0 && network.Buses[bus].Role == BusRole.Dead).Sum();

    private double BeyondCapacity(int[] part, PowerNetwork network) =>
        network.Buses[part[0]].Role == BusRole.Dead ? 0 : Math.Max(0, part.Sum(bus => _demand[bus] - _capacity[bus]));
}
