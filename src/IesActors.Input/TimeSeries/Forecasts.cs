using IesActors.Input.Documents;

namespace IesActors.Input.TimeSeries;

/// <summary>The forecasts that series name.</summary>
internal static class Forecasts
{
    private const string Key = "forecast";

    public static bool AreIn(Node node) =>
        node switch
        {
            MapNode map => (map[Key] is not null && (map["values"] ?? map["file"]) is not null)
                || map.Entries.Any(entry => AreIn(entry.Value)),
            ListNode list => list.Items.Any(AreIn),
            _ => false,
        };

    /// <summary>The keys of a series' forecast, with those of the series that it does not replace. Null if there is none.</summary>
    public static MapNode? Of(MapNode series)
    {
        if (series[Key] is not { } forecast)
        {
            return null;
        }

        var own = forecast as MapNode ?? new MapNode(forecast.Where, []).With("column", forecast);
        if (own[Key] is not null)
        {
            throw new FormatException("A forecast cannot have a forecast of its own. Remove it.");
        }

        var changesKind =
            (own["values"] is not null && series["values"] is null)
            || (own["file"] is not null && series["file"] is null);
        var inherited = series.Entries.Where(entry =>
            entry.Key != Key && own[entry.Key] is null && (!changesKind || entry.Key is "unit" or "scale")
        );
        return new MapNode(own.Where, [.. own.Entries, .. inherited]);
    }
}
