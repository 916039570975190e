namespace IesActors.Input.Documents;

/// <summary>A piece of a YAML document, immutable, that knows where it was written.</summary>
internal abstract class Node(Location where)
{
    public Location Where { get; } = where;
}

internal sealed class ScalarNode(Location where, string text, bool isNull = false) : Node(where)
{
    public string Text { get; } = text;

    /// <summary>The key has no value, or <c>null</c>.</summary>
    public bool IsNull { get; } = isNull;
}

internal sealed class ListNode(Location where, IReadOnlyList<Node> items) : Node(where)
{
    public IReadOnlyList<Node> Items { get; } = items;
}

internal readonly record struct MapEntry(string Key, Location Where, Node Value);

internal sealed class MapNode(Location where, IReadOnlyList<MapEntry> entries) : Node(where)
{
    public IReadOnlyList<MapEntry> Entries { get; } = entries;

    /// <summary>The key's value, or null if it is absent or empty.</summary>
    public Node? this[string key] =>
        IndexOf(key) is >= 0 and var index && Entries[index].Value is not ScalarNode { IsNull: true }
            ? Entries[index].Value
            : null;

    /// <summary>Keys with no value are left out.</summary>
    public static MapNode Of(Location where, params IEnumerable<(string Key, string? Value)> keys) =>
        new(
            where,
            [
                .. keys.Where(key => key.Value is not null)
                    .Select(key => new MapEntry(key.Key, where, new ScalarNode(where, key.Value!))),
            ]
        );

    public int IndexOf(string key)
    {
        for (var i = 0; i < Entries.Count; i++)
        {
            if (Entries[i].Key == key)
            {
                return i;
            }
        }

        return -1;
    }

    public MapNode With(string key, Node value)
    {
        var (copy, index) = (Entries.ToList(), IndexOf(key));
        if (index < 0)
        {
            copy.Add(new(key, value.Where, value));
        }
        else
        {
            copy[index] = copy[index] with { Value = value };
        }

        return new MapNode(Where, copy);
    }

    public MapNode Without(params string[] keys) => new(Where, [.. Entries.Where(entry => !keys.Contains(entry.Key))]);
}
