namespace IesActors.Networks;

/// <summary>Finds the connected parts of a graph.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public void Reset()
    {
        for (var i = 0; i < _parent.Length; i++)
        {
            _parent[i] = i;
        }
    }

    /// <summary>The first member of the item's part.</summary>
    public int Find(int item)
    {
        while (_parent[item] != item)
        {
            item = _parent[item] = _parent[_parent[item]];
        }

        return item;
    }

    /// <summary>Returns false if the two were joined already.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        _parent[Math.Max(a, b)] = Math.Min(a, b);
        return a != b;
    }

    /// <summary>The part of each item, numbered from 0 in the order of first members.</summary>
    public int[] Labels(out int parts)
    {
        var labels = new int[_parent.Length];
        parts = 0;
        for (var i = 0; i < labels.Length; i++)
        {
            var root = Find(i);
            labels[i] = root == i ? parts++ : labels[root];
        }

        return labels;
    }
}
