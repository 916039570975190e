using IesActors.Model.Assets.PipelineNodes;
using IesActors.Networks.Gas;

namespace IesActors.Model.Grids;

/// <summary>A case's gas network. Its links are the pipes and then the compressors.</summary>
internal sealed class GasSystem
{
    private readonly Dictionary<string, int> _nodeIndex;
    private readonly GasProperties _properties;

    public GasSystem(GasSettings settings, int? outagesAt = null)
    {
        Settings = settings;
        Links = [.. settings.Pipes, .. settings.Compressors];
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
        Network = new GasNetwork(
            [.. Nodes.Select(node => new GasNode(node.Name, node.Height, node.Pressure is not null))],
            [
                .. settings
                    .Pipes.Select(pipe => ToLink(pipe, cells: 1))
                    .Concat(settings.Compressors.Select(ToLink))
                    .Select(
                        (link, i) =>
                            outagesAt is { } period && Links[i].Capacity[period] == 0
                                ? link with
                                {
                                    InService = false,
                                }
                                : link
                    ),
            ]
        );
        FlowNetwork = settings.Linepack ? InCells() : Network;
        HasPressures = new bool[Network.IslandCount];
        foreach (var link in Network.Links)
        {
            HasPressures[Network.IslandOf[link.From]] |=
                link.Law is not null
                || new[] { link.From, link.To }.Any(node =>
                    Nodes[node].Source.Entries.Any(key => key.Key.EndsWith("pressure", StringComparison.Ordinal))
                );
        }
    }

    public GasSettings Settings { get; }

    public Named<PipelineNode> Nodes => Settings.Nodes;

    public GasLinkSettings[] Links { get; }

    public GasNetwork Network { get; }

    /// <summary>The network that a simulation solves. With linepack, the further nodes and links of the pipes' cells come last.</summary>
    public GasNetwork FlowNetwork { get; }

    /// <summary>Whether a pipe or a limit gives pressures any meaning, for each connected network.</summary>
    public bool[] HasPressures { get; }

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

    private GasLink ToLink(CompressorSettings compressor) =>
        new(compressor.Name, IndexOf(compressor.From), IndexOf(compressor.To))
        {
            OneWay = true,
            Fuel = compressor.Fuel,
            Compression = new(
                compressor.MaxRatio ?? double.PositiveInfinity,
                compressor.OutletPressure ?? Nodes[IndexOf(compressor.To)].MaxPressure
            ),
        };
}
