using IesActors.Model.Assets.GasLoads;
using IesActors.Model.Assets.Loads;

namespace IesActors.Studies.Planning;

/// <summary>Explains an infeasible plan by the least energy with which its balances would have to be broken.</summary>
internal static class Diagnosis
{
    private const int MostShown = 5;

    /// <summary>Null if the plan is feasible. With <paramref name="exact"/>, pipes keep to their segments.</summary>
    public static NoSolutionException? Explain(WholeHorizon whole, bool exact, CancellationToken cancel)
    {
        var program = exact ? whole.Program.WithBinaries() : whole.Program.Copy();
        foreach (ref var column in program.Columns)
        {
            column.Cost = 0;
        }

        // A bus or node is blamed before a store, and a store before a pipe. A store is blamed as late as possible, where it runs short.
        double Weight(int stage, SoftRow soft) =>
            soft.Energy
            * (
                soft.Kind switch
                {
                    SoftKind.Bus or SoftKind.Node or SoftKind.Place => 1,
                    SoftKind.Store => 20 - ((double)stage / whole.Stages.Length),
                    _ => 100,
                }
            );
        var softened = whole
            .SoftRows.Select(entry =>
                (
                    entry.Stage,
                    entry.Soft,
                    Column: CostedProgram.Soften(
                        program,
                        entry.Soft.Row,
                        Weight(entry.Stage, entry.Soft),
                        entry.Soft.Unit
                    )
                )
            )
            .ToList();
        using var solver = new Solver(program);
        solver.Set("mip_rel_gap", "0.5");
        solver.Solve(cancel: cancel);
        cancel.ThrowIfCancellationRequested();
        var faults = softened
            .Select(entry =>
                (entry.Stage, entry.Soft, Amount: solver.Values[entry.Column] - solver.Values[entry.Column + 1])
            )
            .Where(fault => Math.Abs(fault.Amount) > 1e-7 * fault.Soft.Unit)
            .ToList();
        var lines = faults
            .DistinctBy(fault => (fault.Soft.Kind, fault.Soft.Name))
            .Take(MostShown)
            .Select(fault => Describe(whole.Case, fault.Stage, fault.Soft, fault.Amount));
        return faults.Count == 0 && double.IsFinite(solver.Objective)
            ? null
            : new NoSolutionException(
                string.Join(
                    '\n',
                    lines.Prepend($"The plan is infeasible{(faults.Count > 1 ? $" in {faults.Count} places" : "")}.")
                )
            );
    }

    public static NoSolutionException Unbounded() =>
        new(
            "The plan's cost has no lower limit. Give limits to grids, supplies and stores that can buy and sell at a profit."
        );

    private static string Describe(Case system, int stage, SoftRow soft, double amount)
    {
        var when = $"In stage {stage + 1}{(soft.Period < 0 ? "" : $", block {soft.Period + 1}")}";
        var size = $"{Math.Abs(amount):G6}";
        string At(Func<Asset, bool> concerned) =>
            system
                .Assets.Where(asset =>
                    (soft.Kind == SoftKind.Bus ? asset.AtBus : asset.AtNode) == soft.Name && concerned(asset)
                )
                .Select(asset => asset.Name)
                .ToList()
                is [_, ..] names
                ? $" ({Listing.Few(names)})"
                : "";
        var forced = system
            .Assets.Where(asset => asset.Has(soft.Kind == SoftKind.Bus ? "min_output" : "min_rate"))
            .Select(asset => asset.Name)
            .ToList();
        var advice = forced.Count > 0 ? $" of {Listing.Few(forced)}" : "";
        return (soft.Kind, amount > 0) switch
        {
            (SoftKind.Store, _) when soft.Name == CarbonSettings.Budget =>
                $"{when}, the emissions pass carbon.cap by {size} t. Raise it, or price shortage with power.shortage_cost.",
            (SoftKind.Store, var lacks) =>
                $"{when}, {system.Asset(soft.Name).Type} {soft.Name} {(lacks ? "lacks" : "cannot get rid of")} {size} {system.Store(soft.Name).Good.Unit} to keep within its limits"
                    + (
                        lacks && stage == system.Plan.Stages - 1
                            ? " and reach its final level. Lower that, or let it fill faster."
                            : ". Widen them, or let it fill and empty faster."
                    ),
            (SoftKind.Place, _) => $"{when}, {system.Place(soft.Name).Imbalance(amount)}",
            (SoftKind.Bus, true) =>
                $"{when}, bus {soft.Name}{At(asset => asset is Load)} lacks {size} MW. Add supply or line capacity, or price shortage with power.shortage_cost.",
            (SoftKind.Bus, false) =>
                $"{when}, bus {soft.Name} has {size} MW that nothing can take. Lower the 'min_output'{advice}, or add line capacity.",
            (SoftKind.Node, true) =>
                $"{when}, node {soft.Name}{At(asset => asset is GasLoad || asset.Has("min_output"))} lacks {size} m3/h. Add supply or pipe capacity, or price shortage with gas.shortage_cost.",
            (SoftKind.Node, false) =>
                $"{when}, node {soft.Name} has {size} m3/h that nothing can take. Lower the 'min_rate'{advice}, or add pipe capacity.",
            _ =>
                $"{when}, {soft.Kind.ToString().ToLowerInvariant()} {soft.Name} misses its pressures by {size} bar². Widen the pressure limits at its ends.",
        };
    }
}
