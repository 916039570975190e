using System.Text;
using IesActors.Input.Files;
using static IesActors.Tests.Support.SeriesOf;

namespace IesActors.Tests.Input;

public class SeriesTests
{
    private const string Stamped = "file: s.csv, column: v, unit: MW, time: t";

    [Theory]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 00:30,3|2026-01-01 01:00,5|2026-01-01 01:30,9", "", 2, 7)]
    [InlineData("t,v|2026-01-01 00:00,4|2026-01-01 02:00,6", "", 4, 4)]
    [InlineData("t,v|2026-01-01 00:00,3|2026-01-01 00:40,6|2026-01-01 01:20,9", "", 4, 8)]
    [InlineData("t,v|2026-01-01 01:00,2|2026-01-01 00:00,1", "", 1, 2)]
    [InlineData("t,v|2025-12-31 24:00,9|2026-01-01 01:00,1|2026-01-01 02:00,2", "stamp: end", 1, 2)]
    [InlineData("t,v|2026-01-01 10:00,1|2026-01-01 11:00,2", "zone: +10:00", 1, 2)]
    [InlineData("t,v|2025-12-31T18:00-06:00,1|2026-01-01T01:00Z,2", "zone: +10:00", 1, 2)]
    [InlineData("t,v|2025-01-01 00:00,1|2025-01-01 01:00,2", "shift: 365 d, scale: -2", -2, -4)]
    [InlineData("t,k,v|2026-01-01 00:00,a,1|2026-01-01 00:00,b,7|2026-01-01 01:00,a,2", "where: {k: a}", 1, 2)]
    [InlineData("t,v|2025-12-31 23:00,1|2026-01-01 00:00,|2026-01-01 02:00,7", "gaps: interpolate", 3, 5)]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 02:00,7|2026-01-01 03:00,7", "gaps: zero", 1, 0)]
    [InlineData("t,v|12/31/2025 11:00 PM,9|1/1/2026 12:00 AM,1|1/1/2026 1:00 AM,2", "", 1, 2)]
    [InlineData("Load report|| T ; V |01.01.2026 00:00;1.234,5||01.01.2026 01:00;2,5|Total;1.237", "", 1234.5, 2.5)]
    [InlineData("t;v;w|2026-01-01 00:00;7.015;0.5|2026-01-01 01:00;1.500;0.5", "", 7.015, 1.5)]
    [InlineData("t,v|2025-11-01,7|2025-12-01,8|2026-01-01,9", "", 9, 9)]
    public void ReadsStampedRows(string csv, string options, double first, double second) =>
        Near.Equal([first, second], Read($"{Stamped}, {options}", 2, csv));

    [Theory]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 01:00,", "s.csv:3", "gaps: interpolate")]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 00:00,2", "s.csv:3", "'where'")]
    [InlineData("t,v|2026-01-01 01:00,1|2026-01-01 02:00,2", "case.yaml:6", "'shift'")]
    [InlineData("t,v|01/01/2026 00:00,1|01/02/2026 00:00,2", "s.csv:3", "date_order")]
    [InlineData("t,v|2026-01-01 00:00,\"1,234\"|2026-01-01 01:00,5", "s.csv:2", "decimal: comma")]
    [InlineData("t,v|2026-01-01 00:00,1,5|2026-01-01 01:00,2,5", "s.csv:2", "3 cells")]
    [InlineData("t,v|2026-01-01 00:00,1|2026-01-01 01:00,2 kW", "s.csv:3", "not a number")]
    [InlineData("t,v|2026-01-01 00:00,1|2026-02-30 01:00,2", "s.csv:3", "no such date")]
    [InlineData("vv,t|1,2026-01-01 00:00", "case.yaml:6", "Did you mean 'vv'")]
    public void RefusesWhatIsUnclear(string csv, string where, string hint)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Read(Stamped, 2, csv)).Problems);
        Assert.Equal(where, problem.Where.ToString());
        Assert.Contains(hint, problem.Message);
    }

    [Fact]
    public void DividesAnAmountByItsOwnInterval() =>
        Near.Equal(
            [6],
            Read("file: s.csv, column: v, unit: MWh, time: t", 1, "t,v|2026-01-01 00:00,1|2026-01-01 00:30,5")
        );

    [Fact]
    public void TakesRowsAsStepsWithoutStamps()
    {
        Near.Equal([1, 2, 3], Read("file: s.csv, column: v, unit: MW, gaps: interpolate", 3, "v|1||3|4"));
        Assert.Contains(
            "2 rows for 3 steps",
            Assert.Throws<InputException>(() => Read("file: s.csv, column: v, unit: MW", 3, "v|1|2")).Message
        );
    }

    [Fact]
    public void JudgesDayAndMonthOverAllJoinedFiles()
    {
        CaseFile Day(int day) =>
            Cases.File($"part{day:00}", $"t,v\n01/{day:00}/2026 00:00,{day}\n01/{day:00}/2026 12:00,{day}");
        var values = Read(
            "file: part*, column: v, unit: MW, time: t",
            13 * 24,
            [.. Enumerable.Range(1, 13).Select(Day)]
        );
        Near.Equal([1, 2, 13], [values[0], values[24], values[^1]]);
    }

    // Berlin's clocks went from 03:00 back to 02:00 on 26 October 2025, and from 02:00 to 03:00 on 30 March.
    [Theory]
    [InlineData("2025-10-25T23:00Z", "t,v|2025-10-26 01:00,1|2025-10-26 02:00,2|2025-10-26 02:00,3|2025-10-26 03:00,4")]
    [InlineData("2025-10-25T23:00Z", "t,v|2025-10-26 03:00,4|2025-10-26 02:00,3|2025-10-26 02:00,2|2025-10-26 01:00,1")]
    [InlineData(
        "2025-03-29T23:00Z",
        "t,v|2025-03-30 00:00,1|2025-03-30 01:00,2|2025-03-30 02:00,|2025-03-30 03:00,3|2025-03-30 04:00,4"
    )]
    public void FollowsClockChanges(string start, string csv) =>
        Near.Equal(
            [1, 2, 3, 4],
            Read($"{Stamped}, zone: Europe/Berlin", 4, [Cases.File("s.csv", csv.Replace('|', '\n'))], start)
        );

    [Fact]
    public void KeepsTheLeapDay() =>
        Near.Equal(
            [2, 3],
            Read(
                Stamped,
                2,
                [Cases.File("s.csv", "t,v\n2024-02-28,1\n2024-02-29,2\n2024-03-01,3")],
                "2024-02-29T23:00Z"
            )
        );

    [Theory]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    [InlineData(65001)]
    public void DecodesText(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Near.Equal(
            [7],
            Read(
                "file: s.csv, column: Größe, unit: MW",
                1,
                [new CaseFile("s.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes("Größe\tx\r\n7\t1\r\n")])]
            )
        );
    }

    [Fact]
    public void DamagedFilesGiveValuesOrAMessage() => Seeded.Check(1500, random =>
        {
            var csv = random.Mutate(
                "t,v|2026-01-01T00:00:00+00:00,1.5|2026-01-01 01:00,2|01/01/2026 02:00,3",
                "|,;\"0129-+:. T"
            );
            var error = Record.Exception(() =>
                Read($"{Stamped}, gaps: {random.Pick("fail", "zero", "interpolate")}", 3, csv)
            );
            Assert.True(error is null or InputException, $"{csv}: {error}");
        });
}
