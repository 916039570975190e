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
            settings.ReferenceTemperature);
        Network = new GasNetwork(
            [.. Nodes.Select(node => new GasNode(node.Name, node.Height, node.Pressure is not null))],
            [.. settings.Pipes.Select(ToLink).Concat(settings.Compressors.Select(ToLink))
                .Select((link, i) => outagesAt is { } period && Links[i].Capacity[period] == 0 ? link with { InService = false } : link)]);
        HasPressures = new bool[Network.IslandCount];
        foreach (var link in Network.Links)
        {
            HasPressures[Network.IslandOf[link.From]] |= link.Law is not null || new[] { link.From, link.To }.Any(node => Nodes[node].Source.Entries.Any(key => key.Key.EndsWith("pressure", StringComparison.Ordinal)));
        }
    }

    public GasSettings Settings { get; }

    public Named<PipelineNode> Nodes => Settings.Nodes;

    public GasLinkSettings[] Links { get; }

    public GasNetwork Network { get; }

    /// <summary>Whether a pipe or a limit gives pressures any meaning, for each connected network.</summary>
    public bool[] HasPressures { get; }

    public int IndexOf(string? node) => node is null ? -1 : _nodeIndex[node];

    private GasLink ToLink(PipeSettings pipe)
    {
        var (from, to) = (IndexOf(pipe.From), IndexOf(pipe.To));
        return new GasLink(pipe.Name, from, to)
        {
            OneWay = pipe.OneWay,
            Law = pipe switch
            {
                { Conductance: { } conductance } => new WeymouthLaw(conductance),
                { Length: { } length, Diameter: { } diameter, Roughness: { } roughness } when length > 0 || pipe.LossCoefficient > 0 =>
                    new DarcyLaw(_properties, length, diameter, Math.Max(roughness, 1e-12), pipe.LossCoefficient, Nodes[from].Height - Nodes[to].Height),
                _ => null,
            },
        };
    }

    private GasLink ToLink(CompressorSettings compressor) => new(compressor.Name, IndexOf(compressor.From), IndexOf(compressor.To))
    {
        OneWay = true,
        Fuel = compressor.Fuel,
        Compression = new(compressor.MaxRatio ?? double.PositiveInfinity, compressor.OutletPressure ?? Nodes[IndexOf(compressor.To)].MaxPressure),
    };
}
