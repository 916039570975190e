namespace IesActors.Studies.Dispatching;

/// <summary>What holds one curved variable near the point of its tangents.</summary>
internal struct Anchor
{
    public int Column;

    /// <summary>The size of a large move.</summary>
    public double Reach;

    /// <summary>The variable's own bounds and cost.</summary>
    public double Lower;
    public double Upper;
    public double Cost;

    public double Centre;

    /// <summary>How far it may move cheaply.</summary>
    public double Radius;

    /// <summary>The money that passes through one unit of it, at the last duals. A move costs a share of this.</summary>
    public double Weight;

    public double LastMove;

    /// <summary>1 if it was last basic on its way up, -1 if on its way down, and 0 if it was not basic.</summary>
    public int Side;

    public readonly bool IsFree => double.IsInfinity(Radius);
}
