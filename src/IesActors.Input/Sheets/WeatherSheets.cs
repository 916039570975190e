using System.Globalization;

namespace IesActors.Input.Sheets;

/// <summary>Weather formats whose standard fixes what their files leave unsaid: the zone, the end that stamps mark, marks of missing values, or the header.</summary>
internal static class WeatherSheets
{
    // The fields of an EnergyPlus weather file, each with the value from which on it is missing. The minute and the flags get no name.
    private static readonly (string Name, double Missing)[] EpwFields =
    [
        .. new[] { "Year", "Month", "Day", "Hour", "", "" }.Select(name => (name, double.NaN)),
        ("Dry bulb [°C]", 99.9),
        ("Dew point [°C]", 99.9),
        ("Humidity [%]", 999),
        ("Pressure [Pa]", 999_999),
        ("Extraterrestrial horizontal [Wh/m2]", 9999),
        ("Extraterrestrial normal [Wh/m2]", 9999),
        ("Infrared [Wh/m2]", 9999),
        ("GHI [Wh/m2]", 9999),
        ("DNI [Wh/m2]", 9999),
        ("DHI [Wh/m2]", 9999),
        ("Global illuminance", 999_900),
        ("Direct illuminance", 999_900),
        ("Diffuse illuminance", 999_900),
        ("Zenith luminance", 9999),
        ("Wind direction [deg]", 999),
        ("Wind speed [m/s]", 999),
        ("Sky cover", 99),
        ("Opaque sky cover", 99),
    ];

    public static Sheet Recognise(Sheet text) =>
        text.Rows switch
        {
            [{ Cells: ["LOCATION", ..] } site, _, _, _, _, _, _, { Cells: ["DATA PERIODS", ..] }, ..] => Epw(
                text,
                site
            ),
            [var site, { Cells: ["Date (MM/DD/YYYY)", "Time (HH:MM)", ..] }, ..] => Restated(
                text,
                "TMY3",
                site[3],
                text.Rows.ConvertAll(row =>
                    row with
                    {
                        Cells = Array.ConvertAll(row.Cells, cell => cell is "-9900" or "-9900.0" ? "" : cell),
                    }
                )
            ),
            [{ Cells: ["Source", "Location ID", ..] } names, var site, ..]
                when Array.IndexOf(names.Cells, "Time Zone") is >= 0 and var zone => Restated(
                text,
                "NSRDB",
                site[zone],
                text.Rows
            ),
            _ => text,
        };

    private static Sheet Epw(Sheet text, Row site)
    {
        var periods = text.Rows[7];
        if (periods[2] != "1")
        {
            throw new InputException(
                new Location(text.Name, periods.Line),
                "This EPW file has several records an hour. Export it by the hour."
            );
        }

        var data = text
            .Rows.Skip(8)
            .Select(row => new Row(
                row.Line,
                [.. EpwFields.Select((field, i) => Number(row[i]) >= field.Missing ? "" : row[i])]
            ));

        // PVGIS, which alone writes this comment, names the local zone but leaves its rows in UTC.
        var zone = text.Rows[6][1].StartsWith("Irradiance Time Offset", StringComparison.Ordinal) ? "0" : site[8];
        return Restated(
            text,
            "EPW",
            zone,
            [new Row(periods.Line, [.. EpwFields.Select(field => field.Name)]), .. data]
        );
    }

    private static Sheet Restated(Sheet text, string format, string zone, List<Row> rows) =>
        new(text.Name, $"{format} weather", rows)
        {
            Separator = text.Separator,
            StampsEnd = format is "TMY3" or "EPW",
            StampsAreInstants = format is "NSRDB",
            Zone = Number(zone) is >= -14 and <= 14 and var hours ? TimeSpan.FromMinutes(Math.Round(60 * hours)) : null,
        };

    private static double Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
