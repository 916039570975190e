using IesActors.Optimization.Decomposing;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Turns the rounds of a decomposition into progress, with the bounds so far for the live view.</summary>
internal static class BoundsReport
{
    /// <summary>The share of a sizing that is done once the sizes are chosen.</summary>
    public const double Chosen = 0.8;

    private const double UsualRounds = 30;

    public static Progress After(IReadOnlyList<Round> rounds, double targetGap)
    {
        // The first rounds say little. Later, the distance shrinks by about a constant factor in each.
        var done = rounds.Count / (rounds.Count + UsualRounds);
        if (rounds.Where(round => round.Distance < 1).MinBy(round => round.Distance) is { } nearest)
        {
            var shrunk = Math.Log(Math.Max(nearest.Distance, 1e-12)) / Math.Log(Math.Clamp(targetGap, 1e-12, 0.5));
            done = Math.Clamp(shrunk, done, 1);
        }

        var last = rounds[^1];
        var bound = double.IsFinite(last.Lower) ? $": bound {last.Lower:N0}" : "";
        var cost = double.IsFinite(last.Upper) ? $", cost {last.Upper:N0}" : "";
        return new(Chosen * done, $"round {rounds.Count}{bound}{cost}")
        {
            Lower = [.. rounds.Select(round => round.Lower)],
            Upper = [.. rounds.Select(round => round.Upper)],
        };
    }
}
