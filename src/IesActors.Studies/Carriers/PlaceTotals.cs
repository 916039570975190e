using IesActors.Model.Carriers;
using IesActors.Studies.Simulating;

namespace IesActors.Studies.Carriers;

/// <summary>Adds up what each place asked for, lacked and vented, over the steps of a simulation or the blocks of a plan.</summary>
internal sealed class PlaceTotals(Case system)
{
    private readonly PlaceReading[] _sums = new PlaceReading[system.Places.Count];
    private readonly double[] _hours = new double[system.Places.Count];

    public void Add(int place, PlaceReading reading, double hours)
    {
        var sum = _sums[place];
        _hours[place] += hours;
        _sums[place] = new(
            sum.Demand + (reading.Demand * hours),
            sum.Shortage + (reading.Shortage * hours),
            sum.Vented + (reading.Vented * hours),
            sum.Price + (reading.Price * hours)
        );
    }

    public void Report(Summary summary)
    {
        foreach (var (i, place) in system.Places.Index())
        {
            var unit = place.Unit;
            var sum = _sums[i];
            foreach (
                var (stem, energy) in new[]
                {
                    ("demand", sum.Demand),
                    ("unserved", sum.Shortage),
                    ("vented", sum.Vented),
                }
            )
            {
                Array.ForEach(unit.Figures(stem, energy), figure =>
                    summary[$"{place.Path}.{figure.Key}"] = figure.Value
                );
            }

            summary[$"{place.Path}.mean_price_per_mwh"] = sum.Price / _hours[i];
            if (unit.IsHydrogen)
            {
                summary[$"{place.Path}.mean_price_per_kg"] = sum.Price / _hours[i] * unit.Energy;
            }

            if (sum.Shortage > StepBalance.Negligible)
            {
                summary.Warnings.Add(
                    $"{sum.Shortage / unit.Energy:G6} {unit.Good.Unit} of {place.Carrier} are unserved at place {place.Name}."
                );
            }
        }
    }
}
