using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Time;

/// <summary>Columns in which each row states its own zone or length.</summary>
internal static class RowStatements
{
    public static bool IsSuchColumn(string name) => IsOfZones(name) || IsOfLengths(name);

    /// <summary>The zone of a column that names a place, as in "Europe/Berlin".</summary>
    public static StatedZone? Place(Table table, Row first) =>
        Array.FindIndex(table.Header, IsOfZones) is >= 0 and var column && first[column].Contains('/')
            ? StatedZone.Starting(first[column])
            : null;

    /// <summary>Gives stamps the offsets of a column such as "Time Zone", with EST and EDT.</summary>
    public static void AddOffsets(Table table, List<Row> rows, RowTime[] times)
    {
        var column = Array.FindIndex(table.Header, IsOfZones);
        for (var i = 0; column >= 0 && i < times.Length; i++)
        {
            // Numbered intervals count from midnight, whose offset may be another.
            if (
                times[i] is { Period: null, Start.Offset: null } time
                && Stamp.ParseOffset(rows[i][column], allowNames: true) is { } offset
            )
            {
                times[i] = time with
                {
                    Start = time.Start with { Offset = offset },
                    End = time.End is { } end ? end with { Offset = end.Offset ?? offset } : null,
                };
            }
        }
    }

    /// <summary>Gives stamps that start their rows an end, by a column such as "ResolutionCode", with PT60M and PT15M.</summary>
    public static void AddEnds(Table table, List<Row> rows, RowTime[] times)
    {
        var column = Array.FindIndex(table.Header, IsOfLengths);
        for (var i = 0; column >= 0 && i < times.Length; i++)
        {
            if (times[i] is { IsStamp: true } time && Preamble.ParseInterval(rows[i][column]) is { } length)
            {
                times[i] = time with { End = time.Start with { Time = time.Start.Time + length } };
            }
        }
    }

    private static bool IsOfZones(string name) =>
        name is ['t' or 'T', ..] && ColumnName.Plain(name) is "TIMEZONE" or "TZ" or "TZCD";

    private static bool IsOfLengths(string name) =>
        name.StartsWith("resolution", StringComparison.OrdinalIgnoreCase)
        && ColumnName.Plain(name) is "RESOLUTION" or "RESOLUTIONCODE";
}
