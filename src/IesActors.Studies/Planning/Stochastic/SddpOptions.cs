namespace IesActors.Studies.Planning.Stochastic;

internal sealed record SddpOptions
{
    /// <summary>The most that a stage may have. More, or a continuous factor, are stood for by a sample of this size.</summary>
    public int Outcomes { get; init; } = 100;

    /// <summary>Zero runs a saved policy as it is.</summary>
    public int MostIterations { get; init; } = 5000;

    /// <summary>How many scenarios a policy is simulated on.</summary>
    public int Scenarios { get; init; } = 1000;

    public RiskMeasure Risk { get; init; } = new();
}
