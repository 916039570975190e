namespace IesActors.Optimization.Decomposing;

/// <summary>A row that its block may break, at a price.</summary>
/// <param name="Row">Its place in the block.</param>
/// <param name="Penalty">The first prices.</param>
/// <param name="Unit">A typical size of the row's terms.</param>
/// <param name="IsLinked">Whether the master's columns are in it. The others are broken only as a last resort.</param>
internal readonly record struct BreakableRow(int Row, Penalty Penalty, double Unit, bool IsLinked);

/// <summary>Limits of one column, from which terms of the master's columns are taken, as a capacity makes them.</summary>
internal readonly record struct LinkedBound(int Column, Row Bounds);

/// <summary>
/// One block of a split program, as plain numbers that can travel to any worker. Its shared values are those of the master's
/// columns that it sees, numbered from zero.
/// </summary>
/// <param name="Columns">Its own.</param>
/// <param name="Rows">With every shared value at zero.</param>
/// <param name="Entries">Of its own columns.</param>
/// <param name="RowLinks">The shared values' entries in its rows.</param>
/// <param name="Bounds">Rows with one column of its own are kept as bounds, which leaves far fewer rows.</param>
/// <param name="BoundLinks">The shared values' entries in those bounds.</param>
/// <param name="Breakable">The rows that may be broken.</param>
internal sealed record Block(
    Column[] Columns,
    Row[] Rows,
    Entry[] Entries,
    Entry[] RowLinks,
    LinkedBound[] Bounds,
    Entry[] BoundLinks,
    BreakableRow[] Breakable
)
{
    /// <summary>Its cost with every column at its cheaper bound, which may be minus infinity.</summary>
    public double Floor() =>
        Columns
            .Where(column => column.Cost != 0)
            .Sum(column => column.Cost * (column.Cost > 0 ? column.Lower : column.Upper));
}
