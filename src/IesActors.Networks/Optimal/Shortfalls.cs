using System.Numerics;
using IesActors.Networks.Power;

namespace IesActors.Networks.Optimal;

/// <summary>Says where an optimal flow's limits cannot be kept.</summary>
internal static class Shortfalls
{
    private const int MostNamed = 3;

    /// <summary>Holds each island's demand against its generators, which needs no search.</summary>
    public static void RequireCapacity(FlowProblem problem)
    {
        var network = problem.Network;
        var buses = Enumerable.Range(0, network.Buses.Length).ToLookup(bus => network.IslandOf[bus]);
        var supplies = problem
            .Supplies.Where(supply => supply.Direction.Real > 0)
            .ToLookup(supply => network.IslandOf[supply.Bus]);

        // Negative losses could make up for the lack.
        var hasGains =
            network.Buses.Any(bus => bus.Shunt.Real < 0)
            || (!problem.IsDc && network.Branches.Any(branch => branch.Resistance < 0));
        foreach (var (island, reference) in network.ReferenceOf.Index().Where(entry => entry.Item >= 0))
        {
            var demand = buses[island].Sum(bus => problem.Demand[bus].Real);
            var capacity = supplies[island].Sum(supply => supply.Most);
            if (!hasGains && demand > capacity + (1e-9 * (1 + Math.Abs(demand))))
            {
                var where = buses.Count > 1 ? $" in the island of bus {network.Buses[reference].Name}" : "";
                throw new NoSolutionException(
                    $"No flow keeps the limits: the demand{where} is {demand:G6} MW, and the generators in service can give {capacity:G6} MW. Add generation or lower the demand."
                );
            }
        }
    }

    /// <summary>From the state that needs the least relief: power that a bus is given from nowhere, in MVA.</summary>
    public static NoSolutionException Explain(FlowProblem problem, FlowOptimum nearest, Complex[] relief, double noise)
    {
        var network = problem.Network;
        string? Amount(string verb, string unit, Func<Complex, double> part)
        {
            var places = Enumerable
                .Range(0, relief.Length)
                .Where(bus => part(relief[bus]) > noise / 2)
                .OrderByDescending(bus => part(relief[bus]))
                .ToList();
            var total = places.Sum(bus => part(relief[bus]));
            return places.Count == 0
                ? null
                : $"{verb} {total:G4} {unit} at bus {Few(places.Select(bus => network.Buses[bus].Name))}";
        }

        string?[] amounts =
        [
            Amount("lacks", "MW", power => power.Real),
            Amount("has a surplus of", "MW", power => -power.Real),
            Amount("lacks", "Mvar", power => power.Imaginary),
            Amount("has a surplus of", "Mvar", power => -power.Imaginary),
        ];

        // The search is local, so with the AC equations it proves nothing.
        var verdict = problem.IsDc ? "No flow keeps the limits." : "No flow was found that keeps the limits.";
        var binding = string.Join("; ", Binding(problem, nearest));
        return new NoSolutionException(
            $"{verdict} The nearest {string.Join(", and ", amounts.OfType<string>())}. "
                + (binding.Length == 0 ? "" : $"The limits that bind are on {binding}. ")
                + "Check the demand there, and the limits of the generators and branches that serve it."
        );
    }

    private static IEnumerable<string> Binding(FlowProblem problem, FlowOptimum state)
    {
        const double Touching = 1e-7;
        var network = problem.Network;
        bool IsAt(double value, double least, double most) => Math.Min(value - least, most - value) < Touching;
        var branches = network.Branches.Index().Where(branch => network.IsLive(branch.Item)).ToList();
        var rated = branches
            .Where(branch => state.RatingValues[branch.Index] > 1e-4)
            .OrderByDescending(branch => state.RatingValues[branch.Index])
            .Select(branch => branch.Item.Name);
        var angled = branches
            .Where(branch =>
                IsAt(
                    state.Angle[branch.Item.From] - state.Angle[branch.Item.To],
                    problem.Limits[branch.Index].LeastAngle,
                    problem.Limits[branch.Index].MostAngle
                )
            )
            .Select(branch => branch.Item.Name);
        var held = network
            .Buses.Where(
                (bus, i) =>
                    !problem.IsDc && bus.Role != BusRole.Dead && IsAt(state.Voltage[i], bus.MinVoltage, bus.MaxVoltage)
            )
            .Select(bus => bus.Name);
        (string What, string Names)[] kinds =
        [
            ("the flow of branch", Few(rated)),
            ("the angle across branch", Few(angled)),
            ("the voltage of bus", Few(held)),
        ];
        return kinds.Where(kind => kind.Names.Length > 0).Select(kind => $"{kind.What} {kind.Names}");
    }

    private static string Few(IEnumerable<string> names)
    {
        var all = names.ToList();
        var rest = all.Count > MostNamed ? $" and {all.Count - MostNamed} more" : "";
        return string.Join(", ", all.Take(MostNamed)) + rest;
    }
}
