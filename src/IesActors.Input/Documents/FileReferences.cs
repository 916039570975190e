namespace IesActors.Input.Documents;

internal static class FileReferences
{
    /// <summary>A copy of a document in which each file has another path. Under <c>where</c> and <c>parameters</c>, keys are the user's own.</summary>
    public static Node Replace(Node node, Func<ScalarNode, string> newPath)
    {
        Node Moved(Node file) => file is ScalarNode path ? new ScalarNode(file.Where, newPath(path)) : file;

        Node ValueOf(MapEntry entry) =>
            entry switch
            {
                { Key: "file" or "files" or "fmu", Value: ScalarNode { IsNull: false } file } => Moved(file),
                { Key: "files", Value: ListNode files } => new ListNode(files.Where, [.. files.Items.Select(Moved)]),
                { Key: "where", Value: MapNode } => entry.Value,
                { Key: "parameters", Value: MapNode } when ((MapNode)node)["type"] is ScalarNode => entry.Value,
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
