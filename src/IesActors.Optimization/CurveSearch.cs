namespace IesActors.Optimization;

/// <summary>The best solution found that keeps to every curve, if any, and a proven bound on the best there is.</summary>
internal sealed record CurveSolution(double Objective, double Bound, double[]? Values, double StartObjective = 0);

/// <summary>
/// Branch and bound over the segments of a small program's curves. It re-solves one warm LP, which for a dozen curves
/// is far quicker than starting a mixed-integer solver.
/// </summary>
internal static class CurveSearch
{
    private const double OnCurve = 1e-9;

    /// <summary>Starts from the given segments. Branches that cannot gain more than <paramref name="tolerance"/> are left.</summary>
    public static CurveSolution Minimise(Solver solver, ReadOnlySpan<int> start, double tolerance, int maxNodes)
    {
        var curves = solver.Program.Curves;
        var (best, bound) = (new CurveSolution(double.PositiveInfinity, 0, null), double.PositiveInfinity);
        if (
            start.Length > 0
            && double.IsFinite(Solve(solver, [.. start.ToArray().Select(segment => (segment, segment + 1))]))
        )
        {
            best = new(solver.Objective, 0, [.. solver.Values]);
        }

        var startObjective = best.Objective;
        var open = new PriorityQueue<(int Low, int High)[], (double Bound, int Order)>();
        open.Enqueue([.. curves.Select(curve => (0, curve.Points - 1))], (double.NegativeInfinity, 0));
        for (var nodes = 0; open.TryDequeue(out var ranges, out var priority); )
        {
            // Each node taken from the queue is followed down to a leaf, which keeps the basis close.
            var value = priority.Bound;
            while (value < best.Objective - tolerance && nodes++ < maxNodes)
            {
                value = Solve(solver, ranges);
                if (!double.IsFinite(value) || value >= best.Objective - tolerance)
                {
                    break;
                }

                var worst = Enumerable
                    .Range(0, curves.Count)
                    .Where(i => ranges[i].High - ranges[i].Low > 1)
                    .DefaultIfEmpty(-1)
                    .MaxBy(i => i < 0 ? 0 : curves[i].Deviation(solver.Values));
                if (worst < 0 || curves[worst].Deviation(solver.Values) <= OnCurve)
                {
                    best = new(value, 0, [.. solver.Values]);
                    break;
                }

                var (curve, (low, high), position) = (
                    curves[worst],
                    ranges[worst],
                    curves[worst].Position(solver.Values)
                );
                var split = Enumerable
                    .Range(low + 1, high - low - 1)
                    .MinBy(point => Math.Abs(curve.X[point] - position));
                (int, int)[] other = [.. ranges];
                (ranges[worst], other[worst]) =
                    position <= curve.X[split] ? ((low, split), (split, high)) : ((split, high), (low, split));
                open.Enqueue(other, (value, -nodes));
            }

            bound = Math.Min(bound, value);
        }

        return best with
        {
            Bound = Math.Min(bound, best.Objective),
            StartObjective = startObjective,
        };
    }

    /// <summary>The objective within the ranges: +∞ if there is no solution, and −∞ if it has no lower limit.</summary>
    private static double Solve(Solver solver, (int Low, int High)[] ranges)
    {
        for (var i = 0; i < ranges.Length; i++)
        {
            solver.Program.Curves[i].Restrict(solver, ranges[i].Low, ranges[i].High);
        }

        return solver.Solve(mayBeInfeasible: true) switch
        {
            Outcome.Optimal => solver.Objective,
            Outcome.Infeasible => double.PositiveInfinity,
            _ => double.NegativeInfinity,
        };
    }
}
