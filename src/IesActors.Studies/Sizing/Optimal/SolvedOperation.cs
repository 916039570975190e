using IesActors.Model.Dispatching;
using IesActors.Studies.Economics;

namespace IesActors.Studies.Sizing.Optimal;

/// <summary>What is kept of one scenario's run: its figures, and the levels by which the full simulation steers.</summary>
internal sealed record RunFindings(Summary Figures, StoreCourse Course);

/// <summary>The figures of one scenario's run in the program of an optimal sizing.</summary>
internal sealed class SolvedOperation(Operation operation, double[] values, double[] duals)
{
    private WindowBuilder Window => operation.Window;

    private StoreCourse Course =>
        new(
            Window.Stores.ToDictionary(
                store => store.Key,
                store =>
                    Enumerable
                        .Range(0, Window.StepCount + 1)
                        .Select(step => store.Value.LevelBefore(step, values))
                        .ToArray()
            )
        );

    /// <summary>The case has the sizes that were chosen.</summary>
    public RunFindings Findings(Case built, bool wantsTable)
    {
        var figures = Figures(built);
        if (wantsTable)
        {
            new OperationTable(Window, values, duals).AddTo(figures);
        }

        return new(figures, Course);
    }

    /// <summary>Null unless the case with the chosen sizes as constants allows this very run, at the same cost.</summary>
    public RunFindings? FindingsIfItHoldsIn(Case built, bool wantsTable) =>
        HoldsIn(built) ? Findings(built, wantsTable) : null;

    private bool HoldsIn(Case built)
    {
        var window = new Operation(built, []).Window;
        var program = window.Program;

        // Where the cap does not bind, a block may have thrown an allowance away.
        foreach (var soft in window.Costed.SoftRows.Where(soft => soft.Name == CarbonSettings.Budget))
        {
            program.Rows[soft.Row].Upper = double.PositiveInfinity;
        }

        var own = values.AsSpan(operation.Multiples.Length);
        var cost = Window.Program.CostOf(values);
        return program.Columns.Length == own.Length
            && program.Allows(own)
            && Math.Abs(program.CostOf(own) - cost) <= 1e-9 * Math.Abs(cost);
    }

    private Summary Figures(Case built)
    {
        var summary = new Summary();
        var capital = new Capital(built, summary);
        var cost = Window.Program.CostOf(values);
        summary["total_cost"] = cost;
        summary[Objective.AnnualCost] = (cost * operation.PerYear) + capital.Annuities + capital.Upkeep;
        summary["economics.annual_annuities"] = capital.Annuities;
        summary["economics.annual_upkeep"] = capital.Upkeep;
        summary["economics.capital_cost"] = capital.Price;
        if (built.Sections.Pypsa is { } pypsa)
        {
            summary[PypsaSettings.Figure] = pypsa.Objective(
                cost,
                capital.Annuities + capital.Upkeep,
                1 / operation.PerYear
            );
        }

        foreach (var figure in RunFigure.All)
        {
            var applies = figure.Path.Split('.')[0] switch
            {
                "gas" => built.Gas.Nodes.Count > 0,
                "carbon" => CarbonReport.Applies(built),
                _ => figure.Path != RunFigure.RenewableShare || built.HasRenewableShare,
            };
            if (applies)
            {
                summary[figure.Path] = figure.ValueIn(Window, values);
            }
        }

        if (CarbonReport.Applies(built))
        {
            var ofCap = Window.Stores.GetValueOrDefault(CarbonSettings.Budget)?.Value(0, duals) ?? 0;
            var ofFloors = CarbonReport.ValueOfFloors(built, quota =>
                Window.Stores[quota].Value(Window.StepCount - 1, duals)
            );
            summary["carbon.price_per_t"] = Window.Periods.Average(step => step[built.Carbon.Price]) + ofCap - ofFloors;
        }

        AddEarnings(summary, built);
        return summary;
    }

    // Each asset sells and buys at the program's prices, which are the duals of the balances that it shares with others.
    private void AddEarnings(Summary summary, Case built)
    {
        var isMarket = Markets();
        foreach (var (index, asset) in built.Assets.Index())
        {
            var sales = 0.0;
            var costs = 0.0;
            var hasVariables = false;
            foreach (var terms in Window.Periods.Select(step => step.Assets[index]))
            {
                for (var column = terms.Columns.Start.Value; column < terms.Columns.End.Value; column++)
                {
                    var own = Window.Program.Columns[column].Cost * values[column];
                    costs += Math.Max(0, own);
                    sales += Math.Max(0, -own);
                    hasVariables = true;
                }

                foreach (var entry in Window.Program.Entries[terms.Entries])
                {
                    var paid = isMarket[entry.Row] ? duals[entry.Row] * entry.Value * values[entry.Column] : 0;
                    sales += Math.Max(0, paid);
                    costs += Math.Max(0, -paid);
                }
            }

            if (hasVariables || asset.Investment.Count > 0)
            {
                var capital = new Capital(built, [asset], summary);
                var fixedCost = capital.Annuities + capital.Upkeep;
                summary[$"assets.{asset.Name}.annual_revenue"] = sales * operation.PerYear;
                summary[$"assets.{asset.Name}.annual_running_cost"] = costs * operation.PerYear;
                summary[$"assets.{asset.Name}.annual_fixed_cost"] = fixedCost;
                summary[$"assets.{asset.Name}.annual_rent"] = ((sales - costs) * operation.PerYear) - fixedCost;
            }
        }
    }

    private bool[] Markets()
    {
        var isMarket = new bool[duals.Length];
        foreach (var soft in Window.Costed.SoftRows)
        {
            isMarket[soft.Row] = soft.Kind is not (SoftKind.Store or SoftKind.Asset or SoftKind.Limit);
        }

        foreach (var step in Window.Periods)
        {
            foreach (var row in step.EmissionBalance is { } emissions ? step.HubRows.Append(emissions) : step.HubRows)
            {
                isMarket[row] = true;
            }
        }

        return isMarket;
    }
}
