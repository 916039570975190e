using System.Runtime.InteropServices;

namespace IesActors.Optimization.Restarting;

/// <summary>
/// Chooses the variable that enters the basis. The dual step goes past each variable that can simply move to its other bound,
/// as long as the leaving variable stays out of bounds. Among near ties, the largest pivot wins.
/// </summary>
internal sealed class RatioTest
{
    private const double Slack = 1e-9;

    private readonly List<(int Variable, double Ratio, double Pivot, double Range)> _candidates = [];

    /// <summary>The variables that move to their other bounds.</summary>
    public List<int> Flips { get; } = [];

    public void Clear() => _candidates.Clear();

    /// <summary>The reduced cost and the pivot are taken in the direction in which the variable can move.</summary>
    public void Add(int variable, double reducedCost, double pivot, double range) =>
        _candidates.Add((variable, double.MaxNative(0, reducedCost) / pivot, pivot, range));

    /// <summary>Returns -1 if no move can bring the leaving variable within its bounds.</summary>
    public int Choose(double violation)
    {
        Flips.Clear();
        for (var left = CollectionsMarshal.AsSpan(_candidates); left.Length > 0; )
        {
            var reach = double.PositiveInfinity;
            foreach (ref var candidate in left)
            {
                reach = double.MinNative(reach, candidate.Ratio + (Slack / candidate.Pivot));
            }

            // Those within reach are moved to the front.
            var (tied, best, gain) = (0, 0, 0.0);
            for (var i = 0; i < left.Length; i++)
            {
                if (left[i].Ratio <= reach)
                {
                    (left[tied], left[i]) = (left[i], left[tied]);
                    (best, gain) = (
                        left[tied].Pivot > left[best].Pivot ? tied : best,
                        gain + (left[tied].Pivot * left[tied].Range)
                    );
                    tied++;
                }
            }

            if (!((violation -= gain) > Slack))
            {
                return tied > 0 ? left[best].Variable : -1;
            }

            foreach (ref var candidate in left[..tied])
            {
                Flips.Add(candidate.Variable);
            }

            left = tied > 0 ? left[tied..] : [];
        }

        return -1;
    }
}
