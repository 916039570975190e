using IesActors.Input.Documents;
using IesActors.Input.Importing.Pandapower;

namespace IesActors.Model.Cases;

/// <summary>Fits a case's own keys to the pandapower network that lies under them.</summary>
internal static class PandapowerCase
{
    /// <summary>Hands <c>power.load_scale</c> to the file's loads, except to one that has a <c>scale</c> of its own.</summary>
    public static MapNode ScaleLoads(MapNode root, PandapowerNetwork network)
    {
        if (
            root["power"] is not MapNode power
            || power["load_scale"] is not { } scale
            || root["assets"] is not MapNode assets
        )
        {
            return root;
        }

        MapEntry Scaled(MapEntry asset) =>
            network.Loads.Contains(asset.Key)
            && asset.Value is MapNode keys
            && keys["type"] is ScalarNode { Text: "load" }
            && keys["scale"] is null
                ? asset with
                {
                    Value = keys.With("scale", scale),
                }
                : asset;

        return root.With("power", power.Without("load_scale"))
            .With("assets", new MapNode(assets.Where, [.. assets.Entries.Select(Scaled)]));
    }

    /// <summary>A bus that became part of another would otherwise seem misspelt, or be added as a new one.</summary>
    public static void RefuseJoinedBuses(MapNode root, PandapowerNetwork network, Problems problems)
    {
        IEnumerable<MapEntry> Entries(string list) => (NodePath.Find(root, list) as MapNode)?.Entries ?? [];
        IEnumerable<ScalarNode> Values(string list, params string[] keys) =>
            Entries(list).SelectMany(entry => keys.Select(key => (entry.Value as MapNode)?[key])).OfType<ScalarNode>();

        var named = Values("assets", "bus")
            .Concat(Values("power.lines", "from", "to"))
            .Concat(Values("power.links", "from", "to"))
            .Concat(Entries("power.buses").Select(bus => new ScalarNode(bus.Where, bus.Key)));
        foreach (var bus in named)
        {
            if (network.JoinedBuses.TryGetValue(bus.Text, out var joined))
            {
                problems.Add(
                    bus.Where,
                    $"Closed switches make bus {bus.Text} part of bus {joined}. Write {joined} here."
                );
            }
        }
    }
}
