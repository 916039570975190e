using IesActors.Input.Binding;
using IesActors.Model.Stepping;

namespace IesActors.Studies.Economics;

/// <summary>The money of a run, in which every cost and sale stands once. Its costs are of a plan's kinds, and those that a plan relaxes.</summary>
internal sealed class Books
{
    public const double HoursPerYear = 8760;

    private readonly double[] _amounts = new double[Enum.GetValues<Account>().Length];

    /// <summary>What the stores gained in worth from the start of the run to its end. It is no payment.</summary>
    public double StoreGain { get; set; }

    public double TotalCost =>
        Enum.GetValues<CostKind>().Sum(CostOf) + Of(Account.Starts) + Of(Account.ReserveShortfall);

    /// <summary>All money that changed hands, whichever way.</summary>
    public double Turnover =>
        Enum.GetValues<Account>().Except([Account.None, Account.Emissions]).Sum(account => Math.Abs(Of(account)));

    /// <summary>Tonnes of CO2.</summary>
    public double Emitted => Of(Account.Emissions);

    public static string KeyOf(CostKind kind) => $"costs.{KeyInfo.SnakeCase($"{kind}")}";

    /// <summary>What a year of the run earns before investments, with the stores' gain.</summary>
    public static double OperatingResult(Summary run) =>
        run["economics.annual_system_profit"] + run["economics.annual_annuities"] + run["economics.annual_upkeep"];

    /// <summary>Adds the yearly figures of a plan. A discounted cost becomes the level yearly one of the same present value.</summary>
    public static void ReportPlan(Case system, Summary summary)
    {
        var hours = system.Plan.Horizon.StageHours;
        var discountedHours = Enumerable
            .Range(0, system.Plan.Stages)
            .Sum(stage => hours * StageBuilder.DiscountOf(system.Plan.DiscountRate, stage * hours));
        var capital = new Capital(system, summary);
        var cost = (summary["total_cost"] * HoursPerYear / discountedHours) + capital.Annuities + capital.Upkeep;
        summary["economics.annual_annuities"] = capital.Annuities;
        summary["economics.annual_upkeep"] = capital.Upkeep;
        summary["economics.annual_cost"] = cost;
        summary["economics.annual_system_profit"] = -cost;
    }

    public void Post(Account account, double amount) => _amounts[(int)account] += amount;

    /// <summary>Adds the run's costs, and a year's worth of them (truck paper, Eqs. 9–18). Rules know no final levels, so their yearly cost counts the stores' gain.</summary>
    public void Report(Summary summary, Capital capital, double hours, bool isScheduled)
    {
        double Yearly(double amount) => amount * HoursPerYear / hours;

        var gasRevenue = Yearly(Of(Account.GasRevenue));
        var trips = Yearly(Of(Account.Trips));
        var electricity = Yearly(Of(Account.ElectricityBought));
        var cost = Yearly(TotalCost) + capital.Annuities + capital.Upkeep;
        summary["economics.annual_profit"] = gasRevenue - trips - electricity - capital.Annuities - capital.Upkeep;
        summary["economics.annual_gas_revenue"] = gasRevenue;
        summary["economics.annual_trip_cost"] = trips;
        summary["economics.annual_electricity_cost"] = electricity;
        summary["economics.annual_annuities"] = capital.Annuities;
        summary["economics.annual_upkeep"] = capital.Upkeep;
        summary["economics.annual_export_revenue"] = Yearly(Of(Account.ElectricitySold) + Of(Account.CarrierRevenue));
        summary["economics.annual_fuel_cost"] = Yearly(
            Of(Account.Fuel) + Of(Account.GasSupply) + Of(Account.Starts) + Of(Account.CarrierOperation)
        );
        summary["economics.annual_shortage_cost"] = Yearly(
            Of(Account.PowerShortage)
                + Of(Account.GasShortage)
                + Of(Account.ReserveShortfall)
                + Of(Account.CarrierShortage)
        );
        summary["economics.annual_system_profit"] = Yearly(StoreGain) - cost;
        summary["economics.annual_store_gain"] = Yearly(StoreGain);
        summary["economics.annual_cost"] = isScheduled ? cost : cost - Yearly(StoreGain);
        summary["total_cost"] = TotalCost;
        foreach (var kind in Enum.GetValues<CostKind>())
        {
            summary[KeyOf(kind)] = CostOf(kind);
        }

        if (isScheduled)
        {
            summary["costs.starts"] = Of(Account.Starts);
            summary["costs.reserve_shortfall"] = Of(Account.ReserveShortfall);
        }
    }

    private double Of(Account account) => _amounts[(int)account];

    private double CostOf(CostKind kind) =>
        kind switch
        {
            CostKind.PowerOperation => Of(Account.Fuel) + Of(Account.ElectricityBought) - Of(Account.ElectricitySold),
            CostKind.PowerShortage => Of(Account.PowerShortage),
            CostKind.GasSupply => Of(Account.GasSupply) + Of(Account.Trips),
            CostKind.GasShortage => Of(Account.GasShortage),
            CostKind.GasSales => -Of(Account.GasRevenue),
            CostKind.Carbon => Of(Account.Carbon),
            CostKind.CarrierOperation => Of(Account.CarrierOperation),
            CostKind.CarrierShortage => Of(Account.CarrierShortage),
            CostKind.CarrierSales => -Of(Account.CarrierRevenue),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
}
