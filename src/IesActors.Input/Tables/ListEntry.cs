using IesActors.Input.Binding;
using IesActors.Input.Documents;

namespace IesActors.Input.Tables;

/// <summary>A table that stands for a list of named things, as a case describes it.</summary>
internal sealed class ListEntry : FileSettings
{
    [Key("The column of each key whose column has another name: `{name: id, pressure: p_fixed}`.")]
    public Node? Columns { get; init; }

    [Key("The unit of each key whose column and cells give none: `{length: km}`.")]
    public Node? Units { get; init; }

    [Key("Keys that every row has, unless its cells say otherwise: `{type: load}`.")]
    public Node? Each { get; init; }

    [Key("Columns to pass over. `\"*\"` is every column that is no key.")]
    public string[] Ignore { get; init; } = [];

    [Key("Put before each row's name.")]
    public string Prefix { get; init; } = "";

    /// <summary>No thing in a list has a key named <c>file</c>, except perhaps an asset of the user's own type.</summary>
    public static bool Describes(Node? node) =>
        node is MapNode map && map["file"] is ScalarNode && map["type"] is not ScalarNode;

    public static IEnumerable<(string Key, string Text, Location Where)> Pairs(Node? node) =>
        ((node as MapNode)?.Entries ?? []).Select(entry => (entry.Key, ((ScalarNode)entry.Value).Text, entry.Where));

    public override void Check(Binder binder)
    {
        base.Check(binder);
        foreach (var (key, node) in new[] { ("columns", Columns), ("units", Units), ("each", Each) })
        {
            if (
                node is not null
                && (
                    node is not MapNode map
                    || (key != "each" && map.Entries.Any(entry => entry.Value is not ScalarNode))
                )
            )
            {
                Reject(binder.Problems, key, "Give keys, each with one value, as in {length: ...}.");
            }
        }
    }
}
