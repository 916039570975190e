using System.Globalization;

namespace IesActors.Tests.Input;

/// <summary>Synthetic files in the shapes that operators publish. In each, the values count the intervals from 1000.</summary>
public class OperatorShapeTests
{
    private static readonly DateTime Monday = new(2025, 1, 13, 0, 0, 0, DateTimeKind.Unspecified);

    // {0} is the start of the interval and {1} its end, {2} its number in the day, {3} the hour that it is in, from 1,
    // {4} its number in that hour, and {5} its last minute.
    [Theory]
    [InlineData("Date,Hours", "{0:dd-MM-yyyy},{0:HH} - {1:HH}", 60)]
    [InlineData("Date,Hours", "{0:dd-MM-yyyy},{0:HH}\u00A0-\u00A0{1:HH}", 60)]
    [InlineData("Date,Hr_End", "{0:yyyy-MM-dd},{2:00}", 60)]
    [InlineData("Date,Hour Ending", "{0:yyyy-MM-dd},HE{2:00}", 60)]
    [InlineData("Date,Trading Hour", "{0:yyyy-MM-dd},{2}", 60)]
    [InlineData("Data,Godzina", "{0:yyyyMMdd},{2}", 60)]
    [InlineData("Date,Time", "{0:yyyy-MM-dd},{0:%H}", 60)]
    [InlineData("Date,Time", "{0:yyyy-MM-dd},{0:HHmm}", 30)]
    [InlineData("Date,Hour (local)", "{0:yyyy-MM-dd},{2:00}00", 60)]
    [InlineData("Date,Time", "{0:yyyy-MM-dd},{0:h tt}", 60)]
    [InlineData("Datum,Von,Bis", "{0:dd.MM.yyyy},{0:HH:mm},{1:HH:mm}", 15)]
    [InlineData("受渡日,時刻コード", "{0:yyyy/MM/dd},{2}", 30)]
    [InlineData("Date,SP", "{0:yyyy-MM-dd},{2}", 30)]
    [InlineData("Date,Block", "{0:yyyy-MM-dd},{2}", 15)]
    [InlineData("time,quarter", "{0:yyyy-MM-dd HH}:00,{4}", 15)]
    [InlineData("Date,Hour Ending,Interval", "{0:yyyy-MM-dd},{3:00}:00,{4}", 15)]
    [InlineData("Date,PTU", "{0:yyyy-MM-dd},{2}", 15)]
    [InlineData("Date,Contract", "{0:yyyy-MM-dd},H{3}Q{4}", 15)]
    [InlineData("Year,Month,Day,Tunti", "{0:yyyy,M,d},{2}", 60)]
    [InlineData("DeliveryDate,DeliveryHour,DeliveryInterval", "{0:MM/dd/yyyy},{3},{4}", 15)]
    [InlineData("Date,Hour,Interval", "{0:yyyy-MM-dd},{3},{4}", 5)]
    [InlineData("Date,Hour,Quarter", "{0:yyyy-MM-dd},{0:%H},Q{4}", 15)]
    [InlineData("Date,Hour,Interval", "{0:yyyy-MM-dd},{0:%H},{0:%m}", 15)]
    [InlineData("Data,Ora,Periodo", "{0:yyyyMMdd},{3},{2}", 15)]
    [InlineData("Interval Ending", "{1:yyyy-MM-dd HH:mm}", 30)]
    [InlineData("DATE,START TIME,END TIME", "{0:yyyy-MM-dd},{0:HH:mm},{5:HH:mm}", 15)]
    [InlineData("Period", "{0:yyyy-MM-dd HH:mm} - {5:yyyy-MM-dd HH:mm}:59", 60)]
    [InlineData("publishTime,settlementDate,settlementPeriod", "{1:s}Z,{0:yyyy-MM-dd},{2}", 30)]
    [InlineData("stamp,valid", "{5:s},{0:s}", 60)]
    public void ReadsEveryIntervalOfTwoDays(string header, string format, int minutes)
    {
        var perDay = 1440 / minutes;
        var rows = Enumerable
            .Range(0, 2 * perDay)
            .Select(i =>
            {
                var start = Monday.AddMinutes(i * minutes);
                var end = start.AddMinutes(minutes);
                return string.Format(
                    CultureInfo.InvariantCulture,
                    format,
                    start,
                    end,
                    (i % perDay) + 1,
                    start.Hour + 1,
                    (start.Minute / minutes) + 1,
                    end.AddMinutes(-1)
                );
            })
            .ToList();
        var wide = new Inspected(Counting(header, rows));
        var tall = new Inspected(
            $"{header},Node,v|" + string.Join('|', rows.Select((row, i) => $"{row},7,{1000 + i}|{row},8,5"))
        );
        Assert.All([wide, tall], file =>
        {
            Assert.Equal("2025-01-13T00:00:00+00:00", file.Start);
            Assert.Equal(minutes, file.Step.TotalMinutes);
            Near.Equal(Count(2 * perDay), file.Values);
        });
        Assert.EndsWith("where: {Node: 7}", tall.Entry);
    }

    // {0} is the start of the hour, {1} its end, and {2} its number on the clock, from 1.
    [Theory]
    [InlineData("{0:HH:mm}")]
    [InlineData("{0:HH:mm}-{1:HH:mm}")]
    [InlineData("{2}")]
    public void AGasDayRunsPastMidnight(string format)
    {
        var rows = Enumerable
            .Range(6, 48)
            .Select(hour =>
                $"2025-01-{13 + ((hour - 6) / 24)},"
                + string.Format(
                    CultureInfo.InvariantCulture,
                    format,
                    Monday.AddHours(hour),
                    Monday.AddHours(hour + 1),
                    (hour % 24) + 1
                )
            );
        var file = new Inspected(Counting("Gas Day,Hour", rows));
        Assert.Equal("2025-01-13T06:00:00+00:00", file.Start);
        Near.Equal(Count(48), file.Values);
    }

    [Theory]
    [InlineData("TOA5,site,logger|TIMESTAMP,v,T|TS,MW,degC|,Avg,Avg|2025-01-13 00:00,1,5|2025-01-13 01:00,2,5", "")]
    [InlineData("H,Date,Hour Ending,v|H,Date,HE,Number|D,2025-01-13,01,1|D,2025-01-13,02,2|T,2 lines", "column: v")]
    public void PassesOverFurtherRowsOfWordsBelowTheNames(string csv, string keys)
    {
        var file = new Inspected(csv, keys);
        Assert.Contains("column: v,", file.Entry);
        Near.Equal([1, 2], file.Values);
    }

    [Fact]
    public void TwentyFourBusesAreNoHours()
    {
        var rows = Enumerable.Range(0, 48).Select(i => $"2025-01-{13 + (i / 24)},{(i % 24) + 1},{1000 + i}");
        Near.Equal([1000, 1024], new Inspected($"Date,Bus,v|{string.Join('|', rows)}").Values);
    }

    // On 1 November 2020, New York's clocks went from 02:00 back to 01:00.
    [Theory]
    [InlineData("Date,Hr_End", "2020-11-01,{0:00}", "2020-11-01,02X")]
    [InlineData("Date,Hour", "2020-11-01,{0}", "2020-11-01,2B")]
    [InlineData("OPR_DT,OPR_HR", "2020-11-01,{0}", "2020-11-01,25")]
    [InlineData("HourEnding", "2020-11-01 {0:00}:00", "2020-11-01 02:00 DST")]
    [InlineData("Date (HE)", "2020-11-01 {0:00}", "2020-11-01 02*")]
    [InlineData("Date,HourEnding,DSTFlag", "2020-11-01,{0:00}:00,N", "2020-11-01,02:00,Y")]
    public void ReadsTheMarkedHourOfALongDay(string header, string format, string repeated)
    {
        var rows = Enumerable
            .Range(1, 24)
            .Select(hour => string.Format(CultureInfo.InvariantCulture, format, hour))
            .ToList();
        rows.Insert(2, repeated);
        var file = new Inspected(Counting(header, rows), "zone: America/New_York");
        Assert.Equal("2020-11-01T00:00:00-04:00", file.Start);
        Near.Equal(Count(25), file.Values);
        Assert.Contains("name the file's 'zone'", Inspected.Error(Counting(header, rows)));
    }

    [Theory]
    [InlineData("2020-11-01", "1,2,2,3")]
    [InlineData("2020-03-08", "1,2,4")]
    public void ReadsTheQuartersOfADayOnWhichTheClocksChange(string day, string earlyHours)
    {
        var hours = earlyHours.Split(',').Select(int.Parse).ToList();
        hours.AddRange(Enumerable.Range(hours[^1] + 1, 24 - hours[^1]));
        var rows = hours
            .SelectMany(hour => Enumerable.Range(1, 4).Select(quarter => $"{day},{hour},{quarter}"))
            .ToList();
        Near.Equal(
            Count(rows.Count),
            new Inspected(Counting("Date,Hour,Interval", rows), "zone: America/Chicago").Values
        );
    }

    [Fact]
    public void CountsTheHoursOfAShortDayAsTimePasses()
    {
        var rows = Enumerable.Range(0, 47).Select(i => i < 23 ? $"2025-03-30,{i + 1}" : $"2025-03-31,{i - 22}");
        Near.Equal(Count(47), new Inspected(Counting("Fecha,Hora", rows), "zone: Europe/Madrid").Values);
    }

    [Theory]
    [InlineData("\"January {0}, 2025\",,", "2025-01-{0}", "")]
    [InlineData("Weekday,,", "2025-01-{0}", "Total,,24300|")]
    [InlineData("{0}.01.2025,,", "", ",Total,24300||")]
    public void PassesOverTheHeadingsAndTotalsOfEachDay(string heading, string date, string total)
    {
        string Day(int day) =>
            string.Format(
                CultureInfo.InvariantCulture,
                heading
                    + "|"
                    + string.Concat(
                        Enumerable.Range(0, 24).Select(hour => $"{date},{hour + 1},{1000 + (24 * (day - 13)) + hour}|")
                    )
                    + total,
                day
            );
        Near.Equal(Count(48), new Inspected($"LOAD REPORT,,|Market Day,HourEnding,Load|{Day(13)}{Day(14)}").Values);
    }

    [Theory]
    [InlineData("[d, from, to]", "d,from,to,v|2026-01-01,00:00,00:29,1|2026-01-01,00:30,00:59,2", "30 min", 2, 4)]
    [InlineData("[d, from, to]", "d,from,to,v|2026-01-01,00:01,00:30,1|2026-01-01,00:31,01:00,2", "30 min", 2, 4)]
    [InlineData(
        "t",
        "t,v|2026-01-01T00:00:00/2026-01-01T00:59:59.999,1|2026-01-01T01:00:00/2026-01-01T01:59:59.999,2",
        "1 h",
        1,
        2
    )]
    [InlineData("[from, to]", "from,to,v|2026-01-01,2026-01-31,744|2026-02-01,2026-02-28,1344", "25 d", 1, 1.76)]
    [InlineData("[from, to]", "from,to,v|2026-01-01,2026-01-01,24|2026-01-02,2026-01-02,48", "1 d", 1, 2)]
    [InlineData("t", "t,v|2026-01-31,744|2026-02-28,1344", "25 d", 1, 1.76)]
    [InlineData("t", "t,v|Jan 2026,744|Feb 2026,1344", "25 d", 1, 1.76)]
    public void AnAmountFillsTheWholeIntervalThatItsRowNames(
        string time,
        string csv,
        string step,
        double first,
        double second
    ) =>
        Near.Equal(
            [first, second],
            SeriesOf.Read($"file: s.csv, column: v, unit: MWh, time: {time}", 2, csv, step: step)
        );

    [Fact]
    public void ValuesOnEveryOtherRowLastUntilTheNext()
    {
        var csv =
            "Date,Heures,v|"
            + string.Join(
                '|',
                Enumerable
                    .Range(0, 8)
                    .Select(i => $"2026-01-01,{i / 4:00}:{i % 4 * 15:00},{(i % 2 == 0 ? 1000 + (i / 2) : "")}")
            );
        var file = new Inspected(csv);
        Assert.Contains("interval: 30 min", file.Entry);
        Near.Equal(Count(4), file.Values);
        Assert.Contains(
            "'interval: 30 min'",
            Assert
                .Throws<InputException>(() =>
                    SeriesOf.Read("file: s.csv, column: v, unit: MW, time: [Date, Heures]", 1, csv)
                )
                .Message
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("zone: Europe/Berlin")]
    public void MonthsGiveARunOverAllTheirDays(string keys)
    {
        var file = new Inspected(
            "month,v|" + string.Join('|', Enumerable.Range(1, 12).Select(month => $"2025-{month:00}-01,100")),
            keys
        );
        Assert.Equal(TimeSpan.FromDays(1), file.Step);
        Near.Equal([.. Enumerable.Repeat(100.0, 365)], file.Values);
    }

    [Fact]
    public void TheTimeOfPublicationIsNotTheTimeOfTheData()
    {
        var rows = Enumerable
            .Range(1, 3)
            .Select(day => $"2025-01-0{day + 2}T08:00+01:00,2025-01-0{day}T06:00+01:00,2025-01-0{day + 1}T06:00+01:00");
        var file = new Inspected(Counting("last_update,period_from,period_to", rows));
        Assert.Equal("2025-01-01T06:00:00+01:00", file.Start);
        Near.Equal(Count(3), file.Values);
    }

    [Theory]
    [InlineData("\"# {\"\"time\"\": \"\"UTC\"\"\",\" \"\"v\"\": \"\"kW\"\"}\"")]
    [InlineData("Site,Somewhere")]
    public void ALineAboveTheHeaderIsNoPartOfIt(string line) =>
        Near.Equal([1, 2], new Inspected($"{line}|time,v|2025-01-13 00:00,1|2025-01-13 01:00,2", "column: v").Values);

    [Theory]
    [InlineData(@"time,v|2025\01\13 00:00,1|2025\01\13 00:15,2", "s.csv:2: '2025")]
    [InlineData("wann,v|13 janv. 2025 00:00,1|13 janv. 2025 00:15,2", "s.csv:2: '13 janv")]
    [InlineData("time,v|yesterday,1|2025-01-13 00:15,2|2025-01-13 00:30,2", "s.csv:2: ")]
    [InlineData("t,v|2025-01-13,1|error,2|2025-01-15,3|2025-01-16,4|2025-01-17,5", "s.csv:3: 'error'")]
    [InlineData("Date,Time,v|2025-01-13,0:00 Uhr,1|2025-01-13,0:15 Uhr,2|2025-01-13,0:30 Uhr,2", "s.csv:2: '0:00 Uhr'")]
    public void ATimeThatCannotBeReadIsAnError(string csv, string start) =>
        Assert.StartsWith(start, Inspected.Error(csv));

    [Fact]
    public void HoursThatRunAcrossWithoutADateGetAdviceThatWorks()
    {
        var hours = string.Join(';', Enumerable.Range(1, 24));
        var prices = string.Join(';', Count(24));
        var error = Inspected.Error(
            $"Market;Issued;;15/01/2025;Price;;||;{hours};|Price A;{prices};|Price B;{prices};"
        );
        Assert.Contains("starts with its date", error);
        Assert.Contains(
            "no column holds the date",
            Inspected.Error($"Node;HE{hours.Replace(";", ";HE", StringComparison.Ordinal)}|A;{prices}|B;{prices}")
        );
        Near.Equal(
            Count(24),
            new Inspected(
                $"Market;Issued;;15/01/2025;Price;;||Date;{hours};|15/01/2025;{prices};",
                "day_rows: true"
            ).Values
        );
    }

    [Fact]
    public void TheSkippedHourIsNotFilledAsAGap()
    {
        const string Csv =
            "t,v|2025-03-30 00:00,1000|2025-03-30 01:00,1001|2025-03-30 03:00,1002|2025-03-30 04:00,1003";
        Assert.Contains("name the file's 'zone'", Inspected.Error(Csv));
        Near.Equal(Count(4), new Inspected(Csv, "zone: Europe/Berlin").Values);
    }

    private static double[] Count(int count) => [.. Enumerable.Range(1000, count).Select(value => (double)value)];

    private static string Counting(string header, IEnumerable<string> rows) =>
        $"{header},v|{string.Join('|', rows.Select((row, i) => $"{row},{1000 + i}"))}";
}
