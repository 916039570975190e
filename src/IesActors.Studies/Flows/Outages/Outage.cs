namespace IesActors.Studies.Flows.Outages;

/// <summary>An element that can be lost. The index is its place among the branches, the electric links or the gas links.</summary>
internal sealed record Outage(string Kind, int Index, string Name, string From, string To)
{
    public const string Line = "line";
    public const string Link = "link";

    public bool IsElectric => Kind is Line or Link;
}

/// <summary>The outages of one system. Each is solved from the intact state alone, so it does not matter who solves it, or when.</summary>
internal interface IOutages
{
    IReadOnlyList<Outage> All { get; }

    /// <summary>The state without any outage, held against the same limits.</summary>
    OutageState Intact { get; }

    /// <summary>Whether the element is the only one between two parts of its network.</summary>
    bool Splits(Outage outage);

    /// <exception cref="NoSolutionException">What is left has no flow that could be found.</exception>
    OutageState Solve(Outage outage);
}
