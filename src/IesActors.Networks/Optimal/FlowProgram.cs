using System.Numerics;
using IesActors.Networks.Nonlinear;
using IesActors.Networks.Power;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Optimal;

/// <summary>What the AC and the DC optimal flow share, in per unit: the supplies and their cost, the angles, and the buses' balances.</summary>
/// <remarks>A balance reads: flows out + shunt + demand − supplies = 0. Its dual is therefore the price.</remarks>
internal abstract class FlowProgram : NonlinearProgram
{
    private readonly int[] _outputs;
    private readonly List<AngleLimit> _angleLimits = [];

    protected FlowProgram(FlowProblem problem, FlowStart start)
    {
        Problem = problem;
        CostUnit = start.TypicalPrice * BaseMva;
        var buses = Network.Buses.Length;
        LiveBuses = [.. Enumerable.Range(0, buses).Where(bus => Network.Buses[bus].Role != BusRole.Dead)];
        LiveBranches =
        [
            .. Enumerable.Range(0, Network.Branches.Length).Where(i => Network.IsLive(Network.Branches[i])),
        ];
        Angles = new int[buses];
        ActiveRows = new int[buses];
        ReactiveRows = new int[buses];
        foreach (var bus in LiveBuses)
        {
            var room = Network.ReferenceOf[Network.IslandOf[bus]] == bus ? 0 : double.PositiveInfinity;
            var angle = start.Angle[bus];
            Angles[bus] = AddVariable(new(angle - room, angle + room, angle, Group: bus));
            ActiveRows[bus] = AddRow(group: bus);
            ReactiveRows[bus] = problem.IsDc ? -1 : AddRow(group: bus);
        }

        _outputs =
        [
            .. problem.Supplies.Select(
                (supply, i) =>
                    AddVariable(new(supply.Least / BaseMva, supply.Most / BaseMva, start.Outputs[i] / BaseMva))
            ),
        ];
        foreach (var index in LiveBranches)
        {
            AddAngleLimit(Network.Branches[index], problem.Limits[index], start);
        }
    }

    protected FlowProblem Problem { get; }

    protected PowerNetwork Network => Problem.Network;

    protected double BaseMva => Network.BaseMva;

    protected int[] LiveBuses { get; }

    protected int[] LiveBranches { get; }

    /// <summary>The variable of each bus.</summary>
    protected int[] Angles { get; }

    protected int[] ActiveRows { get; }

    protected int[] ReactiveRows { get; }

    /// <summary>The $/h that count as 1, so that prices are near 1.</summary>
    private double CostUnit { get; }

    public sealed override double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        residuals.Clear();
        foreach (var bus in LiveBuses)
        {
            Draw(residuals, bus, Problem.Demand[bus] / BaseMva);
        }

        var cost = 0.0;
        for (var i = 0; i < _outputs.Length; i++)
        {
            var supply = Problem.Supplies[i];
            cost += supply.Cost.At(x[_outputs[i]] * BaseMva);
            Draw(residuals, supply.Bus, -supply.Direction * x[_outputs[i]]);
        }

        foreach (var limit in _angleLimits)
        {
            residuals[limit.Row] = x[limit.From] - x[limit.To] - x[limit.Slack];
        }

        EvaluateNetwork(x, residuals);
        return cost / CostUnit;
    }

    public sealed override void Differentiate(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Span<double> gradient,
        Triplets jacobian,
        Triplets hessian
    )
    {
        for (var i = 0; i < _outputs.Length; i++)
        {
            var supply = Problem.Supplies[i];
            var variable = _outputs[i];
            var output = x[variable] * BaseMva;
            var marginalCost = supply.Cost.Derivative;
            gradient[variable] = marginalCost.At(output) * BaseMva / CostUnit;
            hessian.Add(variable, variable, marginalCost.Derivative.At(output) * BaseMva * BaseMva / CostUnit);
            AddSlope(jacobian, supply.Bus, variable, -supply.Direction);
        }

        foreach (var limit in _angleLimits)
        {
            jacobian.Add(limit.Row, limit.From, 1);
            jacobian.Add(limit.Row, limit.To, -1);
            jacobian.Add(limit.Row, limit.Slack, -1);
        }

        DifferentiateNetwork(x, duals, jacobian, hessian);
    }

    /// <summary>A solution in the problem's own units.</summary>
    public FlowOptimum Read(double[] x, double[] duals)
    {
        var buses = Network.Buses.Length;
        var optimum = new FlowOptimum(
            Voltage: new double[buses],
            Angle: new double[buses],
            Outputs:
            [
                .. Problem.Supplies.Select(
                    (supply, i) => Math.Clamp(x[_outputs[i]] * BaseMva, supply.Least, supply.Most)
                ),
            ],
            Prices: [.. Enumerable.Repeat(Complex.NaN, buses)],
            RatingValues: new double[Network.Branches.Length]
        );
        var priceUnit = CostUnit / BaseMva;
        foreach (var bus in LiveBuses)
        {
            optimum.Voltage[bus] = VoltageAt(bus, x);
            optimum.Angle[bus] = x[Angles[bus]];
            optimum.Prices[bus] = PriceAt(bus, duals) * priceUnit;
        }

        foreach (var (branch, value) in BindingRatings(x, duals))
        {
            optimum.RatingValues[branch] += value * priceUnit;
        }

        return optimum;
    }

    /// <summary>At an optimum, one of a limit's room and its dual has all but vanished.</summary>
    protected static bool Binds(double room, double dual) => Math.Abs(dual) > room;

    protected abstract void EvaluateNetwork(ReadOnlySpan<double> x, Span<double> residuals);

    protected abstract void DifferentiateNetwork(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> duals,
        Triplets jacobian,
        Triplets hessian
    );

    protected abstract double VoltageAt(int bus, double[] x);

    /// <summary>What the cost would fall by for each unit of a rating.</summary>
    protected abstract IEnumerable<(int Branch, double Value)> BindingRatings(double[] x, double[] duals);

    protected Complex PriceAt(int bus, ReadOnlySpan<double> duals) =>
        new(duals[ActiveRows[bus]], Problem.IsDc ? 0 : duals[ReactiveRows[bus]]);

    protected void Draw(Span<double> residuals, int bus, Complex power)
    {
        residuals[ActiveRows[bus]] += power.Real;
        if (!Problem.IsDc)
        {
            residuals[ReactiveRows[bus]] += power.Imaginary;
        }
    }

    /// <summary>Adds how the power drawn at a bus changes with a variable.</summary>
    protected void AddSlope(Triplets jacobian, int bus, int variable, Complex slope)
    {
        jacobian.Add(ActiveRows[bus], variable, slope.Real);
        if (!Problem.IsDc)
        {
            jacobian.Add(ReactiveRows[bus], variable, slope.Imaginary);
        }
    }

    private void AddAngleLimit(Branch branch, BranchLimits limits, FlowStart start)
    {
        if (double.IsFinite(limits.LeastAngle) || double.IsFinite(limits.MostAngle))
        {
            var difference = start.Angle[branch.From] - start.Angle[branch.To];
            var slack = AddVariable(new(limits.LeastAngle, limits.MostAngle, difference));
            _angleLimits.Add(new(AddRow(), Angles[branch.From], Angles[branch.To], slack));
        }
    }

    private readonly record struct AngleLimit(int Row, int From, int To, int Slack);
}
