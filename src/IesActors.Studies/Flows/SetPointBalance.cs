using IesActors.Model.Grids;
using IesActors.Networks.Power;

namespace IesActors.Studies.Flows;

/// <summary>Judges a MATPOWER file's set points. In a file made for the optimal flow, they are often no dispatch at all.</summary>
internal static class SetPointBalance
{
    // In MW.
    private const double Rounding = 1e-4;

    // As shares of the demand. Losses explain a surplus, but no deficit.
    private const double MostSurplus = 0.05;
    private const double MostDeficit = 0.01;

    /// <summary>Adds what the set points have to do with a flow that failed.</summary>
    public static NoSolutionException Explain(NoSolutionException failure, MatpowerCase file, double loadScale)
    {
        var islandOf = PowerNetwork.FindIslands(file.Buses.Length, file.Branches, out var islands);
        var demand = new double[islands];
        foreach (var (bus, island) in islandOf.Index())
        {
            demand[island] += loadScale * file.Demand[bus].Real;
        }

        var worst = file
            .Generators.GroupBy(generator => islandOf[generator.Bus])
            .Select(island => new
            {
                Reference = island.FirstOrDefault(generator => file.Buses[generator.Bus].Role == BusRole.Reference),
                Output = loadScale * island.Sum(generator => generator.Output.Real),
                Demand = demand[island.Key],
            })
            .Where(island => island.Reference is not null)
            .Where(island =>
                island.Output > (1 + MostSurplus) * island.Demand || island.Output < (1 - MostDeficit) * island.Demand
            )
            .MaxBy(island => Math.Abs(island.Output - island.Demand));
        var advice = file.Costs is null
            ? "Correct Pg in mpc.gen."
            : "Use --optimal, which chooses the generators' outputs and voltages.";
        if (worst is not null)
        {
            return new(
                $"{failure.Message}\nThe set points of {Path.GetFileName(file.File)} do not balance: the generators give {worst.Output:G6} MW for a demand of {worst.Demand:G6} MW, "
                    + $"which leaves {Math.Abs(worst.Output - worst.Demand):G6} MW to the reference bus {file.Buses[worst.Reference!.Bus].Name} alone. {advice}"
            );
        }

        return file.Costs is null
            ? failure
            : new($"{failure.Message}\nThe generators' set points may not suit the network. {advice}");
    }

    /// <summary>A warning for each reference bus that balances its island only by passing its generators' limits.</summary>
    public static IEnumerable<string> OverloadedReferences(MatpowerCase file, PowerFlow flow)
    {
        foreach (var generators in file.Generators.GroupBy(generator => generator.Bus))
        {
            var balancing = flow.Balancing[generators.Key].Real;
            var output = generators.Sum(generator => generator.Output.Real) + balancing;
            var least = generators.Sum(generator => generator.MinOutput);
            var most = generators.Sum(generator => generator.MaxOutput);
            if (Math.Abs(balancing) > Rounding && (output < least - Rounding || output > most + Rounding))
            {
                yield return $"To balance its island, bus {file.Buses[generators.Key].Name} gives {output:G6} MW. Its generators range from {least:G6} to {most:G6} MW."
                    + (file.Costs is null ? "" : " --optimal keeps them in range.");
            }
        }
    }
}
