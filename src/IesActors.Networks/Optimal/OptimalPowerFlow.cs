using System.Numerics;
using IesActors.Networks.Nonlinear;
using IesActors.Networks.Power;

namespace IesActors.Networks.Optimal;

/// <summary>Finds the least-cost flow, or says why there is none.</summary>
/// <remarks>
/// If the direct searches fail, every bus may take or give any power at a penalty. That problem nearly always has a solution.
/// It is the optimum if it uses no such power, and else it shows where the limits cannot be kept.
/// </remarks>
internal sealed class OptimalPowerFlow(FlowProblem problem, CancellationToken cancel)
{
    // Per unit. Less relief than this is what an interior point leaves of zero.
    private const double NoRelief = 1e-7;

    // As multiples of a typical price.
    private static readonly double[] Penalties = [1e3, 1e6];

    // The AC problem can have several local optima, and the barrier's first weight decides which one a search finds.
    private static readonly double[] FirstWeights = [1, 0.1];

    private int _iterations;

    /// <exception cref="NoSolutionException">No state was found that keeps the limits.</exception>
    public FlowOptimum Solve()
    {
        if (problem.IsDc)
        {
            // Its errors name a branch with no reactance, or reactances that cancel.
            _ = new DcPowerFlow(problem.Network);
        }

        Shortfalls.RequireCapacity(problem);
        var start = FlowStart.Idle(problem);
        var searches = FirstWeights.Select(weight => Search(problem, start, weight)).OfType<FlowOptimum>();
        var found = (problem.IsDc ? searches.Take(1) : searches).ToList();
        var optimum = found.Count == 0 ? SearchWithRelief(start) : found.Aggregate(Cheaper);
        return optimum with { Iterations = _iterations };
    }

    private double CostOf(FlowOptimum state) =>
        problem.Supplies.Zip(state.Outputs, (supply, output) => supply.Cost.At(output)).Sum();

    private FlowOptimum Cheaper(FlowOptimum first, FlowOptimum second) =>
        CostOf(second) < CostOf(first) - (1e-7 * Math.Abs(CostOf(first))) ? second : first;

    private FlowOptimum? Search(FlowProblem asked, FlowStart start, double firstWeight = 1)
    {
        FlowProgram program = asked.IsDc ? new DcProgram(asked, start) : new AcProgram(asked, start);
        var solver = new InteriorPoint(program, firstWeight);
        var converged = solver.Solve(cancel);
        _iterations += solver.Iterations;
        return converged ? program.Read(solver.Values, solver.Duals) : null;
    }

    private FlowOptimum SearchWithRelief(FlowStart start)
    {
        var free = Array.ConvertAll(problem.Supplies, supply => supply with { Cost = Polynomial.Zero });
        var nearest = Relieve(free, start with { TypicalPrice = 0.1 }, penalty: 1);
        if (nearest is { IsFeasible: false })
        {
            throw Shortfalls.Explain(problem, nearest.State, nearest.Relief, NoRelief * problem.Network.BaseMva);
        }

        if (nearest?.State is { } feasible)
        {
            start = start with { Voltage = feasible.Voltage, Angle = feasible.Angle, Outputs = feasible.Outputs };
            if (Search(problem, start) is { } optimum)
            {
                return optimum;
            }
        }

        foreach (var penalty in Penalties)
        {
            // Costs are scaled down so that the penalty does not dwarf the barrier.
            var scaled = start with { TypicalPrice = start.TypicalPrice * penalty / 100 };
            if (Relieve(problem.Supplies, scaled, penalty * start.TypicalPrice) is { IsFeasible: true } relieved)
            {
                return relieved.State;
            }
        }

        throw new NoSolutionException(
            nearest is null
                ? "The optimal flow did not converge, even with the demand set free. Check for limits on voltages, angles and branches that contradict each other, as round a transformer or a phase shifter."
                : "The limits can be kept, but the search for the least cost did not converge. Check for generators or voltages without limits, which let the cost fall without end."
        );
    }

    private Relieved? Relieve(Supply[] supplies, FlowStart start, double penalty)
    {
        var buses = problem.Network.Buses;
        Complex[] directions = problem.IsDc ? [1, -1] : [1, -1, Complex.ImaginaryOne, -Complex.ImaginaryOne];
        var cost = new Polynomial(penalty, 0);
        Supply[] extra =
        [
            .. Enumerable
                .Range(0, buses.Length)
                .Where(bus => buses[bus].Role != BusRole.Dead)
                .SelectMany(bus =>
                    directions.Select(direction => new Supply(bus, direction, 0, double.PositiveInfinity, cost))
                ),
        ];
        var state = Search(
            problem with
            {
                Supplies = [.. supplies, .. extra],
            },
            start with
            {
                Outputs = [.. start.Outputs, .. extra.Select(_ => 0.1 * problem.Network.BaseMva)],
            }
        );
        if (state is null)
        {
            return null;
        }

        var relief = new Complex[buses.Length];
        for (var i = 0; i < extra.Length; i++)
        {
            relief[extra[i].Bus] += extra[i].Direction * state.Outputs[supplies.Length + i];
        }

        var isFeasible = Array.TrueForAll(relief, power => power.Magnitude <= NoRelief * problem.Network.BaseMva);
        return new(state with { Outputs = state.Outputs[..supplies.Length] }, relief, isFeasible);
    }

    /// <summary>A state, and the MVA that each bus must be given for it.</summary>
    private sealed record Relieved(FlowOptimum State, Complex[] Relief, bool IsFeasible);
}
