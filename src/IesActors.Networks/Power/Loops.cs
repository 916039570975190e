namespace IesActors.Networks.Power;

internal static class Loops
{
    /// <summary>One loop for each branch outside a breadth-first tree. A sign of 1 follows the branch from its from end.</summary>
    public static List<(int Branch, int Sign)[]> Independent(
        int buses,
        IReadOnlyList<Branch> branches,
        Func<int, bool> isClosed
    )
    {
        var closed = Enumerable.Range(0, branches.Count).Where(isClosed).ToList();
        var touching = closed
            .SelectMany(i => new[] { (Bus: branches[i].From, Branch: i), (Bus: branches[i].To, Branch: i) })
            .ToLookup(end => end.Bus, end => end.Branch);
        var (upward, depth, inTree) = (new int[buses], new int[buses], new bool[branches.Count]);
        int Across(int branch, int bus) => branches[branch].From + branches[branch].To - bus;
        for (var root = 0; root < buses; root++)
        {
            var queue = new Queue<int>(depth[root] == 0 ? [root] : []);
            depth[root] = Math.Max(1, depth[root]);
            while (queue.TryDequeue(out var bus))
            {
                foreach (var branch in touching[bus].Where(branch => depth[Across(branch, bus)] == 0))
                {
                    var next = Across(branch, bus);
                    (upward[next], depth[next], inTree[branch]) = (branch, depth[bus] + 1, true);
                    queue.Enqueue(next);
                }
            }
        }

        return
        [
            .. closed
                .Where(branch => !inTree[branch])
                .Select(chord =>
                {
                    var loop = new List<(int, int)> { (chord, 1) };
                    for (var (ahead, behind) = (branches[chord].To, branches[chord].From); ahead != behind; )
                    {
                        var forward = depth[ahead] >= depth[behind];
                        ref var bus = ref forward ? ref ahead : ref behind;
                        loop.Add((upward[bus], (branches[upward[bus]].From == bus) == forward ? 1 : -1));
                        bus = Across(upward[bus], bus);
                    }

                    return loop.ToArray();
                }),
        ];
    }
}
