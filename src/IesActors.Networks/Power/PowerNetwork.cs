using System.Numerics;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Power;

internal enum BusRole
{
    /// <summary>Active and reactive power are given.</summary>
    Load,

    /// <summary>Active power and voltage are given.</summary>
    Regulated,

    /// <summary>Voltage and angle are given; the bus balances its island.</summary>
    Reference,

    /// <summary>The island has no source.</summary>
    Dead,
}

internal sealed record Bus(string Name)
{
    public BusRole Role { get; init; }

    /// <summary>Set point or starting value, per unit.</summary>
    public double Voltage { get; init; } = 1;

    /// <summary>Radians.</summary>
    public double Angle { get; init; }

    /// <summary>MW drawn and Mvar injected at 1 per unit.</summary>
    public Complex Shunt { get; init; }

    /// <summary>Mvar that the regulator can give.</summary>
    public double MinReactive { get; init; } = double.NegativeInfinity;

    public double MaxReactive { get; init; } = double.PositiveInfinity;

    public double MinVoltage { get; init; }

    public double MaxVoltage { get; init; } = double.PositiveInfinity;
}

/// <summary>A π-model in per unit, with an ideal transformer (tap, shift in radians) at the from end.</summary>
internal sealed record Branch(string Name, int From, int To, double Resistance, double Reactance)
{
    public double Charging { get; init; }

    /// <summary>Of both shunt arms together, like the charging.</summary>
    public double Conductance { get; init; }

    public double Tap { get; init; } = 1;

    public double Shift { get; init; }

    public bool InService { get; init; } = true;

    /// <summary>Per-unit power for each radian across the branch, in the DC model.</summary>
    public double DcSusceptance => 1 / (Reactance * Tap);
}

internal sealed class PowerNetwork
{
    /// <summary>Buses of an island with no reference bus are marked dead.</summary>
    public PowerNetwork(double baseMva, IReadOnlyList<Bus> buses, IReadOnlyList<Branch> branches)
    {
        BaseMva = baseMva;
        Branches = [.. branches];
        IslandOf = FindIslands(buses.Count, branches, out var islands);
        ReferenceOf = new int[islands];
        Array.Fill(ReferenceOf, -1);
        for (var i = buses.Count - 1; i >= 0; i--)
        {
            if (buses[i].Role == BusRole.Reference)
            {
                ReferenceOf[IslandOf[i]] = i;
            }
        }

        Buses = [.. buses.Select((bus, i) => ReferenceOf[IslandOf[i]] < 0 ? bus with { Role = BusRole.Dead } : bus)];
    }

    public double BaseMva { get; }

    public Bus[] Buses { get; }

    public Branch[] Branches { get; }

    public int[] IslandOf { get; }

    /// <summary>The first reference bus of each island, or -1.</summary>
    public int[] ReferenceOf { get; }

    public IEnumerable<(int From, int To)> LiveEdges =>
        Branches.Where(IsLive).Select(branch => (branch.From, branch.To));

    /// <summary>The order in which its buses are eliminated. That of a network with more branches serves too.</summary>
    public SparsePattern Pattern
    {
        get => field ??= new SparsePattern(Buses.Length, LiveEdges);
        init;
    }

    /// <summary>It has shunts, or branches that draw a current without load.</summary>
    public bool DrawsWhenIdle =>
        Array.Exists(Buses, bus => bus.Shunt != 0)
        || Array.Exists(Branches, branch => branch.Charging != 0 || branch.Conductance != 0);

    /// <summary>The median size of a branch's impedance, per unit.</summary>
    public double TypicalImpedance => field > 0 ? field : field = MedianImpedance();

    /// <summary>The angles that the phase shifts alone give, along a tree from each reference bus.</summary>
    public double[] NoLoadAngles => field ??= FindNoLoadAngles();

    public bool IsLive(Branch branch) => branch.InService && Buses[branch.From].Role != BusRole.Dead;

    public static int[] FindIslands(int buses, IEnumerable<Branch> branches, out int islands)
    {
        var sets = new DisjointSets(buses);
        foreach (var branch in branches.Where(branch => branch.InService))
        {
            sets.Join(branch.From, branch.To);
        }

        return sets.Labels(out islands);
    }

    private double MedianImpedance() =>
        Branches
            .Select(branch => double.Hypot(branch.Resistance, branch.Reactance))
            .Order()
            .ElementAtOrDefault(Branches.Length / 2);

    private double[] FindNoLoadAngles()
    {
        var angles = Array.ConvertAll(Buses, bus => bus.Role == BusRole.Reference ? bus.Angle : double.NaN);
        var neighbours = Branches
            .Where(IsLive)
            .SelectMany(branch =>
                new[]
                {
                    (Bus: branch.From, Next: branch.To, Turn: -branch.Shift),
                    (Bus: branch.To, Next: branch.From, Turn: branch.Shift),
                }
            )
            .ToLookup(end => end.Bus);
        var queue = new Queue<int>(ReferenceOf.Where(bus => bus >= 0));
        while (queue.TryDequeue(out var bus))
        {
            foreach (var end in neighbours[bus].Where(end => double.IsNaN(angles[end.Next])))
            {
                angles[end.Next] = angles[bus] + end.Turn;
                queue.Enqueue(end.Next);
            }
        }

        return angles;
    }
}
