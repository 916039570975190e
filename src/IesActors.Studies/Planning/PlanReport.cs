using IesActors.Input.Binding;
using IesActors.Model.Assets;

namespace IesActors.Studies.Planning;

internal static class PlanReport
{
    public static PlanResult Of(WholeHorizon whole, PlanState state, PlanOptions options, StopReason reason, (double Lower, double Upper)? ddp)
    {
        var (system, plan) = (whole.Case, state.Plan!);
        var summary = Summary.Of("plan", system.Name);
        (summary.Texts["method"], summary.Texts["stopped"]) = (KeyInfo.SnakeCase(options.Method.ToString()), KeyInfo.SnakeCase(reason.ToString()));
        (summary["total_cost"], summary["lower_bound"]) = (state.Upper, Math.Min(state.Lower, state.Upper));
        (summary["gap"], summary["iterations"]) = (state.Gap, state.Iterations);
        if (ddp is var (lower, upper))
        {
            (summary["ddp.lower_bound"], summary["ddp.upper_bound"]) = (lower, upper);
        }

        AddCosts(summary, whole, plan);
        var result = new PlanResult(summary, new(
            FrameSet.Of([.. whole.Stages.Zip(plan, (stage, solution) => stage.Readings.SkipLast(1).Select(readings => (readings, solution))).SelectMany(blocks => blocks)]),
            FrameSet.Of([.. whole.Stages.Zip(plan, (stage, solution) => (stage.Readings[^1], solution))]),
            state.History));
        AddTotals(system, result);
        Warn(system, result, state, reason);
        return result;
    }

    public static void AddCosts(Summary summary, WholeHorizon whole, StageSolution[] plan)
    {
        var costs = new double[Enum.GetValues<CostKind>().Length];
        foreach (var (stage, solution) in whole.Stages.Zip(plan))
        {
            for (var i = 0; i < solution.Values.Length; i++)
            {
                costs[(int)stage.CostKinds[i]] += stage.Program.Columns[i].Cost * solution.Values[i];
            }
        }

        foreach (var kind in Enum.GetValues<CostKind>())
        {
            summary[$"costs.{KeyInfo.SnakeCase(kind.ToString())}"] = costs[(int)kind];
        }
    }

    // Rates become amounts over the horizon: MW to MWh, and m³/h to m³.
    private static void AddTotals(Case system, PlanResult result)
    {
        var summary = result.Summary;
        summary["power.unserved_mwh"] = summary["gas.shortage_m3"] = 0;
        foreach (var (table, name, column, values) in result.Tables.ByBlock.Columns())
        {
            var path = (table.Labels[0], column) switch
            {
                ("bus", "shortage_mw") => "power.unserved_mwh",
                ("node", "shortage_m3_h") => "gas.shortage_m3",
                ("asset", [.., '_', 'm', 'w']) => $"assets.{name}.{column}h",
                ("asset", [.. var stem, '_', 'h']) => $"assets.{name}.{stem}",
                _ => null,
            };
            if (path is not null)
            {
                summary[path] = summary.Numbers.GetValueOrDefault(path) + values.Select((value, period) => value * system.Horizon.Hours(period)).Sum();
            }
        }
    }

    private static void Warn(Case system, PlanResult result, PlanState state, StopReason reason)
    {
        var (summary, warnings) = (result.Summary, result.Summary.Warnings);
        warnings.AddRange(system.Power.Warnings);
        if (reason != StopReason.Gap)
        {
            var advice = reason == StopReason.NoProgress && state.Gap > 1e-5 ? " A longer search may narrow it: give --gap and --time-limit." : "";
            warnings.Add($"The run stopped ({summary.Texts["stopped"]}) with a proven gap of {100 * state.Gap:G3} %, above the {100 * state.TargetGap:G3} % asked for.{advice}");
        }

        if (!state.PricesSettled)
        {
            warnings.Add("Prices and marginal values come from single stages, and some may be wrong. Let the run finish to settle them.");
        }

        var columns = result.Tables.ByBlock.Columns().ToList();
        foreach (var (table, carrier, total) in new[] { ("buses", "MWh of load at bus", "power.unserved_mwh"), ("nodes", "m3 of gas at node", "gas.shortage_m3") })
        {
            var places = columns.Where(column => column.Table.File == table && column.Column.StartsWith("shortage", StringComparison.Ordinal) && column.Values.Max() > 1e-6).ToList();
            warnings.AddRange(places.Count > 0 ? [$"The plan leaves {summary[total]:G6} {carrier} {Listing.Few(places.Select(place => place.Name))} unserved."] : []);
        }

        var unbound = system.Assets.Where(asset => asset is IVolumeLimits { FinalVolume: null } store && store.InitialVolume > store.MinVolume.Min).Select(asset => asset.Name).ToList();
        warnings.AddRange(unbound.Count > 0 ? [$"{Listing.Few(unbound)}: without a 'final_volume', the plan is free to drain the store by its end."] : []);

        var wasteful = columns.Where(column => column.Table.File == "battery").GroupBy(column => column.Name)
            .Where(battery => battery.First().Values.Zip(battery.Last().Values, Math.Min).Max() > 1e-6 * system.PlanScales.Power).Select(battery => battery.Key).ToList();
        warnings.AddRange(wasteful.Count > 0 ? [$"{Listing.Few(wasteful)}: charges and discharges within one block, which pays only where energy is worth nothing or less."] : []);
    }
}
