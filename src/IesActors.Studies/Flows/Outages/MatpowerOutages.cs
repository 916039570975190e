using System.Numerics;
using IesActors.Model.Grids;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows.Outages;

/// <summary>The loss of each branch of a MATPOWER file. The generators keep their outputs unless the network splits.</summary>
internal sealed class MatpowerOutages : IOutages
{
    // In MW. It stands for a limit that is infinite.
    private const double MostRoom = 1e6;

    private readonly SolvedFlow _intact;
    private readonly HeldInjections _held;
    private readonly PowerNetwork _network;
    private readonly Series[] _ratings;
    private readonly double[] _demand;
    private readonly double[] _capacity;
    private readonly double[] _minimum;

    public MatpowerOutages(MatpowerCase file, Complex[] demand, SolvedFlow intact, ReactiveLimits limits)
    {
        _intact = intact;
        _held = new HeldInjections(intact, limits);
        _network = intact.Network;
        _ratings = Array.ConvertAll(file.EmergencyRatings, rating => new Series(rating));
        _demand = Array.ConvertAll(demand, power => power.Real);
        _capacity = new double[demand.Length];
        _minimum = new double[demand.Length];
        foreach (var generator in file.Generators)
        {
            _capacity[generator.Bus] += generator.MaxOutput;
            _minimum[generator.Bus] += generator.MinOutput;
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
        var injection = _intact.Injection.ToArray();
        var (atFrom, atTo) = _intact.Flow.Flow(outage.Index);
        foreach (var (part, export) in parts.Zip([atFrom.Real, atTo.Real]))
        {
            Share(part, -export, injection);
        }

        var after = _held.Solve(outage.Index, parts.Select(NewReference).Max(), injection);
        return OutageState.Of(after.Flow, _ratings) with
        {
            Unserved = DarkDemand(after.Network) + parts.Sum(part => BeyondCapacity(part, after.Network)),
            Changes = _held.Changes(after),
        };
    }

    // One bus that took over a large plant's whole output would show overloads, or a collapse, that no real system has.
    private void Share(int[] part, double deficit, Complex[] injection)
    {
        double Room(int bus)
        {
            var output = _intact.NetPower(bus) + _demand[bus];
            return Math.Clamp(deficit > 0 ? _capacity[bus] - output : output - _minimum[bus], 0, MostRoom);
        }

        var total = part.Sum(Room);
        var used = total > 0 ? Math.Clamp(deficit / total, -1, 1) : 0;
        foreach (var bus in part)
        {
            injection[bus] += used * Room(bus);
        }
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
