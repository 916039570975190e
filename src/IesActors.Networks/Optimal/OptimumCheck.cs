using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Networks.Optimal;

/// <summary>Solves the plain flow for an optimum's set points, and holds that against every limit. It uses none of the search's equations.</summary>
internal static class OptimumCheck
{
    // Per unit, or radians.
    private const double Tolerance = 1e-6;

    /// <exception cref="NoSolutionException">The flow differs from the optimum, or breaks a limit.</exception>
    public static SolvedFlow Confirm(FlowProblem problem, FlowOptimum optimum)
    {
        var network = problem.Network;
        var given = new Complex[network.Buses.Length];
        foreach (var (supply, output) in problem.Supplies.Zip(optimum.Outputs))
        {
            Require(output, supply.Least, supply.Most, 0, $"the output at bus {network.Buses[supply.Bus].Name}");
            given[supply.Bus] += supply.Direction * output;
        }

        // A bus that holds its voltage finds its own reactive power.
        var scheduled = given
            .Select((power, i) => network.Buses[i].Role == BusRole.Load ? power : power.Real)
            .ToArray();
        Bus[] buses =
        [
            .. network.Buses.Select((bus, i) => bus with { Voltage = optimum.Voltage[i], Angle = optimum.Angle[i] }),
        ];
        var solved = SolvedFlow.Of(
            new PowerNetwork(network.BaseMva, buses, network.Branches) { Pattern = network.Pattern },
            [.. scheduled.Zip(problem.Demand, Complex.Subtract)],
            problem.IsDc,
            ReactiveLimits.Ignored
        );
        foreach (var (i, bus) in buses.Index().Where(bus => bus.Item.Role != BusRole.Dead))
        {
            // A reference gathers the rounding of its whole island.
            var unplanned = (scheduled[i] + solved.Flow.Balancing[i] - given[i]).Magnitude;
            Require(unplanned, 0, 0, 10 * Tolerance * network.BaseMva, $"the unplanned power at bus {bus.Name}");
            if (!problem.IsDc)
            {
                Require(
                    solved.Flow.Voltage[i],
                    bus.MinVoltage,
                    bus.MaxVoltage,
                    Tolerance,
                    $"the voltage of bus {bus.Name}"
                );
            }
        }

        CheckBranches(solved.Flow, problem.Limits);
        return solved;
    }

    private static void CheckBranches(PowerFlow flow, BranchLimits[] limits)
    {
        foreach (var (i, branch) in flow.Network.Branches.Index().Where(branch => flow.Network.IsLive(branch.Item)))
        {
            var (from, to) = flow.Flow(i);
            var (rating, leastAngle, mostAngle) = limits[i];
            var angle = flow.Angle[branch.From] - flow.Angle[branch.To];
            Require(
                Math.Max(from.Magnitude, to.Magnitude),
                0,
                rating,
                Tolerance * (flow.Network.BaseMva + rating),
                $"the flow of branch {branch.Name}"
            );
            Require(angle, leastAngle, mostAngle, Tolerance, $"the angle across branch {branch.Name}");
        }
    }

    private static void Require(double value, double least, double most, double margin, string what)
    {
        if (!(value >= least - margin && value <= most + margin))
        {
            throw new NoSolutionException(
                $"The exact flow does not confirm the optimum: {what} is {value:G8}, against a limit of {(value < least ? least : most):G8}. "
                    + "Check for impedances near it that are extremely small, and for limits that leave no room."
            );
        }
    }
}
