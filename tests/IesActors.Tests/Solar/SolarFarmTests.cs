using IesActors.Input.Files;
using IesActors.Studies.Scenarios;
using static IesActors.Tests.Solar.SyntheticSun;

namespace IesActors.Tests.Solar;

public class SolarFarmTests
{
    private const string TwoBlocks = "plan: {stages: 2, blocks: [17.5 h, 6.5 h]}";

    // At noon on 21 June the sun is 23.44° north. So 45° south of it, or north, a panel that slopes by 45° faces it.
    // The ground adds 0.2 · 800 · cos 45° · (1 − cos 45°) / 2 = 16.57 W/m². A flat panel gets 800 · cos 45°, of which 98.8 % pass.
    [Theory]
    [InlineData("latitude: 68.44 deg, tilt: 45 deg", 0.81657)]
    [InlineData("latitude: -21.56 deg, tilt: 45 deg", 0.81657)]
    [InlineData("latitude: -21.56 deg, tracking: two_axis", 0.81657)]
    [InlineData("latitude: -21.56 deg, tilt: 45 deg, albedo: 0 %", 0.8)]
    [InlineData("latitude: -21.56 deg, tracking: one_axis, azimuth: 90 deg", 0.81657)]
    [InlineData("latitude: -21.56 deg, tracking: one_axis", 0.55888)]
    [InlineData("latitude: -21.56 deg, tilt: 0 deg", 0.55888)]
    [InlineData("latitude: -21.56 deg, tilt: 45 deg, azimuth: 180 deg", 0.01657)]
    public void TheNoonBeamFollowsByHand(string keys, double power) =>
        Near.Equal(
            [power],
            Potential(
                Load(
                    $"{keys}, longitude: 150 deg, dni: 800 W/m2, dhi: 0 W/m2",
                    "{start: 2026-06-21T12:01+10:00, step: 1 min, steps: 1}"
                )
            ),
            2e-4
        );

    [Fact]
    public void AFlatPanelGetsAllDiffuseLightInEveryHour()
    {
        var dhi = Column("DHI");
        var given = Potential(Load($"irradiance: {dhi}"));
        Near.Equal(given, Potential(Load($"{Position}, tilt: 0 deg, ghi: {dhi}, dhi: {dhi}")), 2e-3);
    }

    [Fact]
    public void AnyTwoOfTheThreeIrradiancesAgree()
    {
        double Energy(string keys) => Potential(Load(keys)).Sum();
        var all = Energy($"{FromGhi}, dni: {Column("DNI")}, dhi: {Column("DHI")}");
        Near.Equal(all, Energy($"{FromGhi}, dni: {Column("DNI")}"), 0.005);
        Near.Equal(all, Energy($"{FromGhi}, dhi: {Column("DHI")}"), 0.005);
        Near.Equal(all, Energy(FromGhi), 0.02);
    }

    // The site is symmetric about noon, so half an hour's error in the sun's place would show.
    [Fact]
    public void PanelsToTheEastMirrorThoseToTheWest()
    {
        var keys = $"{FromGhi}, dhi: {Column("DHI")}";
        var east = Potential(Load($"{keys}, azimuth: 90 deg"))[..24];
        var west = Potential(Load($"{keys}, azimuth: 270 deg"))[..24];
        Near.Equal(east, [.. west.Reverse()], 0.01);
        Assert.True(east[8] > 2 * west[8]);
    }

    [Theory]
    [InlineData("2026-04-15T00:00Z", "1 min", 2880, 2e-3)]
    [InlineData("2026-04-15T00:00Z", "40 min", 72, 5e-3)]
    [InlineData("2026-04-15T05:45+05:45", "6 h", 8, 1e-12)]
    [InlineData("2026-04-15T00:00Z", "1 d", 2, 1e-12)]
    public void TheEnergyDoesNotDependOnTheStep(string start, string step, int steps, double tolerance)
    {
        var keys = FromGhi.Replace("time: t", "time: t, zone: UTC", StringComparison.Ordinal);
        var system = Load(keys, $"{{start: {start}, step: {step}, steps: {steps}}}");
        Near.Equal(Potential(Load(keys)).Sum(), Potential(system).Sum() * system.StepHours, tolerance);
        Assert.Empty(system.Warnings);
    }

    // The sun rises at 05:27 and sets at 18:33.
    [Fact]
    public void ADailySumIsSpreadOverTheDaylight()
    {
        var sum = Potential(Load($"irradiance: {Column("GHI")}"))[..24].Sum();
        var file = Cases.File("days.csv", $"t,GHI\n2026-04-15,{sum}\n2026-04-16,1\n");
        var keys = $"{Position}, tilt: 30 deg, ghi: {{file: days.csv, column: GHI, unit: kWh/m2, time: t}}";
        var system = Load(keys, TwoDays, file);
        var hours = Potential(system);
        Assert.Equal(Enumerable.Range(5, 14), Enumerable.Range(0, 24).Where(hour => hours[hour] > 0));
        Near.Equal(Potential(Load(FromGhi))[..24].Sum(), hours[..24].Sum(), 0.02);
        Assert.Empty(system.Warnings);

        // A run over a part of the day gets that part.
        Near.Equal(hours[10..13], Potential(Load(keys, "{start: 2026-04-15T10:00Z, step: 1 h, steps: 3}", file)));
    }

    [Theory]
    [InlineData("2026-06-21", 100)]
    [InlineData("2026-12-21", 0)]
    public void TheMidnightSunAndThePolarNightAreNoFault(string day, double ghi)
    {
        var system = Load(
            $"latitude: 80 deg, longitude: 15 deg, tracking: two_axis, ghi: {ghi} W/m2",
            $"{{start: {day}T00:00Z, step: 1 h, steps: 24}}"
        );
        Assert.All(Potential(system), power => Assert.InRange(power, ghi / 2000, ghi / 250));
        Assert.Empty(system.Warnings);
    }

    [Fact]
    public void APlansBlocksHoldTheYieldOfTheirSteps()
    {
        var hours = Potential(Load(FromGhi));
        var blocks = Potential(Cases.Source(Yaml(FromGhi, rest: TwoBlocks), SyntheticSun.File).Load(Study.Plan));

        // The load is flat, so the second block has the sunniest hours.
        var sunniest = hours[..24].OrderDescending().ToArray();
        Near.Equal((sunniest[..6].Sum() + (sunniest[6] / 2)) / 6.5, blocks[1]);
        Near.Equal(hours[24..].Sum(), (17.5 * blocks[2]) + (6.5 * blocks[3]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WithoutAClockThereIsNoSun(bool isPlan)
    {
        var source = Cases.Source(Yaml($"{Position}, tilt: 30 deg, ghi: 200 W/m2", time: null, rest: TwoBlocks));
        var error = Assert.Throws<InputException>(() => source.Load(isPlan ? Study.Plan : Study.Flow));
        Assert.Contains("needs dates and times of day", error.Message);
    }

    [Theory]
    [InlineData("assets.s.ghi")]
    [InlineData("[assets.s.ghi, assets.s.dni, assets.s.dhi]")]
    public void AFactorOnGhiScalesItsPartsOnce(string paths)
    {
        string Keys(string more) =>
            $"{Position}, tilt: 30 deg, ghi: {Column("GHI", more)}, dni: {Column("DNI", more)}, dhi: {Column("DHI", more)}";
        Near.Equal(
            Potential(Load(Keys(", scale: 0.8"))),
            Drawn(Keys(""), $"{{applies_to: {paths}, factor: {{values: [0.8]}}}}", Study.Simulate)
        );
    }

    [Fact]
    public void ADrawnYearKeepsItsHoursInStepsAndBlocks()
    {
        const string Source = "{applies_to: assets.s.ghi, years: [2025]}";
        string Keys(string more) =>
            $"{Position}, tilt: 60 deg, azimuth: 270 deg, ghi: {Column("GHI", more)}, dhi: {Column("DHI", more)}";
        var expected = Potential(Load(Keys(", shift: 365 d")));
        Near.Equal(expected, Drawn(Keys(""), Source, Study.Simulate));
        var blocks = Drawn(Keys(""), Source, Study.Plan);
        Near.Equal(expected[24..].Sum(), (17.5 * blocks[2]) + (6.5 * blocks[3]));
    }

    [Fact]
    public void ADrawnDayBringsItsWeather()
    {
        var days = Potential(Load(FromGhi)).Chunk(24).Select(day => day.Sum()).ToArray();
        var drawn = Enumerable
            .Range(1, 8)
            .Select(scenario =>
                Drawn(FromGhi, "{applies_to: assets.s.ghi, days_within: 1 d}", Study.Simulate, scenario)[..24].Sum()
            )
            .Select(energy => Array.FindIndex(days, day => Math.Abs(day - energy) < 0.01 * day));
        Assert.Equal([0, 1], drawn.Distinct().Order());
    }

    [Fact]
    public void AnOutageTakesWholeSteps()
    {
        var drawn = Drawn(
            FromGhi,
            "{applies_to: assets.s, outage: {time_to_failure: 2 h, repair_time: 2 h}}",
            Study.Simulate
        );
        var shares = Potential(Load(FromGhi))
            .Zip(drawn)
            .Where(step => step.First > 0)
            .Select(step => step.Second / step.First);
        Assert.Equal([0, 1], shares.Distinct().Order());
    }

    // PVWatts' hourly download for 4 kW near Denver.
    [Fact]
    public void AYearIsWithinTwoPercentOfPvWattsInEveryMonth()
    {
        static string Of(string column, string unit) =>
            $"{{file: data.csv, column: {column}, unit: {unit}, time: [Month, Day, Hour], zone: -07:00}}";
        var year = new Simulated(
            Cases.Yaml(
                8760,
                $$"""
                s: {type: solar_farm, bus: b, capacity: 4 kW, losses: 14.08 %, temperature: {{Of(
                    "Ambient Temperature",
                    "°C"
                )}},
                    latitude: 39.73 deg, longitude: -105.18 deg, tilt: 20 deg, azimuth: 180 deg,
                    dni: {{Of("Beam Irradiance", "W/m2")}}, dhi: {{Of("Diffuse Irradiance", "W/m2")}} }
                published: {type: solar_farm, bus: b, available: {{Of("AC System Output", "W")}} }
                """
            ),
            Reference("pvwatts_8760_rackmount.csv")
        );
        Near.Equal(6.02367124, year["assets.s.available_mwh"], 0.02);
        IEnumerable<double> Months(string farm) =>
            year.Column("solar_farm", "available_mw", farm).Chunk(730).Select(month => month.Sum());
        Assert.All(Months("s").Zip(Months("published")), month =>
            Assert.InRange(month.First / month.Second, 0.98, 1.02)
        );
        Assert.Empty(year.Case.Warnings);
    }

    // The file's own beam and diffuse light are the reference for the estimate from GHI.
    [Theory]
    [InlineData("tilt: 30 deg", 0.01)]
    [InlineData("tracking: one_axis", 0.025)]
    public void ATypicalYearsGhiAloneComesCloseToItsParts(string mounting, double tolerance)
    {
        static string Of(string column) =>
            $"{{file: data.csv, column: {column}, unit: W/m2, time: [Date, Time], typical_year: true}}";
        double Energy(string keys)
        {
            var system = Load(
                $"latitude: 36.1 deg, longitude: -79.95 deg, {mounting}, {keys}",
                "{start: 2028-01-01T00:00Z, step: 1 d, steps: 366}",
                Reference("723170TYA.CSV")
            );
            Assert.Empty(system.Warnings);
            return Potential(system).Sum();
        }

        Near.Equal(
            Energy($"ghi: {Of("GHI")}, dni: {Of("DNI")}, dhi: {Of("DHI")}"),
            Energy($"ghi: {Of("GHI")}"),
            tolerance
        );
    }

    private static CaseFile Reference(string name) =>
        new("data.csv", System.IO.File.ReadAllBytes(Places.Reference($"data/series/weather/{name}")));

    private static double[] Drawn(string keys, string uncertain, Study study, int scenario = 1)
    {
        var source = Cases.Source(Yaml(keys, rest: $"{TwoBlocks}\nuncertainty: {{u: {uncertain}}}"), SyntheticSun.File);
        var uncertainty = new Uncertainty(source, study);
        return Potential(source.Load(study, adjustments: uncertainty.Draw(1, scenario), baseline: uncertainty.Base));
    }
}
