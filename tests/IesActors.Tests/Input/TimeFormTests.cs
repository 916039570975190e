using System.Globalization;
using System.Text;
using IesActors.Input.Files;
using IesActors.Input.Time;
using static IesActors.Tests.Support.SeriesOf;

namespace IesActors.Tests.Input;

/// <summary>The ways in which publishers write time. All files are synthetic.</summary>
public class TimeFormTests
{
    private const string File = "file: s.csv, unit: MW";

    // Each file says that the first two hours of 2026 hold 1 and 2.
    [Theory]
    [InlineData("d,t,v|2026-01-01,00:00,1|2026-01-01,01:00,2", "column: v, time: [d, t]")]
    [InlineData("d,t,v|12/31/2025,24:00,9|01/01/2026,01:00,1|01/01/2026,02:00,2", "column: v, time: [d, t]")]
    [InlineData("d,Hour Ending,v|2026-01-01,1,1|2026-01-01,2,2", "column: v, time: [d, hour ending], stamp: end")]
    [InlineData(
        "Year,Month,Day,Hour,Minute,v|2026,Jan,1,0,0,0|2026,1,1,0,30,2|2026,1,1,1,0,2|2026,1,1,1,30,2",
        "column: v, time: [Year, Month, Day, Hour, Minute]"
    )]
    [InlineData(
        "a,b,c,n,v|2026,1,1,1,1|2026,1,1,2,2",
        "column: v, time: {year: a, month: b, day: c, period: n}, interval: 1 h"
    )]
    [InlineData("t,v|01.01.2026 00:00 - 01.01.2026 01:00,1|01.01.2026 01:00 - 02:00,2", "column: v, time: t")]
    [InlineData(
        "t,v|2026-01-01T00:00:00.0/2026-01-01T01:00:00.0,1|2026-01-01T01:00Z/2026-01-01T03:00Z,2",
        "column: v, time: t"
    )]
    [InlineData(
        "von,bis,v|2026-01-01 00:00,2026-01-01 01:00,1|2026-01-01 01:00,2026-01-01 05:00,2",
        "column: v, time: [von, bis]"
    )]
    [InlineData("d,t,v|2026-01-01,00:00-01:00,1|2026-01-01,01:00-02:00,2", "column: v, time: [d, t]")]
    [InlineData("t;v|46023;1|46023,04167;2", "column: v, time: {serial: t}")]
    [InlineData("t,v|1767225600,1|1767229200000,2", "column: v, time: {unix: t}")]
    [InlineData("t,v|2026-01-01 01:00 CET,1|2026-01-01 03:00 (CEST),2", "column: v, time: t")]
    [InlineData("t,v|1-Jan-26 00:00,1|01JAN2026:01:00:00,2", "column: v, time: t")]
    [InlineData("t,v|1/1/26 0:00,1|1/1/26 1:00,2", "column: v, time: t, date_order: month_first")]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 01:00,2|Maximum,2|Source: synthetic,2026", "column: v, time: t")]
    [InlineData(
        "year,Zone Substation,Date,unit,01:00,02:00,24:00|2026,A,01JAN2026,MW,1,2,3|2026,B,01JAN2026,MW,7,7,7",
        "day_rows: true, time: Date, where: {Zone Substation: A}, interval: 1 h"
    )]
    [InlineData("date,0:30,1:00,1:30,2:00,0:00,Quality|2026-01-01,0,2,2,2,5,ok", "day_rows: true, time: date")]
    [InlineData("date,00:00,01:00,Total|2026-01-02,8,9,17|2026-01-01,1,2,3", "day_rows: true, time: date")]
    [InlineData("date,00:00-01:00,01:00-00:00|2026-01-01,1,2", "day_rows: true, time: date")]
    [InlineData("date,H1,H2|2026-01-01,1,2", "day_rows: true, time: date, interval: 1 h")]
    [InlineData("t,a,b|2026-01-01 00:00,0.25,0.75|2026-01-01 01:00,2,", "column: [a, b], time: t, gaps: zero")]
    [InlineData("t,pv_1,wind,pv_2|2026-01-01 00:00,1,9,0|2026-01-01 01:00,1,9,1", "column: 'pv*', time: t")]
    [InlineData(
        "t,Load [MW]|2025-12-31 23:00,0|2026-01-01 00:00,-999|2026-01-01 01:00,2",
        "column: load, time: t, missing: -999, gaps: interpolate"
    )]
    [InlineData("t;v|2026-01-01 00:00;100%|2026-01-01 01:00;200,0 %", "column: v, time: t")]
    [InlineData(
        "t,v|1988-01-01 00:00,1|1988-01-01 01:00,2|1975-02-01 00:00,9",
        "column: v, time: t, typical_year: true"
    )]
    [InlineData("Month,Day,Hour,v|1,1,0,1|1,1,1,2|Totals,,,3", "column: v, time: [month, day, hour]")]
    [InlineData("t,v|46023,1|46023.04167,2", "column: v, time: t")]
    [InlineData("t,v|1767225600,1|1767229200,2", "column: v, time: t")]
    [InlineData("t,v|2026010100,1|2026010101,2", "column: v, time: t")]
    [InlineData("t;v|Thu, 1 Jan 2026 00:00;1|Thursday, January 1, 2026 1 AM;2", "column: v, time: t")]
    [InlineData("t,v|2025-12-31 24:00,9|2026-01-01 01:00,1|2026-01-01 02:00,2", "column: v, time: t")]
    [InlineData("t,v|2025-12-31 23:59,9|2026-01-01 01:00,1|2026-01-01 02:00,2", "column: v, time: t")]
    [InlineData(
        "t,v|2025-12-31 22:00,9|2025-12-31 23:00,9|2025-12-31 00:00,9|2026-01-01 01:00,1|2026-01-01 02:00,2",
        "column: v, time: t"
    )]
    [InlineData("d,t,v|2026-01-01,00h00,1|,01h00,2", "column: v, time: [d, t]")]
    [InlineData("d,t,v|2026-01-01,,|,00:00,1|,01:00,2|,Total,3|Friday,,|2026-01-02,00:00,9", "column: v, time: [d, t]")]
    [InlineData("t,v|2026-01-01,|2026-01-01 00:00,1|Total,1|2026-01-01 01:00,2", "column: v, time: t")]
    [InlineData("YEAR,DOY,HR,v|2026,1,0,1|2026,1,1,2", "column: v, time: [YEAR, DOY, HR]")]
    [InlineData(
        "d,h,q,v|2026-01-01,1,1,0|2026-01-01,1,2,2|2026-01-01,2,1,1|2026-01-01,2,2,3",
        "column: v, time: {date: d, hour: h, period: q}, stamp: end"
    )]
    [InlineData("t,v|2026-01-01 00:00,1 MW|2026-01-01 01:00,２", "column: v, time: t")]
    [InlineData("t,v|,MW|2026-01-01 00:00,$1.00|2026-01-01 01:00,$2.00", "column: v, time: t")]
    [InlineData("t,v|,-|2026-01-01 00:00,1|2026-01-01 01:00,2", "column: v, time: t")]
    public void ReadsEachForm(string csv, string keys) => Near.Equal([1, 2], Read($"{File}, {keys}", 2, csv));

    [Theory]
    [InlineData("t,v|1/1/26 0:00,1|1/1/26 1:00,2", "column: v, time: t", "s.csv:2", "date_order")]
    [InlineData("a,b,v|1,1,1|1,2,2", "column: v, time: [a, b]", "case.yaml:6", "by their parts")]
    [InlineData("d,Period,v|2026-01-01,1,1|2026-01-01,2,2", "column: v, time: [d, Period]", "s.csv:2", "'interval'")]
    [InlineData("d,Hour,v|2026-01-01,0,1|2026-01-01,26,2", "column: v, time: [d, Hour]", "s.csv:3", "0 to 24")]
    [InlineData(
        "t,v|2026-01-01 00:00 - 02:00,1|2026-01-01 01:00 - 03:00,2",
        "column: v, time: t",
        "s.csv:3",
        "'where'"
    )]
    [InlineData("t,v|2026-01-01 02:00 - 01:00,1", "column: v, time: t", "s.csv:2", "does not end after")]
    [InlineData(
        "t,a,b|2026-01-01 00:00,1,1|2026-01-01 01:00,2,",
        "column: [a, b], time: t",
        "s.csv:3",
        "'b' has no value"
    )]
    [InlineData("t,a|2026-01-01 00:00,1", "column: [a, 'a*'], time: t", "case.yaml:6", "twice")]
    [InlineData("t,v [MW],v [Mvar]|2026-01-01 00:00,1,2", "column: v, time: t", "s.csv:1", "in full")]
    [InlineData(
        "t,v|1988-01-01 00:00,1|1975-02-01 00:00,2|1990-03-01 00:00,3",
        "column: v, time: t",
        "case.yaml:6",
        "typical_year"
    )]
    [InlineData(
        "t,v|1988-01-01 00:00,1|1988-01-01 01:00,1|1989-01-01 00:00,2",
        "column: v, time: t, typical_year: true",
        "s.csv:4",
        "one year"
    )]
    [InlineData("t,a,b|2026-01-01,1,2", "day_rows: true, time: t", "s.csv:1", "rising order")]
    [InlineData("t,v,n|2026-01-01 00:00,1,\"a|2026-01-01 01:00,2,b", "column: v, time: t", "s.csv:2", "quotation mark")]
    [InlineData("d,Hour,v|2026-01-01,1,1|2026-01-01,2,2", "column: v, time: d", "s.csv:3", "add it to 'time'")]
    [InlineData(
        "d,Hour,Interval,v|2026-01-01,1,1,1|2026-01-01,1,2,2",
        "column: v, time: [d, Hour, Interval]",
        "s.csv:2",
        "'stamp: end'"
    )]
    [InlineData("t,v|2025-11-02 01:00,1|2025-11-02 01:00,2", "column: v, time: t", "s.csv:3", "gone back")]
    [InlineData("t,v|00:00,1|01:00,2", "column: v, time: t", "s.csv:2", "no date")]
    public void RefusesWhatIsUnclear(string csv, string keys, string where, string hint)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Read($"{File}, {keys}", 2, csv)).Problems);
        Assert.Equal(where, problem.Where.ToString());
        Assert.Contains(hint, problem.Message);
    }

    // Berlin's clocks went from 03:00 back to 02:00 on 26 October 2025, and from 02:00 to 03:00 on 30 March.
    // The end of the hour before a change is named by the old clock in some files, and by the new one in others.
    [Theory]
    [InlineData("2025-10-25T23:00Z", "stamp: end", "02:00,1|02:00,2|03:00,3|04:00,4")]
    [InlineData("2025-10-25T23:00Z", "stamp: end", "02:00,1|03:00,2|03:00,3|04:00,4")]
    [InlineData("2025-03-29T23:00Z", "stamp: end", "01:00,1|03:00,2|04:00,3|05:00,4")]
    [InlineData("2025-03-29T23:00Z", "stamp: end", "01:00,1|02:00,2|03:00,|04:00,3|05:00,4")]
    [InlineData("2025-10-25T23:00Z", "", "01:00-02:00,1|02:00-03:00,2|02:00-03:00,3|03:00-04:00,4")]
    [InlineData("2025-10-25T23:00Z", "", "01:00-02:00,1|02:00-02:00,2|02:00-03:00,3|03:00-04:00,4")]
    [InlineData("2025-03-29T23:00Z", "", "00:00-01:00,1|01:00-03:00,2|03:00-04:00,3|04:00-05:00,4")]
    [InlineData("2025-10-25T23:00Z", "", "01:00,1|2A:00,2|2B:00,3|03:00,4")]
    [InlineData("2025-10-25T23:00Z", "", "01:00,1|02:00,2|02:00*,3|03:00,4")]
    [InlineData("2025-10-25T23:00Z", "", "01 - 02,1|02 - 03,2|02 - 03,3|03 - 04,4")]
    [InlineData("2025-10-25T23:00Z", "", "01:00-01:59,1|02:00-02:59,2|02:00-02:59,3|03:00-03:59,4")]
    [InlineData("2025-03-29T23:00Z", "gaps: interpolate", "00:00,1|01:00,2|02:00,9|03:00,3|04:00,4")]
    [InlineData("2025-03-29T23:00Z", "gaps: interpolate, stamp: end", "01:00,1|02:00,2|03:00,9|04:00,3|05:00,4")]
    public void FollowsBothClockChanges(string start, string keys, string rows)
    {
        var day = start.StartsWith("2025-10", StringComparison.Ordinal) ? "2025-10-26" : "2025-03-30";
        Near.Equal(
            [1, 2, 3, 4],
            Read(
                $"{File}, column: v, time: [d, t], zone: Europe/Berlin, {keys}",
                4,
                $"d,t,v|{day},{rows.Replace("|", $"|{day},", StringComparison.Ordinal)}",
                start
            )
        );
    }

    [Theory]
    [InlineData("Period")]
    [InlineData("Hour")]
    public void CountsTheIntervalsOfALongDayAsTimePasses(string name)
    {
        var rows = new[] { (25, 24), (26, 25), (27, 24) }
            .SelectMany(day => Enumerable.Range(1, day.Item2).Select(n => $"2025-10-{day.Item1},{n}"))
            .Select((row, i) => $"{row},{i}");
        Near.Equal(
            [.. Enumerable.Range(0, 73).Select(i => (double)i)],
            Read(
                $"{File}, column: v, time: [d, {name}], zone: Europe/Berlin",
                73,
                $"d,{name},v|{string.Join('|', rows)}",
                "2025-10-24T22:00Z"
            )
        );
    }

    [Theory]
    [InlineData("2028-02-27", "2019", "27,28,28,1")]
    [InlineData("2028-02-27", "2020", "27,28,29,1")]
    [InlineData("2027-02-27", "2020", "27,28,1,2")]
    public void ATypicalYearKeepsItsDatesInLeapYears(string start, string year, string days)
    {
        var dates = Enumerable
            .Range(0, 5)
            .Select(i => DateTime.Parse($"{year}-02-27", CultureInfo.InvariantCulture).AddDays(i));
        var values = Read(
            $"{File}, column: v, time: t, typical_year: true",
            4,
            "t,v|" + string.Join('|', dates.Select(date => $"{date:yyyy-MM-dd},{date.Day}")),
            start,
            "1 d"
        );
        Assert.Equal(days, string.Join(',', values));
    }

    // February is from a leap year, so the last row of the 28th reaches into a day that the data lacks.
    [Theory]
    [InlineData("2026-02-28T23:00Z")]
    [InlineData("2028-02-29T23:00Z")]
    public void ATypicalYearAtHalfPastHasNoGapAfterFebruary(string start) =>
        Near.Equal(
            [3, 5],
            Read(
                $"{File}, column: v, time: t, typical_year: true",
                2,
                "t,v|2020-02-28 22:30,2|2020-02-28 23:30,4|2019-03-01 00:30,6|2019-03-01 01:30,8",
                start
            )
        );

    [Fact]
    public void ReadsAnotherCodePageWhenTold()
    {
        CaseFile[] file =
        [
            new("s.csv", CodePagesEncodingProvider.Instance.GetEncoding(1250).GetBytes("Obciążenie;x\r\n7,5;1\r\n")),
        ];
        Near.Equal([7.5], Read($"{File}, column: Obciążenie, encoding: windows-1250", 1, file));
        Assert.Contains(
            "no column",
            Assert.Throws<InputException>(() => Read($"{File}, column: Obciążenie", 1, file)).Message
        );
    }

    [Fact]
    public void ReadsTheZoneAndTheMissingValuesOfAnEpwFile()
    {
        var rows = Enumerable
            .Range(1, 24)
            .Select(hour => $"1999,1,1,{hour},60,?,5,0,80,99000,0,0,0,{(hour == 4 ? 9999 : hour)}");
        var epw =
            $"LOCATION,Synthetic,,,,,0,0,2.0,0|DESIGN|TYPICAL|GROUND|HOLIDAYS|COMMENTS 1|COMMENTS 2|DATA PERIODS,1,1|{string.Join('|', rows)}";
        const string Entry = $"{File}, column: GHI, time: [Year, Month, Day, Hour], typical_year: true";
        Near.Equal([3, 4], Read($"{Entry}, gaps: interpolate", 2, epw));
        Assert.StartsWith("s.csv:12", Assert.Throws<InputException>(() => Read(Entry, 2, epw)).Message);
    }

    [Fact]
    public void ReadsWhatDotNetWrites() => Seeded.Check(2000, random =>
        {
            var time = new DateTimeOffset(
                1970,
                1,
                1,
                0,
                0,
                0,
                TimeSpan.FromMinutes(15 * random.Next(-48, 56))
            ).AddSeconds(random.NextInt64(98L * 365 * 86400));
            var format = random.Pick(
                "O",
                "yyyy/MM/dd HH:mm:ss",
                "d.M.yyyy H:mm:ss",
                "M/d/yyyy h:mm:ss tt",
                "yyyyMMdd:HHmmss",
                "ddMMMyyyy:HH:mm:ss",
                "MMMM d, yyyy HH:mm:ss zzz",
                "dd-MMM-yy HH:mm:ss"
            );
            var (text, order) = (
                time.ToString(format, CultureInfo.InvariantCulture),
                format[0] == 'M' ? DateOrder.MonthFirst : DateOrder.DayFirst
            );
            Assert.Equal(
                (time.DateTime, format is "O" or [.., 'z'] ? time.Offset : null),
                (Stamp.Parse(text)?.Local(order), Stamp.Parse(text)?.Offset)
            );
            Assert.Equal(time.DateTime, Stamp.ParseRange($"{text}{random.Pick(" - ", "/")}{text}")?.End.Local(order));
        });

    [Fact]
    public void DamagedFilesGiveValuesOrAMessage() => Seeded.Check(3000, random =>
        {
            var (csv, keys) = random.Pick(
                (
                    "d,t,v|26.10.2025,01:00-02:00,1|26.10.2025,02:00-03:00,2|26.10.2025,02:00-03:00,3",
                    "column: v, time: [d, t], zone: Europe/Berlin"
                ),
                (
                    "Year,Month,Day,Period,v|2025,10,25,24,1|2025,10,26,1,2|2025,10,26,24,2",
                    "column: v, time: [Year, Month, Day, Period], gaps: zero"
                ),
                ("d,8:00,16:00,24:00|25OCT2025,1,2,3|26-Oct-25,1,2,3", "day_rows: true, time: d, typical_year: true"),
                (
                    "t,v|2025-10-25T00:00+02:00/2025-10-26T00:00Z,1|10/26/2025 12:00 AM - 10/27/2025 1:00 PM CET,2",
                    "column: v, time: t"
                )
            );
            csv = random.Mutate(csv, "|,;\"01249-+:./ T");
            var error = Record.Exception(() => Read($"{File}, {keys}", 2, csv, "2025-10-25T23:00Z"));
            Assert.True(error is null or InputException, $"{csv}: {error}");
        });
}
