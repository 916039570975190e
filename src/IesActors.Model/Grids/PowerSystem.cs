using System.Collections.Concurrent;
using System.Numerics;
using IesActors.Model.Assets.GridConnections;
using IesActors.Networks.Power;

namespace IesActors.Model.Grids;

/// <summary>A case's electric network, from its YAML or its MATPOWER file.</summary>
internal sealed class PowerSystem
{
    private const int MostKept = 64;

    private readonly Dictionary<string, int> _busIndex;
    private readonly MatpowerCase? _file;
    private readonly bool _everOpens;
    private readonly ConcurrentDictionary<string, PowerSystem> _switched = new();
    private List<(int, int)[]>? _loops;

    public PowerSystem(
        PowerSettings settings,
        MatpowerCase? file,
        IReadOnlyList<Asset> assets,
        int? outagesAt = null,
        Series[]? capacity = null
    )
    {
        (Settings, _file) = (settings, file);
        var buses = file?.Buses.ToArray() ?? [.. settings.Buses.Select(ToBus)];
        _busIndex = buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        Capacity = capacity
            ?? file?.Ratings.Select(rating => new Series(rating)).ToArray()
            ?? [.. settings.Lines.Select(line => line.Capacity)];
        Branch[] branches =
        [
            .. (file?.Branches ?? settings.Lines.Select(ToBranch)).Select(
                (branch, i) =>
                    outagesAt is { } period && Capacity[i][period] == 0 ? branch with { InService = false } : branch
            ),
        ];
        AssignReferences(buses, branches, assets);
        Network = new PowerNetwork(file?.BaseMva ?? settings.Base, buses, branches);
        EmergencyCapacity = file is null
            ? [.. settings.Lines.Select(line => line.EmergencyCapacity ?? line.Capacity)]
            : [.. file.EmergencyRatings.Select(rating => new Series(rating))];
        Switches = Array.FindAll(Capacity, capacity => capacity.Min == 0);
        _everOpens = Capacity.Any(capacity => capacity is { Min: 0, Max: > 0 });
        var declared = (settings.Source["lines"] as Input.Documents.MapNode)
            ?.Entries.Index()
            .ToDictionary(line => line.Item.Key, line => line.Index);
        BranchNumbers = [.. branches.Select((branch, i) => (declared?[branch.Name] ?? i) + 1)];
        Warnings = file?.Warnings ?? [];
    }

    public PowerSettings Settings { get; }

    /// <summary>The MATPOWER file that it comes from, if any.</summary>
    public MatpowerCase? File => _file;

    public PowerNetwork Network { get; }

    /// <summary>Of each branch, in MVA.</summary>
    public Series[] Capacity { get; }

    /// <summary>The capacities that are zero at some time.</summary>
    public Series[] Switches { get; }

    /// <summary>What each branch may carry after the loss of another, in MVA.</summary>
    public Series[] EmergencyCapacity { get; }

    /// <summary>The place of each branch in the user's file, from 1.</summary>
    public int[] BranchNumbers { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A branch with no capacity is open.</summary>
    public bool IsClosed(int branch, int period) => Network.Branches[branch].InService && Capacity[branch][period] > 0;

    /// <summary>The independent loops of the branches that are closed in a period.</summary>
    public List<(int Branch, int Sign)[]> LoopsAt(int period)
    {
        List<(int, int)[]> Find() =>
            Loops.Independent(Network.Buses.Length, Network.Branches, i => IsClosed(i, period));
        return _everOpens ? Find() : _loops ??= Find();
    }

    /// <summary>The network without the lines that have no capacity in a period.</summary>
    public PowerSystem At(int period, IReadOnlyList<Asset> assets)
    {
        if (Switches.Length == 0)
        {
            return this;
        }

        if (_switched.Count >= MostKept)
        {
            _switched.Clear();
        }

        var state = string.Concat(Switches.Select(capacity => capacity[period] == 0 ? '0' : '1'));
        return _switched.GetOrAdd(state, _ => new PowerSystem(Settings, _file, assets, period, Capacity));
    }

    /// <summary>The same network with other ratings. A branch is open while it has none.</summary>
    public PowerSystem WithCapacity(Series[] capacity, IReadOnlyList<Asset> assets) =>
        new(Settings, _file, assets, capacity: capacity);

    public int IndexOf(string? bus) => bus is null ? -1 : _busIndex[bus];

    private static Bus ToBus(BusSettings bus) =>
        new(bus.Name)
        {
            Role =
                bus.Reference ? BusRole.Reference
                : bus.Voltage is null ? BusRole.Load
                : BusRole.Regulated,
            Voltage = bus.Voltage ?? 1,
            Angle = double.DegreesToRadians(bus.Angle),
            Shunt = new Complex(bus.ShuntActive, bus.ShuntReactive),
            MinReactive = bus.MinReactive,
            MaxReactive = bus.MaxReactive,
            MinVoltage = bus.MinVoltage,
            MaxVoltage = bus.MaxVoltage,
        };

    private Branch ToBranch(LineSettings line) =>
        new(line.Name, IndexOf(line.From), IndexOf(line.To), line.PerUnit.Resistance, line.PerUnit.Reactance)
        {
            Charging = line.PerUnit.Charging,
            Conductance = line.PerUnit.Conductance,
            Tap = line.Tap,
            Shift = double.DegreesToRadians(line.Shift),
            InService = line.InService,
        };

    // Each island with a source gets one reference. The markets settle who pays its balance, so the choice only fixes the voltage.
    private void AssignReferences(Bus[] buses, Branch[] branches, IReadOnlyList<Asset> assets)
    {
        var islandOf = PowerNetwork.FindIslands(buses.Length, branches, out var islands);
        var sources = assets
            .Where(asset => asset.Generates)
            .OrderBy(asset => asset is not GridConnection)
            .SelectMany(asset => asset.EnergisedBuses)
            .Select(bus => IndexOf(bus))
            .ToList();
        var grids = assets.OfType<GridConnection>().Select(grid => IndexOf(grid.Bus));
        IEnumerable<int> WithRole(BusRole role) => Enumerable.Range(0, buses.Length).Where(i => buses[i].Role == role);
        int[] candidates =
        [
            .. WithRole(BusRole.Reference),
            .. grids,
            .. WithRole(BusRole.Regulated),
            .. sources,
            .. Settings.Links.Select(link => IndexOf(link.To)),
        ];
        var hasReference = new bool[islands];
        foreach (var bus in candidates.Distinct())
        {
            if (!hasReference[islandOf[bus]] || buses[bus].Role == BusRole.Reference)
            {
                buses[bus] = buses[bus] with
                {
                    Role = hasReference[islandOf[bus]] ? BusRole.Regulated : BusRole.Reference,
                };
                hasReference[islandOf[bus]] = true;
            }
        }

        // A flow starts from these angles. A MATPOWER file gives its own.
        foreach (
            var reference in _file is null ? WithRole(BusRole.Reference).Where(i => buses[i].Angle != 0).ToList() : []
        )
        {
            foreach (var bus in Enumerable.Range(0, buses.Length).Where(i => islandOf[i] == islandOf[reference]))
            {
                buses[bus] = buses[bus] with { Angle = buses[reference].Angle };
            }
        }

        // A file's reactive limits are those of its own generators. They do not bind a grid, or a source that the case adds.
        foreach (var bus in _file is null ? [] : WithRole(BusRole.Reference).ToList())
        {
            if (_file!.Buses[bus].Role == BusRole.Load || grids.Contains(bus))
            {
                buses[bus] = buses[bus] with
                {
                    MinReactive = double.NegativeInfinity,
                    MaxReactive = double.PositiveInfinity,
                };
            }
        }
    }
}
