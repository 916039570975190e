using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IesActors.Optimization.Restarting;

/// <summary>
/// Chooses the variable that enters the basis. The dual step goes past each variable that can simply move to its other bound,
/// as long as the leaving variable stays out of bounds. Among near ties, the largest pivot wins.
/// </summary>
internal sealed class RatioTest
{
    private const double Slack = 1e-9;
    private const double LeastPivot = 1e-8;

    private readonly List<(int Variable, double Ratio, double Pivot, double Range)> _candidates = [];
    private double _violation;
    private double _farthest;

    /// <summary>The variables that move to their other bounds.</summary>
    public List<int> Flips { get; } = [];

    /// <summary>Begins the choice for a leaving variable that is this far out of its bounds.</summary>
    public void Begin(double violation)
    {
        _candidates.Clear();
        _violation = violation;
        _farthest = double.PositiveInfinity;
    }

    /// <summary>The reduced cost and the pivot are taken in the direction in which the variable can move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int variable, double reducedCost, double pivot, double range)
    {
        // Each test alone is as often true as not. Joined without a branch between them, they nearly always are.
        if ((reducedCost > _farthest * pivot) | (range <= 0) | (pivot <= LeastPivot))
        {
            return;
        }

        var ratio = double.MaxNative(0, reducedCost) / pivot;
        _candidates.Add((variable, ratio, pivot, range));

        // The step cannot go past a variable that mends the violation by itself.
        if (pivot * range >= _violation)
        {
            _farthest = double.MinNative(_farthest, ratio + (Slack / pivot));
        }
    }

    /// <summary>Returns -1 if no move can bring the leaving variable within its bounds.</summary>
    public int Choose()
    {
        var violation = _violation;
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
