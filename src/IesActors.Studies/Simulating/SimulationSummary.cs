using IesActors.Model.Assets.ExternalModels;
using IesActors.Model.Assets.Loads;
using IesActors.Model.Stepping;
using IesActors.Studies.Economics;

namespace IesActors.Studies.Simulating;

internal static class SimulationSummary
{
    private const string ChargedForStores =
        "annual_system_profit and the appraisal are charged for that; total_cost and annual_profit are not.";

    private static readonly string[] GroupFigures =
    [
        "generated_mwh",
        "curtailed_mwh",
        "starts",
        "start_cost",
        "no_load_cost",
        "running_cost",
    ];

    public static Summary Of(
        Case system,
        int steps,
        Figure[][] actorFigures,
        RunTotals totals,
        (string Store, double Gain)[] storeGains
    )
    {
        var summary = Summary.Of("simulate", system.Name);
        var hours = system.StepHours;
        var total = totals.Sum;
        summary.Warnings.AddRange(system.Warnings);
        summary["steps"] = steps;
        summary["hours"] = steps * hours;
        var figures = ByParticipant(system, actorFigures);
        var details = DetailsOf(system, figures, storeGains);
        var books = BooksOf(system, system.Assets.SelectMany(asset => figures[asset]), totals);
        books.StoreGain = storeGains.Sum(store => store.Gain);
        books.Report(summary, new Capital(system, details), steps * hours, system.IsScheduled);

        summary["power.losses_mwh"] = total.Losses * hours;
        summary["power.shunt_mwh"] = total.Shunts * hours;
        summary["power.unserved_mwh"] = total.Unserved * hours;
        AddShares(summary, system, figures);
        summary["power.shortage_hours"] = totals.StepsShortOfPower * hours;
        summary["power.dumped_mwh"] = total.Dumped * hours;
        if (system.Gas.Nodes.Count > 0)
        {
            summary["gas.shortage_m3"] = total.GasShortage * hours;
            summary["gas.shortage_hours"] = totals.StepsShortOfGas * hours;
            summary["gas.balancing_m3"] = total.GasBalancing * hours;
            summary["gas.compressor_fuel_m3"] = total.Fuel * hours;
            summary["gas.vented_m3"] = total.Vented * hours;
        }

        foreach (var (path, value) in details.Numbers)
        {
            summary[path] = value;
        }

        CarbonReport.Add(system, summary, books.Emitted, steps);
        // Under a policy, the plan answers for what the stores give.
        if (system.PolicyFile is null)
        {
            WarnOfDrainedStores(summary, books, storeGains);
            summary.Warnings.AddRange(system.IsScheduled ? Planning.PlanReport.OpenEnds(system) : []);
        }

        Warn(system, summary, totals.StepsShortOfPower, totals.StepsShortOfGas);
        return summary;
    }

    /// <summary>The assets' accounts, and what the networks have cost.</summary>
    public static Books BooksOf(Case system, IEnumerable<Figure> figures, RunTotals totals)
    {
        var hours = system.StepHours;
        var total = totals.Sum;
        var books = new Books();
        foreach (var figure in figures)
        {
            books.Post(figure.Account, figure.Value);
        }

        books.Post(Account.PowerShortage, total.PowerShortageCost * hours);
        books.Post(Account.Fuel, total.LinkCost * hours);
        books.Post(Account.GasShortage, total.GasShortageCost * hours);
        books.Post(Account.ReserveShortfall, total.ReserveShortfallCost * hours);
        books.Post(Account.CarrierShortage, total.CarrierShortageCost * hours);
        books.Post(Account.CarrierOperation, total.VentCost * hours);
        return books;
    }

    // The renewable share is the part of the load served that other plants and imports did not give.
    private static void AddShares(Summary summary, Case system, Dictionary<Participant, Figure[]> figures)
    {
        double Sum(IEnumerable<Asset> assets, params string[] keys) =>
            assets
                .SelectMany(asset => figures[asset])
                .Where(figure => keys.Contains(figure.Key))
                .Sum(figure => figure.Value);

        var demand = Sum(system.Assets.Where(asset => asset.AtBus is not null), "demand_mwh");
        var others = Sum(system.Assets.Where(asset => !asset.IsRenewable), "generated_mwh", "imported_mwh");
        summary["power.unserved_share"] = summary["power.unserved_mwh"] / demand;
        summary["power.renewable_share"] = system.HasRenewableShare
            ? 1 - (others / (demand - summary["power.unserved_mwh"]))
            : double.NaN;
    }

    private static Summary DetailsOf(
        Case system,
        Dictionary<Participant, Figure[]> figures,
        (string Store, double Gain)[] storeGains
    )
    {
        var details = new Summary();
        foreach (var participant in system.Participants)
        {
            var parent = participant is Asset ? "assets" : "nodes";
            foreach (var figure in figures[participant])
            {
                details[$"{parent}.{participant.Name}.{figure.Key}"] = figure.Value;
            }
        }

        foreach (var group in system.Assets.Where(asset => asset.Group is not null).GroupBy(asset => asset.Group))
        {
            var added = group.SelectMany(asset => figures[asset]).Where(figure => GroupFigures.Contains(figure.Key));
            foreach (
                var (key, sum) in added.AggregateBy(figure => figure.Key, 0.0, (sum, figure) => sum + figure.Value)
            )
            {
                details[$"groups.{group.Key}.{key}"] = sum;
            }
        }

        foreach (var (store, gain) in storeGains)
        {
            details[$"assets.{store}.store_gain"] = gain;
        }

        return details;
    }

    /// <summary>Whether a warning is about the yearly figures alone.</summary>
    public static bool IsOfYearlyFigures(string warning) =>
        warning.EndsWith(ChargedForStores, StringComparison.Ordinal);

    private static void WarnOfDrainedStores(Summary summary, Books books, (string Store, double Gain)[] storeGains)
    {
        if (-books.StoreGain > 0.01 * books.Turnover + StepBalance.Negligible)
        {
            var drained = Listing.Few(storeGains.Where(store => store.Gain < 0).Select(store => store.Store));
            summary.Warnings.Add(
                $"{drained}: the run lives on what was stored before it, worth {-books.StoreGain:N0}. "
                    + ChargedForStores
            );
        }
    }

    // An asset with several actors, as a fleet has trucks, reports their sums.
    private static Dictionary<Participant, Figure[]> ByParticipant(Case system, Figure[][] actorFigures)
    {
        var figures = new Dictionary<Participant, Figure[]>();
        var slot = 0;
        foreach (var participant in system.Participants)
        {
            var own =
                participant.ActorCount > 0
                    ? actorFigures[slot..(slot + participant.ActorCount)]
                    : new ActorGroup(system, [new(participant, 0, 0, 0)]).Report();
            slot += participant.ActorCount;
            figures[participant] = own.Aggregate(
                (sum, next) => [.. sum.Zip(next, (a, b) => a with { Value = a.Value + b.Value })]
            );
        }

        return figures;
    }

    private static void Warn(Case system, Summary summary, int stepsShortOfPower, int stepsShortOfGas)
    {
        if (stepsShortOfPower > 0)
        {
            var buses = system
                .Assets.OfType<Load>()
                .Where(load => summary[$"assets.{load.Name}.unserved_mwh"] > 0)
                .Select(load => load.Bus)
                .Distinct()
                .ToList();
            var place = buses.Count > 0 ? $", at bus {Listing.Few(buses)}" : "";
            summary.Warnings.Add(
                $"{summary["power.unserved_mwh"]:G6} MWh are unserved in {stepsShortOfPower} step(s){place}."
            );
        }

        foreach (var model in system.Assets.OfType<ModelAsset>())
        {
            var power = summary[$"assets.{model.Name}.denied_power_mwh"];
            var gas = summary[$"assets.{model.Name}.denied_gas_m3"];
            if (power + gas > StepBalance.Negligible)
            {
                summary.Warnings.Add(
                    $"{model.Name} could not exchange {power:G4} MWh and {gas:G4} m3 that its offers counted on. Its results hold only if its model allows for that."
                );
            }
        }

        if (summary["power.dumped_mwh"] > StepBalance.Negligible)
        {
            summary.Warnings.Add(
                $"{summary["power.dumped_mwh"]:G6} MWh of output that must run found no use. Lower a 'min_output' or a set point, or allow exports."
            );
        }

        if (stepsShortOfGas > 0)
        {
            var nodes = system
                .Gas.Nodes.Select(node => node.Name)
                .Where(node => summary[$"nodes.{node}.shortage_m3"] > 0);
            summary.Warnings.Add(
                $"{summary["gas.shortage_m3"]:G6} m3 of gas are undeliverable in {stepsShortOfGas} step(s), at node {Listing.Few(nodes)}."
            );
        }

        if (summary.Numbers.GetValueOrDefault("gas.vented_m3") > 0)
        {
            summary.Warnings.Add(
                $"{summary["gas.vented_m3"]:G6} m3 of gas were unloaded where nothing could take them. Add demand or storage there."
            );
        }

        var unheld = system
            .Gas.Network.Links.Where(link => link.Law is not null)
            .Select(link => system.Gas.Nodes[link.From].Name)
            .Where(node => double.IsNaN(summary[$"nodes.{node}.max_pressure_bar"]))
            .Distinct()
            .ToList();
        if (unheld.Count > 0)
        {
            summary.Warnings.Add(
                $"No held pressure reaches node {Listing.Few(unheld)}, so pressures there are unknown and unchecked. Give one node a 'pressure'."
            );
        }
    }
}
