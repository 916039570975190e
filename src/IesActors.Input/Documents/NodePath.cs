using IesActors.Input.Files;

namespace IesActors.Input.Documents;

/// <summary>Dotted paths into a document, such as <c>assets.ptg.capacity</c>. Items of a list count from 1.</summary>
internal static class NodePath
{
    /// <summary>Reads <c>PATH=VALUE</c>, where the value is YAML.</summary>
    public static (string Path, Node Value) ParseAssignment(string assignment, Problems problems)
    {
        var where = new Location($"--set {Spelling.Quote(assignment)}");
        return assignment.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } path, var value]
            ? (Characters.Composed(path), YamlReader.ReadValue(value, where, problems))
            : throw new InputException(where, "Write PATH=VALUE, as in --set \"assets.ptg.capacity=12 MW\".");
    }

    /// <summary>A plain list of names is short for entries with no keys.</summary>
    public static Node? AsNames(Node? node) =>
        node is ListNode list && list.Items.All(item => item is ScalarNode)
            ? new MapNode(
                list.Where,
                [
                    .. list.Items.Select(item => new MapEntry(
                        ((ScalarNode)item).Text,
                        item.Where,
                        new MapNode(item.Where, [])
                    )),
                ]
            )
            : node;

    /// <summary>A copy of the document with one value replaced or added. An empty value removes its key.</summary>
    public static MapNode Set(MapNode root, string path, Node value) => (MapNode)Set(root, path.Split('.'), 0, value);

    /// <summary>Applies changes whose keys are paths.</summary>
    public static MapNode SetAll(MapNode root, MapNode changes) =>
        changes.Entries.Aggregate(root, (document, change) => Set(document, change.Key, change.Value));

    public static Node? Find(Node? node, string path)
    {
        foreach (var key in path.Split('.'))
        {
            node = node switch
            {
                MapNode map => map[key],
                ListNode list when Item(list, key) is { } index => list.Items[index],
                _ => null,
            };
        }

        return node;
    }

    private static int? Item(ListNode list, string key) =>
        int.TryParse(key, out var number) && number >= 1 && number <= list.Items.Count ? number - 1 : null;

    private static Node Set(Node? node, string[] keys, int depth, Node value)
    {
        if (depth == keys.Length)
        {
            return value;
        }

        var (key, parent) = (keys[depth], string.Join('.', keys[..depth]));
        switch (node)
        {
            // A missing name among assets, lines or nodes is a misspelling, not a new entry with one key.
            case MapNode map when depth + 1 < keys.Length && map.IndexOf(key) < 0 && NamesEntries(keys[..depth]):
                throw new InputException(
                    value.Where,
                    $"{parent} has no {Spelling.Quote(key)}. {Spelling.Suggest(key, map.Entries.Select(entry => entry.Key))}"
                );
            case MapNode map
                when depth + 1 == keys.Length && value is ScalarNode { IsNull: true } && map.IndexOf(key) >= 0:
                return map.Without(key);
            case MapNode map:
                return map.With(key, Set(map[key], keys, depth + 1, value));
            case ListNode list when Item(list, key) is { } index && !NamesEntries(keys[..depth]):
                return new ListNode(
                    list.Where,
                    [.. list.Items.Select((item, i) => i == index ? Set(item, keys, depth + 1, value) : item)]
                );
            case ListNode when NamesEntries(keys[..depth]) && AsNames(node) is MapNode named:
                return Set(named, keys, depth, value);
            case ListNode list:
                throw new InputException(
                    value.Where,
                    $"{parent} is a list. Name an item by its number, from 1 to {list.Items.Count}."
                );
            case ScalarNode:
                throw new InputException(
                    value.Where,
                    $"{parent} is a single value, with no {Spelling.Quote(key)}. Set {parent} itself."
                );
            default:
                return Set(new MapNode(value.Where, []), keys, depth, value);
        }
    }

    private static bool NamesEntries(string[] keys) =>
        keys
            is ["assets" or "reserves"]
                or ["power", "buses" or "lines"]
                or ["gas", "nodes" or "pipes" or "compressors" or "regulators" or "valves"];
}
