namespace IesActors.Input.Importing.Pandas;

internal static class Connected
{
    /// <summary>For all that the links join to a start, the first of the starts that reaches it.</summary>
    public static Dictionary<T, T> To<T>(IEnumerable<T> starts, IEnumerable<(T From, T To)> links)
        where T : notnull
    {
        var neighbours = links
            .SelectMany(link => new[] { link, (From: link.To, To: link.From) })
            .ToLookup(link => link.From, link => link.To);
        var startOf = new Dictionary<T, T>();
        foreach (var start in starts)
        {
            var waiting = new Stack<T>([start]);
            while (waiting.TryPop(out var next))
            {
                foreach (var neighbour in startOf.TryAdd(next, start) ? neighbours[next] : [])
                {
                    waiting.Push(neighbour);
                }
            }
        }

        return startOf;
    }
}
