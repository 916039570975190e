using System.Numerics;

namespace IesActors.Studies.Flows;

/// <summary>Writes the tables of a single flow.</summary>
internal static class FlowTables
{
    public static void Write(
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

    public static void WriteGenerators(RunFolder folder, IEnumerable<GeneratorRow> generators)
    {
        using var table = folder.Table("generators.csv", ["index", "generator", "bus", "p_mw", "q_mvar", "cost_per_h"]);
        foreach (var row in generators)
        {
            table.Add([$"{row.Index}", row.Name, row.Bus], [row.Power.Real, row.Power.Imaginary, row.Cost]);
        }
    }

    /// <summary>Adds what an optimal flow costs, and the range of its buses' prices.</summary>
    public static void Report(Summary summary, double costPerHour, IEnumerable<double> prices)
    {
        var known = prices.Where(double.IsFinite).ToList();
        summary["cost_per_h"] = costPerHour;
        if (known.Count > 0)
        {
            summary["min_price_per_mwh"] = known.Min();
            summary["max_price_per_mwh"] = known.Max();
        }
    }
}

/// <summary>The index counts from 1.</summary>
internal sealed record GeneratorRow(int Index, string Name, string Bus, Complex Power, double Cost);
