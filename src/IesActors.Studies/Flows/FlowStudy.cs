using IesActors.Model.Grids;
using IesActors.Networks.Power;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Flows;

/// <summary>One power or gas flow.</summary>
internal static class FlowStudy
{
    public static Summary Run(MatpowerCase file, bool dc, bool reactiveLimits, RunFolder folder)
    {
        var network = new PowerNetwork(file.BaseMva, file.Buses, file.Branches);
        var injection = file.Injections();
        PowerFlow flow = dc
            ? new DcPowerFlow(network)
            : new AcPowerFlow(network, reactiveLimits ? ReactiveLimits.RegulatorsAndReference : ReactiveLimits.Ignored);
        flow.Solve(injection);

        var (width, capacity) = (0, Array.ConvertAll(file.Ratings, rating => new Series(rating)));
        var tables = new PowerTables(network, [.. Enumerable.Range(1, network.Branches.Length)], ref width);
        var (frame, violations) = (new double[width], new Violations());
        tables.Fill(frame, flow, injection, capacity, 0);
        violations.Watch(0, flow, capacity);
        Write(folder, tables.Tables, frame, violations.Take(all: true));

        var summary = Summary.Of("flow", Path.GetFileNameWithoutExtension(file.File));
        var dark = Enumerable
            .Range(0, injection.Length)
            .Where(i => network.Buses[i].Role == BusRole.Dead && file.Demand[i].Real > 0)
            .ToList();
        (summary["losses_mw"], summary["iterations"], summary["unserved_mw"]) = (
            flow.BranchLosses(),
            flow.Iterations,
            dark.Sum(i => file.Demand[i].Real)
        );
        summary["shunt_mw"] = flow.ShuntDraw();
        summary.Warnings.AddRange(file.Warnings);
        if (dark.Count > 0)
        {
            summary.Warnings.Add(
                $"{summary["unserved_mw"]:G6} MW are unserved: no generator reaches bus {Listing.Few(dark.Select(i => network.Buses[i].Name))}."
            );
        }

        summary.Warnings.AddRange(OverloadedReferences(file, flow));
        violations.Report(summary);
        return summary;
    }

    private static IEnumerable<string> OverloadedReferences(MatpowerCase file, PowerFlow flow)
    {
        foreach (var generators in file.Generators.GroupBy(generator => generator.Bus))
        {
            var balancing = flow.Balancing[generators.Key].Real;
            var output = generators.Sum(generator => generator.Output.Real) + balancing;
            var least = generators.Sum(generator => generator.MinOutput);
            var most = generators.Sum(generator => generator.MaxOutput);
            if (Math.Abs(balancing) > 1e-4 && (output < least - 1e-4 || output > most + 1e-4))
            {
                yield return $"To balance its island, bus {file.Buses[generators.Key].Name} gives {output:G6} MW. Its generators range from {least:G6} to {most:G6} MW.";
            }
        }
    }

    /// <summary>The first step of a case, with its assets' rules applied.</summary>
    public static async Task<Summary> Run(Case system, RunFolder folder)
    {
        using var simulation = new Simulation(system, new PackedActors(system));
        var chunk = await simulation.Advance(maxSteps: 1);
        Write(
            folder,
            simulation.Layout.Tables,
            chunk.Frames,
            [.. chunk.Violations, .. simulation.Finished ? [] : simulation.Violations.Take(all: true)]
        );

        var (totals, summary) = (await simulation.Summarise(), Summary.Of("flow", system.Name));
        summary["losses_mw"] = simulation.Settled.PowerFlow.BranchLosses();
        summary["iterations"] = simulation.Settled.Iterations;
        summary["unserved_mw"] = totals["power.unserved_mwh"] / system.StepHours;
        summary["gas_shortage_m3_h"] = totals.Numbers.GetValueOrDefault("gas.shortage_m3") / system.StepHours;
        foreach (
            var (path, count) in totals.Numbers.Where(entry =>
                entry.Key.StartsWith("violations.", StringComparison.Ordinal)
            )
        )
        {
            summary[path] = count;
        }

        summary.Warnings.AddRange(totals.Warnings);
        return summary;
    }

    private static void Write(
        RunFolder folder,
        IEnumerable<FrameTable> tables,
        double[] frame,
        List<Violation> violations
    )
    {
        using var writer = new FrameWriter(folder, tables, []);
        writer.Write([], frame);
        using var table = Violations.OpenTable(folder, timed: false);
        Violations.Write(table, violations, time: null);
    }
}
