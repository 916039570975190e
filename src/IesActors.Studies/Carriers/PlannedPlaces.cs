using IesActors.Model.Assets.Stores;
using IesActors.Model.Carriers;
using IesActors.Studies.Planning;

namespace IesActors.Studies.Carriers;

/// <summary>The figures and warnings of a plan's places, from its tables.</summary>
internal static class PlannedPlaces
{
    public static void Report(Case system, PlanResult result)
    {
        var columns = result
            .Tables.ByBlock.Columns()
            .Where(column => column.Table.File is PlaceReading.Table or "store")
            .ToDictionary(column => (column.Table.File, column.Name, column.Column), column => column.Values);
        var totals = new PlaceTotals(system);
        foreach (var (i, place) in system.Places.Index())
        {
            for (var period = 0; period < system.Horizon.Periods; period++)
            {
                double Value(string column) => columns[(PlaceReading.Table, place.Name, column)][period];

                var reading = new PlaceReading(
                    Value("demand_mw"),
                    Value("shortage_mw"),
                    Value("vented_mw"),
                    Value("price_per_mwh")
                );
                totals.Add(i, reading, system.Horizon.Hours(period));
            }
        }

        totals.Report(result.Summary);
        bool Wastes(Store store) =>
            columns[(store.Table, store.Name, "charge_mw")]
                .Zip(columns[(store.Table, store.Name, "discharge_mw")], Math.Min)
                .Max()
            > 1e-6 * system.PlanScales.Power;

        if (system.Assets.OfType<Store>().Where(Wastes).ToList() is [_, ..] wasteful)
        {
            result.Summary.Warnings.Add(
                $"{Listing.Few(wasteful.Select(store => store.Name))}: charges and discharges within one block, which costs nothing there or gets rid of a surplus. Only the difference is of use."
            );
        }
    }
}
