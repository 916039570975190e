using IesActors.Input.Documents;

namespace IesActors.Tests.Input;

public class InspectTests
{
    [Theory]
    [InlineData(
        "Export 2026||Zeit;Last [kW]|01.03.2026 00:00;1,5|01.03.2026 00:15;2,5|Summe;4",
        "column: 'Last [kW]', unit: kW, time: Zeit"
    )]
    [InlineData(
        "time,price_per_mwh|2026-03-01 08:00,1|2026-03-01 16:00,1|2026-03-02 00:00,2",
        "column: price_per_mwh, unit: $/MWh, time: time, stamp: end"
    )]
    [InlineData(
        "local,GMT Interval End,area,mw|2026-03-01 01:00,2026-03-01 07:00,A,1|2026-03-01 01:00,2026-03-01 07:00,B,2",
        "column: mw, unit: MW, time: GMT Interval End, stamp: end, zone: UTC, where: {area: A}"
    )]
    [InlineData(
        "Date,HE,Load|2026-03-01,23,1|2026-03-01,24,2",
        "column: Load, unit: UNIT, time: [Date, HE], stamp: end"
    )]
    [InlineData(
        "year,Zone Substation,Date,unit,12:00,24:00|2026,A,01MAR2026,MW,1,2|2026,A,02MAR2026,MW,1,2",
        "day_rows: true, unit: MW, time: Date, stamp: end"
    )]
    [InlineData(
        "t,wind,sun|,MW,MW|2026-03-01,1,2|2026-03-02,1,2",
        "header_rows: 2, column: wind MW, unit: MW, time: t"
    )]
    [InlineData("t,sun|,-|2026-03-01,1|2026-03-02,1", "header_rows: 2, column: sun -, unit: UNIT, time: t")]
    [InlineData("timestamp,kw|1767225600,1|1767229200,2", "column: kw, unit: kW, time: {unix: timestamp}")]
    [InlineData("flow_m3_h|1|2", "column: flow_m3_h, unit: m3/h")]
    public void ProposesTheEntry(string csv, string keys)
    {
        var survey = Inspected.Survey(Cases.File("s.csv", csv.Replace('|', '\n')));
        survey.Problems.ThrowIfAny();
        Assert.Equal($"{{file: s.csv, {keys}}}\n", YamlWriter.Write(survey.Entry, inline: true));
    }

    [Fact]
    public void GuessesNothingThatIsAmbiguous() =>
        Assert.Contains(
            "date_order",
            Assert
                .Throws<InputException>(
                    Inspected.Survey(Cases.File("s.csv", "t,v\n01/02/2026,1\n01/03/2026,2")).Problems.ThrowIfAny
                )
                .Message
        );

    [Fact]
    public void DamagedFilesGiveASurveyOrAMessage() => Seeded.Check(3000, random =>
        {
            var csv = random.Mutate(
                random.Pick(
                    "Title|d,Hour,k,v [MW]|2026-03-01,1,a,1|2026-03-01,1,b,2|2026-03-01,2,a,3",
                    "month,day,12:00,24:00|2,28,1,2|2,29,3,4",
                    "speed,power|1,2"
                ),
                "|,;\"0129-:#"
            );
            var error = Record.Exception(() => Inspected.Survey(Cases.File("s.csv", csv.Replace('|', '\n'))));
            Assert.True(error is null or InputException, $"{csv}: {error}");
        });

    [Fact]
    public void SaysHowMuchOfTheFileItsEntryUses()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "s.csv",
            "t,area,mw\n2026-01-01,A,1\n2026-01-01,B,7\n2026-01-02,A,3\n2026-01-02,B,7\n2026-01-03,B,7\n2026-01-04,B,7"
        );
        Assert.Contains(
            "uses 2 of the file's 6 row(s) and 50 % of its span, and gives 2 step(s).",
            Child.IesIn(scratch.Root, "inspect", "s.csv").Exits(0).Output
        );
    }

    [Theory]
    [InlineData("speed,power\n3,0\n3,5\n4,9", "kW", "rising speeds")]
    [InlineData("t,v\n2026-01-01,1\n2026-01-02,2", "MWW", "Unknown unit")]
    public void PrintsNoEntryThatDoesNotLoad(string csv, string unit, string error)
    {
        using var scratch = new Scratch();
        scratch.Write("s.csv", csv);
        var run = Child.IesIn(scratch.Root, "inspect", "s.csv", "--unit", unit).Exits(2);
        Assert.Contains(error, run.Errors);
        Assert.DoesNotContain("{file:", run.Output);
    }

    // The README's way from nothing to a report: the two printed lines replace the starter's.
    [Fact]
    public void WhatItPrintsRunsInTheStarterCase()
    {
        using var scratch = new Scratch();
        Child.IesIn(scratch.Root, "new", "--out", ".").Exits(0);
        scratch.Write(
            "meter.csv",
            "Synthetic meter\r\nDatum;Leistung (kW)\r\n28.02.2024 23:30;1.000,5\r\n29.02.2024 00:00;2.999,5\r\n"
        );
        var printed = Child
            .IesIn(scratch.Root, "inspect", "meter.csv")
            .Exits(0)
            .Output.Split('\n', StringSplitOptions.TrimEntries);
        string Line(string key) => printed.Single(line => line.StartsWith(key, StringComparison.Ordinal))[key.Length..];
        File.WriteAllLines(
            scratch["case.yaml"],
            File.ReadAllLines(scratch["case.yaml"])
                .Select(line =>
                    line.Split(':')[0] switch
                    {
                        "time" => "time:" + Line("time:"),
                        "    demand" => "    demand:" + Line("demand:"),
                        _ => line,
                    }
                )
        );
        Child.IesIn(scratch.Root, "simulate", "case.yaml", "--out", "run").Exits(0);
        Near.Equal(2, ResultFiles.Figure(scratch["run"], "assets.homes.demand_mwh"));
        Assert.Contains("exists already", Child.IesIn(scratch.Root, "new", "--out", ".").Exits(2).Errors);
        Assert.Contains("meter.csv", File.ReadAllText(scratch["case.yaml"]));
    }
}
