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
        // The first rounds say little about the distance that is left.
        var done = Math.Max(
            rounds.Count / (rounds.Count + UsualRounds),
            rounds.Max(round => Progress.OfGap(round.Distance, targetGap))
        );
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
