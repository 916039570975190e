using System.Text;
using IesActors.Input.Files;
using IesActors.Input.Time;
using IesActors.Input.Units;

namespace IesActors.Tests.Input;

/// <summary>Whatever is done to a sample, it is read or refused with a message. A hang shows as a test that never ends.</summary>
public class MutationTests
{
    private static readonly string[] Tables =
    [
        "sep=;|Title;x|t;v|;MW|13.01.2025 00:00;1.000,5|13.01.2025 01:00;\"2,5\"|Total;3",
        "Time zone: UTC+1|Missing: -999|Interval: 30 min|YEAR,DOY,HR,v|2025,60,0,1|2025,60,1,-999|2025,60,2,3",
        "utc_offset_seconds,timezone|3600,CET||time,v|2025-03-30T01:00,1|2025-03-30T03:00,2",
        "Date,Hr_End (EPT),v|Sunday,,|2020-11-01,01,1|,02,2|,02X,3|,24,4",
        "d,Hour,Interval,v|03/30/2025,0,1,1|03/30/2025,0,2,2|03/30/2025,23,1,3|03/30/2025,23,2,4",
        "Date,Hours,k,v|13-01-2025,00 - 01,a,1|13-01-2025,00 - 01,b,2|13-01-2025,23 - 00,a,3",
        "updated,from,to,v|2025-02-03 08:11,2025-01-01,2025-01-31,1|2025-03-03 09:12,2025-02-01,2025-02-28,2",
        "t,Time Zone,Resolution,v|2025-11-02 01:00,EDT,PT60M,1|2025-11-02 01:00,EST,PT15M,2",
        "t,v|2025-01-01 00:00,1|2025-01-01 00:15,|2025-01-01 00:30,2|2025-01-01 00:45,|2025-01-01 01:00,3",
        "0,Nowhere,NA,-5,40,-70,10|Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2)|02/28/1988,23:00,-9900|02/28/1988,24:00,1|03/01/1975,01:00,2",
        "Source,Location ID,Time Zone|NSRDB,1,-7|Year,Month,Day,Hour,Minute,GHI|2020,2,28,23,30,1|2019,3,1,0,30,2|2018,3,1,1,30,2",
        "LOCATION,Synthetic,,,,,0,0,2.0,0|D|T|G|H|C|C|DATA PERIODS,1,1|1999,1,1,1,60,?,5,0,80|1999,1,1,2,60,?,99.9,0,80|1999,1,1,24,60,?,6,0,80",
    ];

    [Fact]
    public void Stamps() => Seeded.Check(20_000, random =>
        {
            var text = random.Mutate(
                random.Pick(
                    "2026-01-31T13:30:00.5+01:00",
                    "Sat, 31 Jan 2026 1:30 PM CET",
                    "11/01/2020 02:00 DST",
                    "31.01.26 2A:00 - 03:00",
                    "20260131:2400",
                    "Jan 2026",
                    "23 - 00",
                    "H24Q4",
                    "HE02X",
                    "UTC+10:30"
                ),
                "0123459 -+:./,TZhMAX*()٣"
            );
            Assert.True(
                Stamp.Parse(text) is not { } stamp
                    || (stamp.Time <= TimeSpan.FromDays(1) && stamp.Local(DateOrder.DayFirst)?.Year is null or >= 1000),
                text
            );
            Assert.True(Stamp.ParseRange(text) is not { } range || range.End.Time <= TimeSpan.FromDays(1), text);
            Assert.True(Stamp.ParseTime(text) is not { } time || time <= TimeSpan.FromDays(1), text);
            Assert.True(Stamp.ParseTimeRange(text) is not { } hours || hours.Start >= TimeSpan.Zero, text);
            Assert.True(ClockNumber.Parse(text) is null or >= 0, text);
            Assert.True(StatedZone.In(text) is not { } zone || Clock.Named(zone.Name) is not null, text);
        });

    [Fact]
    public void Units() => Seeded.Check(10_000, random =>
        {
            var (sample, measure) = random.Pick(
                ("$40/MWh", Measure.PowerPrice),
                ("2.4e3 dam³/d", Measure.GasRate),
                ("-5 °C", Measure.Temperature),
                ("1 kg*m^-3", Measure.Density),
                ("70 %", Measure.Share)
            );
            var text = random.Mutate(sample, "()/*^-+e0139 .,MWm%$€²５");
            var error = Record.Exception(() =>
            {
                UnitSuffix.Parse(UnitSuffix.Respelled(text));
                Assert.True(double.IsFinite(new UnitConverter().Quantity(text, measure)));
            });
            Assert.True(error is null or FormatException, $"{text}: {error}");
        });

    [Fact]
    public void SeriesAndWeatherFiles() => Seeded.Check(6000, random =>
        {
            var csv = random.Mutate(random.Pick(Tables), "||,,;\t\"0123459-+:./ #X");
            var keys = random.Pick(
                "",
                "",
                "zone: Europe/Berlin, gaps: zero",
                "typical_year: true",
                "stamp: end, interval: 1 h"
            );
            var error = Record.Exception(() =>
            {
                var survey = Inspected.Survey(Cases.File("s.csv", csv.Replace('|', '\n')), keys);
                survey.Problems.ThrowIfAny();
                Assert.True(survey.IsCurve || survey.Trial is { Steps: > 0, RowsUsed: > 0, SpanShare: null or <= 1 });
            });
            Assert.True(error is null or InputException, $"{csv} {{{keys}}}: {error}");
        });

    [Fact]
    public void TheBytesOfACaseAndItsTable() => Seeded.Check(2000, random =>
        {
            var encoding = random.Pick(Encoding.UTF8, Encoding.Unicode, Encoding.Latin1);
            byte[][] files =
            [
                encoding.GetBytes(Cases.Yaml(2, "Zürich: {type: load, bus: b, demand: 1 MW}\nplants:\n  file: l.csv")),
                encoding.GetBytes(
                    "name,type,bus,capacity,cost [$/MWh]\n,,,MW,\nSüd,thermal,b,3,$4.5\ngas,thermal,b,8,12\nTotal,,,11,"
                ),
            ];
            var damaged = random.Pick(files);
            damaged[random.Next(damaged.Length)] = random.Chance(0.5)
                ? (byte)random.Next(256)
                : (byte)random.Pick("\t\n\r ,\"`{[".ToCharArray());
            var error = Record.Exception(() =>
                new CaseSource(
                    new CaseBundle(
                        new("case.yaml", files[0]),
                        [],
                        new() { ["l.csv"] = [new CaseFile("l.csv", files[1])] }
                    )
                ).Load(Study.Simulate)
            );
            Assert.True(error is null or InputException, $"{encoding.GetString(damaged)}: {error}");
        });
}
