namespace IesActors.Input.Documents;

internal static class FileReferences
{
    /// <summary>A copy of a document in which each <c>file</c> has another path. Under <c>where</c>, that key is a column.</summary>
    public static Node Replace(Node node, Func<ScalarNode, string> newPath)
    {
        Node ValueOf(MapEntry entry) =>
            entry switch
            {
                { Key: "file", Value: ScalarNode { IsNull: false } file } => new ScalarNode(file.Where, newPath(file)),
                { Key: "where", Value: MapNode } => entry.Value,
                _ => Replace(entry.Value, newPath),
            };

        return node switch
        {
            MapNode map => new MapNode(
                map.Where,
                [.. map.Entries.Select(entry => entry with { Value = ValueOf(entry) })]
            ),
            ListNode list => new ListNode(list.Where, [.. list.Items.Select(item => Replace(item, newPath))]),
            _ => node,
        };
    }
}
