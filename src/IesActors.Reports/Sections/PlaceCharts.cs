using IesActors.Model.Carriers;

namespace IesActors.Reports.Sections;

/// <summary>The balance of each place, and the prices there.</summary>
internal static class PlaceCharts
{
    private const int MostPlaces = 8;

    public static IEnumerable<Chart> Of(RunFiles files)
    {
        var places = new Periods(files, PlaceReading.Table, PlaceReading.Columns);
        if (places.Names.Count == 0)
        {
            return [];
        }

        return
        [
            .. Flows(files, places.Names).SelectMany(place => Balance(places, place.Key, place.Value)),
            .. places.Chart("Prices at places", ChartKind.Line, "$/MWh", places.Each("price_per_mwh")),
            .. places.Chart("Price of hydrogen", ChartKind.Line, "$/kg", places.Each("price_per_kg")),
        ];
    }

    // For the first places: each asset's flow, period by period, and then what was vented.
    private static OrderedDictionary<string, OrderedDictionary<string, List<double>>> Flows(
        RunFiles files,
        List<string> places
    )
    {
        var flows = new OrderedDictionary<string, OrderedDictionary<string, List<double>>>();
        void Add(string place, string name, double flow)
        {
            if (flows.TryGetValue(place, out var ofPlace))
            {
                ofPlace.TryAdd(name, []);
                ofPlace[name].Add(flow);
            }
        }

        foreach (var place in places.Take(MostPlaces))
        {
            flows[place] = [];
        }

        files.Scan(Port.Table, row =>
        {
            if (row.Text("kind") is "place")
            {
                Add(row.Text("at"), row.Text("asset"), row.Number("flow_mw"));
            }
        });

        // A plan draws each demand in full, so its shortage stands on the other side.
        var isPlan = files.Summary.Texts["study"] == "plan";
        files.Scan(PlaceReading.Table, row =>
        {
            var place = row.Text("place");
            Add(place, "(vented)", -row.Number("vented_mw"));
            Add(place, "(unserved)", isPlan ? row.Number("shortage_mw") : 0);
        });
        return flows;
    }

    private static IEnumerable<Chart> Balance(
        Periods places,
        string place,
        OrderedDictionary<string, List<double>> flows
    ) =>
        places.Chart(
            $"Balance of {place}",
            ChartKind.Stack,
            "MW",
            [
                .. flows
                    .Where(flow =>
                        flow.Value.Count == places.X.Count && flow.Value.Exists(value => Math.Abs(value) > 1e-7)
                    )
                    .SelectMany(flow => AssetCharts.BySign(new(flow.Key, [.. flow.Value]))),
            ]
        );
}
