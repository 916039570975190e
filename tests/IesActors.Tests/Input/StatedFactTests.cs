using static IesActors.Tests.Support.SeriesOf;

namespace IesActors.Tests.Input;

/// <summary>What a file says about itself holds, unless the case says otherwise. All files are synthetic.</summary>
public class StatedFactTests
{
    private const string Entry = "file: s.csv, column: v, unit: MW";

    // Each file has the hours of a day in June as its values. The run asks for 12:00 UTC, at an offset that no file has.
    [Theory]
    [InlineData("", "HourUTC", 12)]
    [InlineData("", "Time (GMT+1)", 13)]
    [InlineData("", "Time (UTC-03:00)", 9)]
    [InlineData("", "MTU (CET/CEST)", 14)]
    [InlineData("", "Delivery Start (CET)", 14)]
    [InlineData("", "Time (GMT/BST)", 13)]
    [InlineData("", "datetime_beginning_ept", 8)]
    [InlineData("", "TimeMST", 5)]
    [InlineData("", "Time (Europe/Helsinki)", 15)]
    [InlineData("", "Timestamp (Pacific Time)", 5)]
    [InlineData("", "latest", 18)]
    [InlineData("latitude,utc_offset_seconds,timezone|10,0,GMT||", "time", 12)]
    [InlineData("latitude,utc_offset_seconds,timezone|10,3600,Europe/Berlin||", "time", 13)]
    [InlineData("Dates: 06/01/2025 through 06/01/2025 in UTC|", "time", 12)]
    [InlineData("# Time zone: Europe/Berlin|", "time", 14)]
    [InlineData("Time Zone,-7|", "time", 5)]
    [InlineData("All times are Eastern Standard Time (EST)|", "time", 7)]
    [InlineData("# Units: time in UTC, local_time in Europe/Berlin|", "time", 12)]
    [InlineData("# Units: time in UTC, local_time in Europe/Berlin|", "local_time", 14)]
    [InlineData("Export time: 2025-06-02 10:00 UTC|", "time", 18)]
    public void ObeysTheZone(string preamble, string name, int hour)
    {
        var csv =
            $"{preamble}{name},v|" + string.Join('|', Enumerable.Range(0, 24).Select(h => $"2025-06-01 {h:00}:00,{h}"));
        Near.Equal([hour], Read($"{Entry}, time: {name}", 1, csv, "2025-06-01T18:00+06:00"));
        Near.Equal([11], Read($"{Entry}, time: {name}, zone: -01:00", 1, csv, "2025-06-01T18:00+06:00"));
    }

    [Theory]
    [InlineData("d,MST,v|2025-12-31,17:00,1|2025-12-31,18:00,2", "[d, MST]")]
    [InlineData("t,Time Zone,v|2025-12-31 20:00,EDT,1|2025-12-31 20:00,EST,2", "t")]
    [InlineData("t,timezone,v|2026-01-01 01:00,Europe/Paris,1|2026-01-01 02:00,Europe/Paris,2", "t")]
    [InlineData("Hour Ending,v|2026-01-01 01:00,1|2026-01-01 02:00,2", "Hour Ending")]
    [InlineData("Stamps mark the end of the interval|t,v|2026-01-01 01:00,1|2026-01-01 02:00,2", "t")]
    [InlineData("Report for the period ending 31 January|t,v|2026-01-01 00:00,1|2026-01-01 01:00,2", "t")]
    [InlineData(
        "0,Nowhere,NA,0,40,-70,10|Date (MM/DD/YYYY),Time (HH:MM),v|01/01/2026,01:00,1|01/01/2026,02:00,2",
        "[Date, Time]"
    )]
    [InlineData("Interval: 60 min|t,v|2026-01-01 00:00,1|2026-01-01 00:30,|2026-01-01 01:00,2|2026-01-01 01:30,", "t")]
    [InlineData(
        "t,ResolutionCode,v|2026-01-01 00:00,PT60M,1|2026-01-01 01:00,PT30M,1|2026-01-01 01:30,PT15M,3|2026-01-01 01:45,PT15M,3",
        "t"
    )]
    public void PlacesItsRowsAsItSays(string csv, string time) =>
        Near.Equal([1, 2], Read($"{Entry}, time: {time}", 2, csv));

    [Theory]
    [InlineData("Value for missing data: -999", "-999")]
    [InlineData("The value for missing source data that cannot be computed: -999 ", "-999.00")]
    [InlineData("# NoData = -9999.0", "-9999")]
    [InlineData("Missing value,99.9", "99.9")]
    public void ObeysItsMarkOfMissingValues(string line, string mark)
    {
        var csv = $"{line}|t,v|2026-01-01 00:00,1|2026-01-01 01:00,{mark}|2026-01-01 02:00,3";
        Near.Equal([1, 2, 3], new Inspected(csv).Values);
        Assert.Contains("has no value", Assert.Throws<InputException>(() => Read($"{Entry}, time: t", 3, csv)).Message);
    }

    [Fact]
    public void ACountOfMissingValuesIsNoMark() =>
        Near.Equal(
            [0, 12],
            Read(
                $"{Entry}, time: t",
                2,
                "Missing values: 0|Missing rows: 12|t,v|2026-01-01 00:00,0|2026-01-01 01:00,12"
            )
        );

    [Theory]
    [InlineData("t,v|2026-01-01 00:00,20|2026-01-01 01:00,9999", "time: t", "missing: [9999]", "missing: []")]
    [InlineData("t,v [kW]|2026-01-01 00:00,1|2026-01-01 01:00,2", "time: t", "in kW", "scale: 1")]
    [InlineData("t,v|,kW|2026-01-01 00:00,1|2026-01-01 01:00,2", "time: t", "in kW", "scale: 1")]
    [InlineData("t (EST),v|2025-12-31 19:00,1|2025-12-31 20:00,2", "time: t", "America/New_York", "zone: -05:00")]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 24:00,2", "time: t", "24:00", "stamp: start")]
    public void WarnsUntilTheCaseSettlesADoubt(string csv, string keys, string warning, string remedy)
    {
        IReadOnlyList<string> Warnings(string more) =>
            Cases
                .Source(
                    Cases.Yaml(2, $"l: {{type: load, bus: b, demand: {{{Entry}, {keys}, {more}}}}}"),
                    Cases.File("s.csv", csv.Replace('|', '\n'))
                )
                .Load(Study.Simulate)
                .Warnings;
        Assert.Contains(warning, Assert.Single(Warnings("")));
        Assert.Empty(Warnings(remedy));
    }
}
