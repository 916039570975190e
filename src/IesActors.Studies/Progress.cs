using IesActors.Studies.Scenarios;

namespace IesActors.Studies;

/// <summary>How far a study has come, from 0 to 1, with a line for the user and perhaps something to draw.</summary>
internal sealed record Progress(double Done, string Status)
{
    /// <summary>A plan's bounds at each iteration.</summary>
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>A fan-out's main figure, and its distribution so far.</summary>
    public string? Figure { get; init; }

    public Histogram? Histogram { get; init; }

    /// <summary>The share done of a method whose gap shrinks by about a constant factor in each round.</summary>
    public static double OfGap(double gap, double target) =>
        gap < 1 ? Math.Min(1, Math.Log(Math.Max(gap, 1e-12)) / Math.Log(Math.Clamp(target, 1e-9, 0.5))) : 0;
}
