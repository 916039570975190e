using System.Numerics;
using System.Runtime.InteropServices;
using IesActors.Model.Grids;
using IesActors.Networks.Power;

namespace IesActors.Studies.Simulating.Islands;

/// <summary>
/// Some islands of an AC network, as a network of their own. It keeps nothing from one solve to the next, so a copy anywhere else
/// gives the same bits.
/// </summary>
internal sealed class IslandGroup
{
    // The flow of fewer buses gains too little over the handing of it to another thread.
    private const int LeastBuses = 2000;
    private const int LeastGasNodes = 1000;
    private const int MostGroups = 16;

    // A message has two numbers, and then the buses' voltages, angles and complex powers.
    private const int Head = 2;

    private readonly int[] _buses;
    private readonly AcPowerFlow _flow;
    private readonly double[] _numbers;

    private IslandGroup(PowerNetwork whole, int[] buses, ReactiveLimits limits)
    {
        var places = buses.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        var branches = whole
            .Branches.Where(branch => branch.InService && places.ContainsKey(branch.From))
            .Select(branch => branch with { From = places[branch.From], To = places[branch.To] });
        _buses = buses;
        _flow = new(new(whole.BaseMva, Array.ConvertAll(buses, bus => whole.Buses[bus]), [.. branches]), limits);
        _numbers = new double[Head + (4 * buses.Length)];
    }

    /// <summary>Its task before a solve, and its solution after it.</summary>
    public Span<double> Message => _numbers;

    public int Iterations => (int)_numbers[0];

    public double Residual => _numbers[1];

    private Span<double> Voltage => _numbers.AsSpan(Head, _buses.Length);

    private Span<double> Angle => _numbers.AsSpan(Head + _buses.Length, _buses.Length);

    /// <summary>The injections of a task, and the balancing power of a solution.</summary>
    private Span<Complex> Power => MemoryMarshal.Cast<double, Complex>(_numbers.AsSpan(Head + (2 * _buses.Length)));

    /// <summary>The buses of each group. A small network has none.</summary>
    public static List<int[]> BusesOf(PowerNetwork network)
    {
        var count = network.Buses.Length;
        var least = Math.Max(LeastBuses, count / MostGroups);
        var groups = new List<int[]>();
        if (count < least)
        {
            return groups;
        }

        var open = new List<int>();
        foreach (var island in Enumerable.Range(0, count).GroupBy(bus => network.IslandOf[bus]))
        {
            open.AddRange(island);
            if (open.Count >= least)
            {
                groups.Add([.. open]);
                open.Clear();
            }
        }

        groups[^1] = [.. groups[^1], .. open];
        return groups;
    }

    /// <summary>Whether a case's power flows are solved in groups, as long as no line is out.</summary>
    public static bool AreUsedBy(Case system) => !system.IsScheduled && PayIn(system);

    /// <summary>A group gains only if it has other work beside it: another group, or a large gas flow.</summary>
    public static bool PayIn(Case system) =>
        system.Power.Settings.Model == FlowModel.Ac
        && BusesOf(system.Power.Network).Count > (RunBesideGas(system) ? 0 : 1);

    public static bool RunBesideGas(Case system) => system.Gas.Nodes.Count >= LeastGasNodes;

    public static IslandGroup Of(PowerSystem power, int[] buses) => new(power.Network, buses, power.Settings.Limits);

    public void TakeTask(PowerFlow whole, ReadOnlySpan<Complex> injection, bool isFirst)
    {
        var voltage = Voltage;
        var angle = Angle;
        var power = Power;
        _numbers[0] = isFirst ? 1 : 0;
        _numbers[1] = 0;
        for (var i = 0; i < _buses.Length; i++)
        {
            voltage[i] = whole.Voltage[_buses[i]];
            angle[i] = whole.Angle[_buses[i]];
            power[i] = injection[_buses[i]];
        }
    }

    /// <exception cref="NoSolutionException">The equations have no solution that could be found.</exception>
    public void Solve()
    {
        _flow.SolveFrom(Voltage, Angle, Power, isFirst: _numbers[0] == 1);
        _numbers[0] = _flow.Iterations;
        _numbers[1] = _flow.Residual;
        _flow.Voltage.CopyTo(Voltage);
        _flow.Angle.CopyTo(Angle);
        _flow.Balancing.CopyTo(Power);
    }

    public void GiveSolution(PowerFlow whole)
    {
        var voltage = Voltage;
        var angle = Angle;
        var power = Power;
        for (var i = 0; i < _buses.Length; i++)
        {
            whole.Voltage[_buses[i]] = voltage[i];
            whole.Angle[_buses[i]] = angle[i];
            whole.Balancing[_buses[i]] = power[i];
        }
    }
}
