using IesActors.Input.Binding;
using IesActors.Model.Assets;
using IesActors.Studies.Carriers;
using IesActors.Studies.Economics;

namespace IesActors.Studies.Planning;

internal static class PlanReport
{
    public static PlanResult Of(
        WholeHorizon whole,
        PlanState state,
        PlanOptions options,
        StopReason reason,
        DdpBounds? ddp
    )
    {
        var system = whole.Case;
        var plan = state.Plan!;
        var summary = Summary.Of("plan", system.Name);
        summary.Texts["method"] = KeyInfo.SnakeCase(options.Method.ToString());
        summary.Texts["stopped"] = KeyInfo.SnakeCase(reason.ToString());
        summary["total_cost"] = state.Upper;
        summary["lower_bound"] = Math.Min(state.Lower, state.Upper);
        summary["gap"] = state.Gap;
        summary["iterations"] = state.Iterations;
        if (ddp is var (lower, upper))
        {
            summary["ddp.lower_bound"] = lower;
            summary["ddp.upper_bound"] = upper;
        }

        AddCostsAndShortages(summary, whole, plan);
        var tables = new PlanTables(
            FrameSet.Of([
                .. whole
                    .Stages.Zip(plan, (stage, solution) =>
                        stage.Readings.SkipLast(1).Select(readings => (readings, solution))
                    )
                    .SelectMany(blocks => blocks),
            ]),
            FrameSet.Of([.. whole.Stages.Zip(plan, (stage, solution) => (stage.Readings[^1], solution))]),
            state.History
        );
        var trajectory = Trajectory.Of(
            system,
            Trajectory.StoresOf(whole.Stages[0]),
            [
                .. whole.Stages.Zip(plan, (stage, solution) =>
                    Trajectory.FiguresOf(system, stage, stage.Program, solution)
                ),
            ]
        );
        var result = new PlanResult(summary, tables, plan, new(Policy.CurrentFormat, trajectory, [], []));
        summary.Tables.Add(ChartList.Of(system));
        AddTotals(system, result);
        Warn(system, result, state, reason);
        PlannedPlaces.Report(system, result);
        return result;
    }

    public static void AddCostsAndShortages(Summary summary, WholeHorizon whole, StageSolution[] plan)
    {
        var totals = whole
            .Stages.Zip(plan, (stage, solution) =>
                StageFigures.Totals(whole.Case, stage, stage.Program, solution.Values)
            )
            .ToList();
        foreach (var (i, key) in StageFigures.Keys.Index())
        {
            summary[key] = totals.Sum(stage => stage[i]);
        }

        Books.ReportPlan(whole.Case, summary);
        AddCarbon(summary, whole, plan);
    }

    private static void AddCarbon(Summary summary, WholeHorizon whole, StageSolution[] plan)
    {
        var system = whole.Case;
        if (!CarbonReport.Applies(system))
        {
            return;
        }

        var emitted = 0.0;
        foreach (var (stage, solution) in whole.Stages.Zip(plan))
        {
            foreach (var (block, hours) in stage.Periods.Zip(system.Plan.Blocks))
            {
                var (first, count) = block.Columns.GetOffsetAndLength(int.MaxValue);
                emitted +=
                    hours
                    * Enumerable
                        .Range(first, count)
                        .Where(column => stage.CostKinds[column] == CostKind.Carbon)
                        .Sum(column => solution.Values[column]);
            }
        }

        CarbonReport.Add(system, summary, emitted, system.Horizon.Periods);
        double ValueOf(string store, Index stage) =>
            plan[stage].Duals[whole.Stages[stage].SoftRows.Find(soft => soft.Name == store).Row];

        if (CarbonReport.Applies(system))
        {
            var ofCap = system.Carbon.Cap is null ? 0 : ValueOf(CarbonSettings.Budget, 0);
            summary["carbon.price_per_t"] += ofCap - CarbonReport.ValueOfFloors(system, quota => ValueOf(quota, ^1));
        }
    }

    public static string[] OpenEnds(Case system) =>
        system
            .Assets.Where(asset =>
                asset is IVolumeLimits { FinalVolume: null, Cyclic: false } store
                && store.InitialVolume > store.MinVolume.Min
            )
            .Select(asset => asset.Name)
            .ToList()
            is [_, ..] unbound
            ?
            [
                $"{Listing.Few(unbound)}: without a 'final_volume', the {(system.IsStepped ? "dispatch" : "plan")} is free to drain the store by its end.",
            ]
            : [];

    // Rates become amounts over the horizon: MW to MWh, and m³/h to m³.
    private static void AddTotals(Case system, PlanResult result)
    {
        foreach (
            var (_, name, column, values) in result
                .Tables.ByBlock.Columns()
                .Where(column => column.Table.Labels[0] == "asset" && !column.Values.All(double.IsNaN))
        )
        {
            if (
                column switch
                {
                    [.., '_', 'm', 'w'] => column + "h",
                    [.. var stem, '_', 'h'] => stem,
                    _ => null,
                } is
                { } amount
            )
            {
                result.Summary[$"assets.{name}.{amount}"] = values
                    .Select((value, period) => value * system.Horizon.Hours(period))
                    .Sum();
            }
        }
    }

    private static void Warn(Case system, PlanResult result, PlanState state, StopReason reason)
    {
        var summary = result.Summary;
        var warnings = summary.Warnings;
        warnings.AddRange(system.Warnings);
        if (reason != StopReason.Gap)
        {
            var advice =
                reason == StopReason.NoProgress && state.Gap > 1e-5
                    ? " A longer search may narrow it: give --gap and --time-limit."
                    : "";
            warnings.Add(
                $"The run stopped ({summary.Texts["stopped"]}) with a proven gap of {100 * state.Gap:G3} %, above the {100 * state.TargetGap:G3} % asked for.{advice}"
            );
        }

        if (!state.PricesSettled)
        {
            warnings.Add(
                "Prices and marginal values come from single stages, and some may be wrong. Let the run finish to settle them."
            );
        }

        var columns = result.Tables.ByBlock.Columns().ToList();
        foreach (
            var (table, carrier, total) in new[]
            {
                ("buses", "MWh of load at bus", "power.unserved_mwh"),
                ("nodes", "m3 of gas at node", "gas.shortage_m3"),
            }
        )
        {
            var places = columns
                .Where(column =>
                    column.Table.File == table
                    && column.Column.StartsWith("shortage", StringComparison.Ordinal)
                    && column.Values.Max() > 1e-6
                )
                .ToList();
            warnings.AddRange(
                places.Count > 0
                    ?
                    [
                        $"The plan leaves {summary[total]:G6} {carrier} {Listing.Few(places.Select(place => place.Name))} unserved.",
                    ]
                    : []
            );
        }

        warnings.AddRange(OpenEnds(system));
        var wasteful = columns
            .Where(column => column.Table.File == "battery")
            .GroupBy(column => column.Name)
            .Where(battery =>
                battery.First().Values.Zip(battery.Last().Values, Math.Min).Max() > 1e-6 * system.PlanScales.Power
            )
            .Select(battery => battery.Key)
            .ToList();
        warnings.AddRange(
            wasteful.Count > 0
                ?
                [
                    $"{Listing.Few(wasteful)}: charges and discharges within one block, which pays only where energy is worth nothing or less.",
                ]
                : []
        );
    }
}
