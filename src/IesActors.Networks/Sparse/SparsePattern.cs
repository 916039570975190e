namespace IesActors.Networks.Sparse;

/// <summary>
/// The elimination plan of a structurally symmetric matrix: a minimum-degree order, the fill it causes,
/// and the target of every update. It is made once for a network and serves every later factorisation.
/// </summary>
/// <remarks>Values are stored as [diagonal | upper entries | lower entries], by pivot position.</remarks>
internal sealed class SparsePattern
{
    public SparsePattern(int size, IEnumerable<(int From, int To)> edges)
    {
        Size = size;
        Position = new int[size];
        var later = Eliminate(size, edges, Position);
        Start = new int[size + 1];
        for (var k = 0; k < size; k++)
        {
            Start[k + 1] = Start[k] + later[k].Length;
        }

        Neighbour = new int[Start[size]];
        var updates = 0;
        for (var k = 0; k < size; k++)
        {
            for (var j = 0; j < later[k].Length; j++)
            {
                Neighbour[Start[k] + j] = Position[later[k][j]];
            }

            Array.Sort(Neighbour, Start[k], later[k].Length);
            updates = checked(updates + (later[k].Length * later[k].Length));
        }

        UpdateTarget = new int[updates];
        var next = 0;
        for (var k = 0; k < size; k++)
        {
            for (var a = Start[k]; a < Start[k + 1]; a++)
            {
                for (var b = Start[k]; b < Start[k + 1]; b++)
                {
                    UpdateTarget[next++] = SlotByPosition(Neighbour[a], Neighbour[b]);
                }
            }
        }
    }

    public int Size { get; }

    /// <summary>When each row is eliminated.</summary>
    public int[] Position { get; }

    public int[] Start { get; }

    public int[] Neighbour { get; }

    public int[] UpdateTarget { get; }

    public int SlotCount => Size + (2 * Neighbour.Length);

    /// <summary>Where the entry (row, column) is stored.</summary>
    public int Slot(int row, int column) => SlotByPosition(Position[row], Position[column]);

    private int SlotByPosition(int row, int column)
    {
        if (row == column)
        {
            return row;
        }

        var pivot = Math.Min(row, column);
        var entry = Array.BinarySearch(Neighbour, Start[pivot], Start[pivot + 1] - Start[pivot], Math.Max(row, column));
        return Size + entry + (row < column ? 0 : Neighbour.Length);
    }

    private static int[][] Eliminate(int size, IEnumerable<(int From, int To)> edges, int[] position)
    {
        var adjacent = new HashSet<int>[size];
        for (var i = 0; i < size; i++)
        {
            adjacent[i] = [];
        }

        foreach (var (from, to) in edges)
        {
            if (from != to)
            {
                adjacent[from].Add(to);
                adjacent[to].Add(from);
            }
        }

        // Priority is (degree, node); entries outdated by an elimination are skipped.
        var queue = new PriorityQueue<int, long>(size);
        long Priority(int node) => ((long)adjacent[node].Count * size) + node;
        for (var i = 0; i < size; i++)
        {
            position[i] = -1;
            queue.Enqueue(i, Priority(i));
        }

        var later = new int[size][];
        var eliminated = 0;
        while (queue.TryDequeue(out var node, out var priority))
        {
            if (position[node] >= 0 || priority != Priority(node))
            {
                continue;
            }

            int[] clique = [.. adjacent[node]];
            later[eliminated] = clique;
            position[node] = eliminated++;
            foreach (var member in clique)
            {
                adjacent[member].UnionWith(adjacent[node]);
                adjacent[member].Remove(node);
                adjacent[member].Remove(member);
                queue.Enqueue(member, Priority(member));
            }
        }

        return later;
    }
}
