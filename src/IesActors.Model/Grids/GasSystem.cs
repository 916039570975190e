using System.Collections.Concurrent;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Networks.Gas;

namespace IesActors.Model.Grids;

/// <summary>A case's gas network. Its links are the pipes, compressors, regulators and valves, in this order.</summary>
internal sealed class GasSystem
{
    private const int MostKept = 64;

    private readonly Dictionary<string, int> _nodeIndex;
    private readonly GasProperties _properties;
    private readonly GasLinkSettings? _lost;
    private readonly ConcurrentDictionary<string, GasSystem> _switched = new();

    /// <summary>Without a <paramref name="period"/>, every link is open and every compressor runs.</summary>
    /// <remarks>The <paramref name="lost"/> link is shut in the flows. Its settings do not say so, and a program would still use it.</remarks>
    public GasSystem(GasSettings settings, int? period = null, GasLinkSettings? lost = null)
    {
        _lost = lost;
        Settings = settings;
        Links = [.. settings.Links];
        Switches =
        [
            .. Links
                .Select(link => link.Capacity)
                .Concat(settings.Compressors.Select(compressor => compressor.Runs))
                .Where(series => series.Min == 0),
        ];
        _nodeIndex = Nodes.Index().ToDictionary(node => node.Item.Name, node => node.Index);
        _properties = new(
            settings.Density ?? double.NaN,
            settings.Viscosity,
            settings.Temperature,
            settings.Compressibility.AtZero,
            settings.Compressibility.PerBar,
            settings.Friction,
            settings.ReferencePressure,
            settings.ReferenceTemperature
        );
        var connected = new GasNetwork(
            [.. Nodes.Select(node => new GasNode(node.Name, node.Height, node.Pressure is not null))],
            [.. Links.Select(link => ToLink(link, period))]
        );
        Network = period is null && Switches.Length > 0 ? connected : Bypasses.IdleBypassed(connected);
        FlowNetwork = settings.Linepack ? InCells() : Network;
        HasPressures = new bool[Network.IslandCount];
        HasPressureDrops = new bool[Network.IslandCount];
        foreach (var link in Network.Links)
        {
            HasPressureDrops[Network.IslandOf[link.From]] |= link.Law is not null || link.RegulatedPressure is not null;
            HasPressures[Network.IslandOf[link.From]] |=
                HasPressureDrops[Network.IslandOf[link.From]]
                || new[] { link.From, link.To }.Any(node =>
                    Nodes[node].Source.Entries.Any(key => key.Key.EndsWith("pressure", StringComparison.Ordinal))
                );
        }
    }

    public GasSettings Settings { get; }

    public Named<PipelineNode> Nodes => Settings.Nodes;

    public GasLinkSettings[] Links { get; }

    /// <summary>The series that shut a link or stop a compressor while they are zero.</summary>
    public Series[] Switches { get; }

    public GasNetwork Network { get; }

    /// <summary>The network that a simulation solves. With linepack, the further nodes and links of the pipes' cells come last.</summary>
    public GasNetwork FlowNetwork { get; }

    /// <summary>Whether a pipe or a limit gives pressures any meaning, for each connected network.</summary>
    public bool[] HasPressures { get; }

    /// <summary>Whether a pipe or a regulator lowers the pressure, for each connected network.</summary>
    public bool[] HasPressureDrops { get; }

    public PressureSections Sections => field ??= new PressureSections(this);

    /// <summary>The network as it is switched in a period.</summary>
    public GasSystem At(int period)
    {
        if (Switches.Length == 0)
        {
            return this;
        }

        if (_switched.Count >= MostKept)
        {
            _switched.Clear();
        }

        var state = string.Concat(Switches.Select(series => series[period] == 0 ? '0' : '1'));
        return _switched.GetOrAdd(state, _ => new GasSystem(Settings, period, _lost));
    }

    /// <summary>Whether a node of the <see cref="FlowNetwork"/> has a pressure. Those within a pipe always have.</summary>
    public bool HasPressure(int node) => node >= Nodes.Count || HasPressures[Network.IslandOf[node]];

    public int IndexOf(string? node) => node is null ? -1 : _nodeIndex[node];

    public Linepack? CreateLinepack(double stepHours) =>
        Settings.Linepack ? new(FlowNetwork, _properties, stepHours, Nodes.Max(node => node.Pressure?[0] ?? 0)) : null;

    public void CheckLinepack(Problems problems)
    {
        var held = Nodes
            .Index()
            .Where(node => node.Item.Pressure is not null)
            .Select(node => Network.IslandOf[node.Index])
            .ToHashSet();
        if (
            Settings.Linepack
            && Settings.Pipes.FirstOrDefault(pipe =>
                pipe.Room > 0 && !held.Contains(Network.IslandOf[IndexOf(pipe.From)])
            )
                is { } pipe
        )
        {
            pipe.Reject(
                problems,
                null,
                "Linepack starts from the steady state, which needs a pressure. Give one node of this pipe's network a 'pressure'."
            );
        }
    }

    // Half of each cell's room is counted at either end. The first cell keeps the pipe's place among the links.
    private GasNetwork InCells()
    {
        var (nodes, links) = (Network.Nodes.ToList(), Network.Links.ToList());
        foreach (var (index, pipe) in Settings.Pipes.Index().Where(pipe => pipe.Item.Room > 0))
        {
            var (whole, cells) = (links[index], Settings.PipeCells);
            var law = ToLink(pipe, cells).Law;
            for (var (cell, from) = (1, whole.From); cell <= cells; cell++)
            {
                var to = cell == cells ? whole.To : nodes.Count;
                nodes.AddRange(
                    cell == cells
                        ? []
                        :
                        [
                            new GasNode(
                                $"{pipe.Name}/{cell}",
                                double.Lerp(nodes[whole.From].Height, nodes[whole.To].Height, (double)cell / cells),
                                HoldsPressure: false
                            ),
                        ]
                );
                Array.ForEach([from, to], end =>
                    nodes[end] = nodes[end] with { Volume = nodes[end].Volume + (pipe.Room / cells / 2) }
                );
                if (cell == 1)
                {
                    links[index] = whole with { To = to, Law = law };
                }
                else
                {
                    links.Add(whole with { From = from, To = to, Law = law, OneWay = false });
                }

                from = to;
            }
        }

        return new(nodes, links);
    }

    private GasLink ToLink(PipeSettings pipe, int cells)
    {
        var (from, to) = (IndexOf(pipe.From), IndexOf(pipe.To));
        return new GasLink(pipe.Name, from, to)
        {
            OneWay = pipe.OneWay,
            Law = pipe switch
            {
                { Conductance: { } conductance } => new WeymouthLaw(conductance * Math.Sqrt(cells)),
                { Length: { } length, Diameter: { } diameter, Roughness: { } roughness }
                    when length > 0 || pipe.LossCoefficient > 0 => new DarcyLaw(
                    _properties,
                    length / cells,
                    diameter,
                    Math.Max(roughness, 1e-12),
                    pipe.LossCoefficient / cells,
                    (Nodes[from].Height - Nodes[to].Height) / cells
                ),
                _ => null,
            },
        };
    }

    private GasLink ToLink(GasLinkSettings settings, int? period)
    {
        var open = new GasLink(settings.Name, IndexOf(settings.From), IndexOf(settings.To));
        var link = settings switch
        {
            PipeSettings pipe => ToLink(pipe, cells: 1),
            ValveSettings valve => open with { OneWay = valve.OneWay },
            RegulatorSettings regulator => open with { OneWay = true, RegulatedPressure = regulator.OutletPressure },
            CompressorSettings compressor when period is null || compressor.Runs[period.Value] > 0 => open with
            {
                OneWay = true,
                Fuel = compressor.Fuel,
                Compression = new(
                    compressor.MaxRatio ?? double.PositiveInfinity,
                    compressor.OutletPressure ?? Nodes[open.To].MaxPressure,
                    compressor.MinInletPressure
                ),
            },
            _ => open,
        };
        return link with { InService = settings != _lost && (period is null || settings.Capacity[period.Value] > 0) };
    }
}
