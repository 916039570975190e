using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching;

/// <summary>The prices of a scheduled step, and what its limits and stores are worth: where they stand in the tables, and their values.</summary>
internal static class PriceTables
{
    /// <summary>Adds their columns to the networks' tables, and the tables of stores and reserves, in the order in which they are written.</summary>
    public static void AddTo(List<FrameTable> tables, Case system, ref int offset)
    {
        (string Table, string[] Columns)[] added =
        [
            ("buses", ["price_per_mwh"]),
            ("branches", ["value_per_mwh", .. system.Dispatch.IsSecure ? OutageLedger.Columns : []]),
            ("links", ["value_per_mwh"]),
            ("nodes", ["price_per_m3", "value_per_bar_h"]),
            ("pipes", ["value_per_m3"]),
            ("compressors", ["value_per_m3"]),
            ("regulators", ["value_per_m3"]),
            ("valves", ["value_per_m3"]),
        ];
        foreach (var (file, columns) in added)
        {
            if (tables.FindIndex(table => table.File == file) is >= 0 and var index)
            {
                tables[index] = tables[index].Append(columns, ref offset);
            }
        }

        tables.Add(
            FrameTable.Packed(
                "store_values",
                ["asset", "unit"],
                ["value_per_unit"],
                system.Stores.Select(store => new[] { store.Name, store.Good.Unit }),
                ref offset
            )
        );
        ReserveLedger.AddTables(tables, system, ref offset);
    }

    public static void Write(StepModel step, WindowSolver solved, OutageLedger? outages, Span<double> frame)
    {
        var system = step.Window.Case;
        var at = 0;
        for (var bus = 0; bus < step.BusDemand.Length; bus++)
        {
            frame[at++] = solved.Duals[step.Bus(bus).Row] / step.Hours;
        }

        for (var branch = 0; branch < system.Power.Capacity.Length; branch++)
        {
            var ofRow = step.Lines.Ac?.LimitRow(branch) is { } row ? Math.Abs(solved.Duals[row]) : 0;
            frame[at++] =
                (step.Lines.Ac is null ? solved.LimitValue(step.Lines.DcLineColumn(branch)) : ofRow) / step.Hours;
            if (outages is not null)
            {
                var worst = step.Lines.Outages!.WorstColumn(branch);
                outages.Write(branch, step.First, worst < 0 ? 0 : solved.LimitValue(worst) / step.Hours, frame[at..]);
                at += OutageLedger.Columns.Length;
            }
        }

        for (var link = 0; link < system.Power.Settings.Links.Count; link++)
        {
            frame[at++] = solved.LimitValue(step.Lines.LinkColumn(link)) / step.Hours;
        }

        for (var node = 0; node < system.Gas.Nodes.Count; node++)
        {
            // dπ = 2·p·dp
            var squared = step.Pipes.SquaredColumn(node);
            frame[at++] = solved.Duals[step.Node(node).Row] / step.Hours;
            frame[at++] =
                squared < 0 ? 0 : solved.LimitValue(squared) * 2 * Math.Sqrt(solved.Values[squared]) / step.Hours;
        }

        for (var link = 0; link < system.Gas.Links.Length; link++)
        {
            frame[at++] = solved.LimitValue(step.Pipes.FlowColumn(link)) / step.Hours;
        }

        foreach (var store in system.Stores)
        {
            frame[at++] = step.Window.Stores.GetValueOrDefault(store.Name)?.Value(step.Index, solved.Duals)
                ?? double.NaN;
        }

        ReserveLedger.Write(step, solved, frame[at..]);
    }
}
