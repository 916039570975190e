using IesActors.Networks.Sparse;

namespace IesActors.Networks.Optimal;

/// <summary>The optimal flow over lossless branches: P = (θ_from − θ_to − shift) / (x · tap).</summary>
internal sealed class DcProgram : FlowProgram
{
    private readonly List<RatingLimit> _ratings = [];

    public DcProgram(FlowProblem problem, FlowStart start)
        : base(problem, start)
    {
        foreach (var branch in LiveBranches)
        {
            var rating = problem.Limits[branch].Rating / BaseMva;
            if (double.IsFinite(rating))
            {
                _ratings.Add(new(branch, rating, AddRow(), AddVariable(new(-rating, rating, Start: 0))));
            }
        }
    }

    protected override void EvaluateNetwork(ReadOnlySpan<double> x, Span<double> residuals)
    {
        foreach (var bus in LiveBuses)
        {
            Draw(residuals, bus, Network.Buses[bus].Shunt.Real / BaseMva);
        }

        foreach (var branch in LiveBranches)
        {
            var flow = Flow(branch, x);
            Draw(residuals, Network.Branches[branch].From, flow);
            Draw(residuals, Network.Branches[branch].To, -flow);
        }

        foreach (var limit in _ratings)
        {
            residuals[limit.Row] = Flow(limit.Branch, x) - x[limit.Slack];
        }
    }

    protected override void DifferentiateNetwork(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Triplets jacobian,
        Triplets hessian
    )
    {
        foreach (var index in LiveBranches)
        {
            var branch = Network.Branches[index];
            AddFlowSlopes(jacobian, ActiveRows[branch.From], index, sign: 1);
            AddFlowSlopes(jacobian, ActiveRows[branch.To], index, sign: -1);
        }

        foreach (var limit in _ratings)
        {
            AddFlowSlopes(jacobian, limit.Row, limit.Branch, sign: 1);
            jacobian.Add(limit.Row, limit.Slack, -1);
        }
    }

    protected override double VoltageAt(int bus, double[] x) => 1;

    protected override IEnumerable<(int Branch, double Value)> BindingRatings(double[] x, double[] duals) =>
        _ratings
            .Where(limit => Binds(limit.Rating - Math.Abs(x[limit.Slack]), duals[limit.Row]))
            .Select(limit => (limit.Branch, Math.Abs(duals[limit.Row])));

    private double Flow(int index, ReadOnlySpan<double> x)
    {
        var branch = Network.Branches[index];
        return branch.DcSusceptance * (x[Angles[branch.From]] - x[Angles[branch.To]] - branch.Shift);
    }

    private void AddFlowSlopes(Triplets jacobian, int row, int index, int sign)
    {
        var branch = Network.Branches[index];
        jacobian.Add(row, Angles[branch.From], sign * branch.DcSusceptance);
        jacobian.Add(row, Angles[branch.To], -sign * branch.DcSusceptance);
    }

    private readonly record struct RatingLimit(int Branch, double Rating, int Row, int Slack);
}
