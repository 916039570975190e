using IesActors.Model.Stepping;

namespace IesActors.Studies.Economics;

/// <summary>A run's money, scaled to a year (truck paper, Eqs. 9–18).</summary>
internal static class AnnualEconomics
{
    public const double HoursPerYear = 8760;

    public static void Report(
        Case system,
        Dictionary<Participant, Figure[]> figures,
        double hours,
        double shortageCost,
        Summary summary
    )
    {
        double Yearly(Account account) =>
            system
                .Assets.SelectMany(asset => figures[asset])
                .Where(figure => figure.Account == account)
                .Sum(figure => figure.Value)
            * HoursPerYear
            / hours;
        var items = system
            .Assets.SelectMany(asset =>
                asset.Investment.Select(item =>
                    (
                        Item: item,
                        Price: item.Price(asset, key => Array.Find(figures[asset], figure => figure.Key == key).Value)
                    )
                )
            )
            .ToList();
        var (annuities, upkeep) = (
            items.Sum(entry => entry.Price * entry.Item.AnnuityFactor),
            items.Sum(entry => entry.Price * entry.Item.Upkeep)
        );
        var profit =
            Yearly(Account.GasRevenue) - Yearly(Account.Trips) - Yearly(Account.ElectricityBought) - annuities - upkeep;

        summary["economics.annual_profit"] = profit;
        summary["economics.annual_gas_revenue"] = Yearly(Account.GasRevenue);
        summary["economics.annual_trip_cost"] = Yearly(Account.Trips);
        summary["economics.annual_electricity_cost"] = Yearly(Account.ElectricityBought);
        summary["economics.annual_annuities"] = annuities;
        summary["economics.annual_upkeep"] = upkeep;
        summary["economics.annual_export_revenue"] = Yearly(Account.ElectricitySold);
        summary["economics.annual_fuel_cost"] = Yearly(Account.Fuel);
        summary["economics.annual_shortage_cost"] = shortageCost * HoursPerYear / hours;
        summary["economics.annual_system_profit"] =
            profit + Yearly(Account.ElectricitySold) - Yearly(Account.Fuel) - summary["economics.annual_shortage_cost"];
    }
}
