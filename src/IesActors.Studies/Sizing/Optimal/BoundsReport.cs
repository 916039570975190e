using IesActors.Optimization.Decomposing;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>Turns the rounds of a decomposition into progress, with the bounds so far for the live view.</summary>
internal sealed class BoundsReport(double targetGap)
{
    /// <summary>The share of a sizing that is done once the sizes are chosen.</summary>
    public const double Chosen = 0.8;

    private const double UsualRounds = 30;

    private readonly List<Round> _rounds = [];
    private double _done;

    public Progress After(Round round)
    {
        _rounds.Add(round);

        // The first rounds say little. Later, the distance shrinks by about a constant factor in each.
        _done = Math.Max(_done, _rounds.Count / (_rounds.Count + UsualRounds));
        if (round.Distance < 1)
        {
            var done = Math.Log(Math.Max(round.Distance, 1e-12)) / Math.Log(Math.Clamp(targetGap, 1e-12, 0.5));
            _done = Math.Clamp(done, _done, 1);
        }

        var bound = double.IsFinite(round.Lower) ? $": bound {round.Lower:N0}" : "";
        var cost = double.IsFinite(round.Upper) ? $", cost {round.Upper:N0}" : "";
        return new(Chosen * _done, $"round {_rounds.Count}{bound}{cost}")
        {
            Lower = [.. _rounds.Select(earlier => earlier.Lower)],
            Upper = [.. _rounds.Select(earlier => earlier.Upper)],
        };
    }
}
