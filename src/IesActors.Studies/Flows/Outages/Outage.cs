namespace IesActors.Studies.Flows.Outages;

/// <summary>An element that can be lost. The index is its place among the branches, the electric links or the gas links.</summary>
internal sealed record Outage(string Kind, int Index, string Name, string From, string To)
{
    public const string Line = "line";
    public const string Link = "link";

    public bool IsElectric => Kind is Line or Link;

    /// <summary>The places on the smaller side of a lost element, from the part that each place then belongs to. None if it has one side.</summary>
    public static IEnumerable<int> SmallerSide(int[] partOf, int from, int to)
    {
        var smaller =
            partOf.AsSpan().Count(partOf[from]) < partOf.AsSpan().Count(partOf[to]) ? partOf[from] : partOf[to];
        return partOf[from] == partOf[to]
            ? []
            : Enumerable.Range(0, partOf.Length).Where(place => partOf[place] == smaller);
    }
}

/// <summary>The outages of one system. Each is solved from the intact state alone, so it does not matter who solves it, or when.</summary>
internal interface IOutages
{
    IReadOnlyList<Outage> All { get; }

    /// <summary>The state without any outage, held against the same limits.</summary>
    OutageState Intact { get; }

    /// <summary>The buses or nodes of the smaller part, if the outage splits its network. Otherwise there are none.</summary>
    string[] CutOff(Outage outage);

    /// <exception cref="NoSolutionException">What is left has no flow that could be found.</exception>
    OutageState Solve(Outage outage);
}
