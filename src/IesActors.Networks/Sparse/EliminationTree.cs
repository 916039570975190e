namespace IesActors.Networks.Sparse;

/// <summary>One step of a multifrontal factorisation.</summary>
/// <param name="Own">The unknowns that it tries to eliminate.</param>
/// <param name="Border">The later unknowns that those are joined to.</param>
/// <param name="Entries">The entries of the matrix that it takes in.</param>
/// <param name="Children">How many earlier fronts hand it what they have left.</param>
internal sealed record Front(int[] Own, int[] Border, int[] Entries, int Children);

internal static class EliminationTree
{
    /// <summary>
    /// A front for each group of unknowns, by minimum degree. Each comes straight after its descendants, so what they leave fits on a stack.
    /// </summary>
    /// <param name="matrix">Only its pattern counts.</param>
    /// <param name="groups">Unknowns with the same number are eliminated together. One with -1 stands alone.</param>
    public static Front[] Plan(Triplets matrix, int[] groups)
    {
        var count = groups.DefaultIfEmpty(-1).Max() + 1;
        var groupOf = Array.ConvertAll(groups, group => group < 0 ? count++ : group);
        var edges = new (int From, int To)[matrix.Count];
        for (var e = 0; e < edges.Length; e++)
        {
            edges[e] = (groupOf[matrix.Rows[e]], groupOf[matrix.Columns[e]]);
        }

        var pattern = new SparsePattern(count, edges);
        var position = pattern.Position;
        var members = Sort(groupOf.Length, count, unknown => position[groupOf[unknown]]);
        var entries = Sort(edges.Length, count, e => Math.Min(position[edges[e].From], position[edges[e].To]));
        var parents = new int[count];
        var children = new int[count];
        for (var k = 0; k < count; k++)
        {
            parents[k] = pattern.Start[k] < pattern.Start[k + 1] ? pattern.Neighbour[pattern.Start[k]] : -1;
            if (parents[k] >= 0)
            {
                children[parents[k]]++;
            }
        }

        var places = PostOrder(parents);
        var fronts = new Front[count];
        for (var k = 0; k < count; k++)
        {
            var later = pattern.Neighbour[pattern.Start[k]..pattern.Start[k + 1]];
            int[] border = [.. later.SelectMany(group => members[group])];
            fronts[places[k]] = new Front(members[k], border, entries[k], children[k]);
        }

        return fronts;
    }

    /// <summary>The items that belong in each bin.</summary>
    private static int[][] Sort(int items, int bins, Func<int, int> binOf)
    {
        var sizes = new int[bins];
        for (var item = 0; item < items; item++)
        {
            sizes[binOf(item)]++;
        }

        var sorted = Array.ConvertAll(sizes, size => new int[size]);
        for (var item = items - 1; item >= 0; item--)
        {
            var bin = binOf(item);
            sizes[bin]--;
            sorted[bin][sizes[bin]] = item;
        }

        return sorted;
    }

    // A parent's number is higher than its children's.
    private static int[] PostOrder(int[] parents)
    {
        var sizes = new int[parents.Length];
        for (var k = 0; k < parents.Length; k++)
        {
            sizes[k]++;
            if (parents[k] >= 0)
            {
                sizes[parents[k]] += sizes[k];
            }
        }

        var places = new int[parents.Length];
        var lastFree = new int[parents.Length];
        var lastFreeForRoots = parents.Length - 1;
        for (var k = parents.Length - 1; k >= 0; k--)
        {
            ref var free = ref parents[k] < 0 ? ref lastFreeForRoots : ref lastFree[parents[k]];
            places[k] = free;
            free -= sizes[k];
            lastFree[k] = places[k] - 1;
        }

        return places;
    }
}
