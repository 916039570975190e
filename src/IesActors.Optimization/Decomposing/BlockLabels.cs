namespace IesActors.Optimization.Decomposing;

/// <summary>What it costs to break a row, for each unit that it lacks and for each unit that it has too much.</summary>
internal readonly record struct Penalty(double Lack, double Surplus);

/// <summary>Says which block each column and row of a program belongs to, and how a block may break its rows.</summary>
internal sealed class BlockLabels
{
    /// <summary>The label of what belongs to no block.</summary>
    public const int Shared = -1;

    public List<int> OfColumns { get; } = [];

    public List<int> OfRows { get; } = [];

    /// <summary>By row. They need not be high enough to keep a row: the method raises them until they are.</summary>
    public Dictionary<int, Penalty> Penalties { get; } = [];

    public int Count => OfRows.Max() + 1;

    /// <summary>Labels whatever has none yet, up to these numbers of columns and rows.</summary>
    public void Extend(int block, int columns, int rows)
    {
        OfColumns.AddRange(Enumerable.Repeat(block, columns - OfColumns.Count));
        OfRows.AddRange(Enumerable.Repeat(block, rows - OfRows.Count));
    }
}
