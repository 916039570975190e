using IesActors.Model.Assets.Batteries;
using IesActors.Model.Assets.GasPlants;
using IesActors.Model.Assets.GasSupplies;
using IesActors.Model.Assets.GridConnections;
using IesActors.Model.Assets.ThermalPlants;
using IesActors.Model.Carriers;

namespace IesActors.Studies.Sizing;

/// <summary>
/// The figure that ranks designs. One that leaves out a cost of the case would take that for free, so its whole form ranks instead.
/// </summary>
internal sealed record Objective(string Named, string Path)
{
    public const string PaperProfit = "economics.annual_profit";
    public const string AnnualCost = "economics.annual_cost";
    public const string SystemProfit = "economics.annual_system_profit";

    public static Objective Of(SizeSettings settings, Case system)
    {
        var named = settings.Objective;
        var isStatistic = named.StartsWith("statistics.", StringComparison.Ordinal) && named.Count(c => c == '.') > 1;
        var figure = isStatistic ? named["statistics.".Length..named.LastIndexOf('.')] : named;
        var whole = figure switch
        {
            _ when settings.AsNamed => figure,
            PaperProfit
                when !system.IsStepped
                    || PaysForFuelOrShortage(system)
                    || system.Stores.Any(store => store.Initial > store.Min.Min) => SystemProfit,
            "total_cost"
                when system.Assets.Concat<IInvestment>(system.Links).Any(owner => owner.Investment.Count > 0) =>
                AnnualCost,
            _ => figure,
        };
        return new(named, whole == figure ? named : named.Replace(figure, whole, StringComparison.Ordinal));
    }

    /// <summary>Says what the named figure leaves out, if anything.</summary>
    public string? Warning(Summary best)
    {
        if (Named != Path)
        {
            var omitted = Named.Contains(PaperProfit, StringComparison.Ordinal)
                ? "fuel, shortages, exports and the stores' levels"
                : "the investments";
            return $"{Named} leaves out {omitted}, so the designs are ranked by {Path}. To rank by the former, give 'size.as_named: true'.";
        }

        if (
            Named.Contains(PaperProfit, StringComparison.Ordinal)
            && Math.Abs(best[SystemProfit] - best[PaperProfit]) > 0.01 * Math.Abs(best[PaperProfit]) + 1e-6
        )
        {
            return $"{PaperProfit} leaves out exports, fuel, shortages and the stores' levels. With them this design makes {best[SystemProfit]:N0} a year, "
                + $"and another may make more: maximize {SystemProfit} to find it.";
        }

        var fades = best.Numbers.Keys.Any(key => key.EndsWith(".service_life_years", StringComparison.Ordinal));
        return fades && !Path.Split('.').Any(Economics.Appraisal.Gives)
            ? $"{Path} takes batteries as new. Maximize economics.npv to rank the designs with their fade."
            : null;
    }

    public static bool PaysForFuelOrShortage(Case system) =>
        system.Assets.Any(asset =>
            asset
                is ThermalPlant
                    or GasPlant
                    or CarrierAsset
                    or GasSupply { Cost.Max: > 0 }
                    or Battery { CycleCost.Max: > 0 }
        )
        || (
            system.Power.Settings.ShortageCost is not null
            && !system.Assets.Any(asset => asset is GridConnection { MaxImport.Min: double.PositiveInfinity })
        );
}
