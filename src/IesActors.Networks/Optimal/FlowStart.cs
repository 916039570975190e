using IesActors.Networks.Power;
using IesActors.Networks.Sparse;

namespace IesActors.Networks.Optimal;

/// <summary>Where the search for an optimal flow starts, and the size of its prices in $/MWh.</summary>
internal sealed record FlowStart(double[] Voltage, double[] Angle, double[] Outputs, double TypicalPrice)
{
    /// <summary>
    /// A state in which the branches carry next to nothing. Equal voltages and angles would drive huge flows through
    /// taps and phase shifts. It owes nothing to a file's set points, which may be far from any solution.
    /// </summary>
    public static FlowStart Idle(FlowProblem problem)
    {
        var network = problem.Network;
        var buses = network.Buses;
        var angles = Smooth(
            network,
            branch => branch.Shift,
            target: bus => buses[bus].Angle,
            pull: bus => network.ReferenceOf[network.IslandOf[bus]] == bus || buses[bus].Role == BusRole.Dead ? 1 : 0
        );
        foreach (var reference in network.ReferenceOf.Where(bus => bus >= 0))
        {
            angles[reference] = buses[reference].Angle;
        }

        // Each output starts within the system's own size, however wide its limits are.
        var size = network.BaseMva + problem.Demand.Sum(demand => demand.Magnitude);
        var outputs = Array.ConvertAll(problem.Supplies, supply =>
            Math.Clamp(Math.Clamp(supply.Middle, -size, size), supply.Least, supply.Most)
        );
        return new(IdleVoltages(network), angles, outputs, MedianPrice(problem.Supplies, outputs));
    }

    private static double MedianPrice(Supply[] supplies, double[] outputs)
    {
        var prices = supplies
            .Select((supply, i) => Math.Abs(supply.Cost.Derivative.At(outputs[i])))
            .Where(price => price > 0)
            .Order()
            .ToList();

        // Where most output is all but free, the few plants that are not may still set the price.
        return prices.Count == 0 ? 1 : Math.Max(prices[prices.Count / 2], 1e-3 * prices[^1]);
    }

    // A bus that lands outside its limits is pulled back harder, and takes its close neighbours along.
    private static double[] IdleVoltages(PowerNetwork network)
    {
        const int Passes = 6;
        var buses = network.Buses;
        var least = Array.ConvertAll(buses, bus => Math.Min(Math.Max(bus.MinVoltage, 0.5), bus.MaxVoltage));
        var most = Array.ConvertAll(buses, bus => Math.Max(Math.Min(bus.MaxVoltage, 1.5), bus.MinVoltage));
        double[] targets = [.. least.Zip(most, (low, high) => (low + high) / 2)];
        double[] pulls = [.. buses.Select(_ => 1.0)];
        var voltages = new double[buses.Length];
        for (var pass = 0; pass < Passes; pass++)
        {
            var logarithms = Smooth(
                network,
                branch => Math.Log(branch.Tap),
                target: bus => Math.Log(targets[bus]),
                pull: bus => pulls[bus]
            );
            for (var bus = 0; bus < buses.Length; bus++)
            {
                var margin = 0.05 * (most[bus] - least[bus]);
                var free = Math.Exp(logarithms[bus]);
                voltages[bus] = Math.Max(least[bus] + margin, Math.Min(free, most[bus] - margin));
                if (voltages[bus] != free)
                {
                    targets[bus] = Math.Max(least[bus] + (2 * margin), Math.Min(free, most[bus] - (2 * margin)));
                    pulls[bus] *= 30;
                }
            }
        }

        return voltages;
    }

    /// <summary>Minimises Σ |y| · (u_from − u_to − offset)² + Σ pull · (u − target)².</summary>
    private static double[] Smooth(
        PowerNetwork network,
        Func<Branch, double> offset,
        Func<int, double> target,
        Func<int, double> pull
    )
    {
        var pattern = network.Pattern;
        var matrix = new SparseLu<Scalar, double>(pattern);
        var values = new double[network.Buses.Length];
        for (var bus = 0; bus < values.Length; bus++)
        {
            matrix.Values[pattern.Slot(bus, bus)].Value = pull(bus);
            values[bus] = pull(bus) * target(bus);
        }

        foreach (var branch in network.Branches.Where(network.IsLive))
        {
            var weight = 1 / double.Hypot(branch.Resistance, branch.Reactance);
            matrix.Values[pattern.Slot(branch.From, branch.From)].Value += weight;
            matrix.Values[pattern.Slot(branch.To, branch.To)].Value += weight;
            matrix.Values[pattern.Slot(branch.From, branch.To)].Value -= weight;
            matrix.Values[pattern.Slot(branch.To, branch.From)].Value -= weight;
            values[branch.From] += weight * offset(branch);
            values[branch.To] -= weight * offset(branch);
        }

        if (!matrix.TryFactorise(out _))
        {
            return [.. Enumerable.Range(0, values.Length).Select(target)];
        }

        matrix.Solve(values);
        return values;
    }
}
