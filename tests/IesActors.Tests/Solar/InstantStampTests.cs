using static IesActors.Tests.Solar.SyntheticSun;

namespace IesActors.Tests.Solar;

/// <summary>NSRDB gives the light at instants. The files here are synthetic, in its layout.</summary>
public class InstantStampTests
{
    private const string Header = "Source,Location ID,Time Zone\nNSRDB,1,0\nYear,Month,Day,Hour,Minute,GHI\n";
    private const string Entry = "file: s.csv, column: GHI, time: [Year, Month, Day, Hour, Minute]";

    [Theory]
    [InlineData("", 1, 2)]
    [InlineData(", shift: -30 min", 1, 2)]
    [InlineData(", shift: -1 h", 2, 3)]
    [InlineData(", stamp: end", 1.5, 2.5)]
    public void ARowAtHalfPastStandsForItsHour(string keys, double first, double second) =>
        Near.Equal(
            [first, second],
            SeriesOf.Read($"{Entry}, unit: MW{keys}", 2, Header + "2026,1,1,0,30,1|2026,1,1,1,30,2|2026,1,1,2,30,3")
        );

    // The light is symmetric about noon, so panels to the east and to the west yield alike if the sun is in its place.
    [Theory]
    [InlineData(30, 60, "")]
    [InlineData(0, 60, "")]
    [InlineData(0, 30, "")]
    [InlineData(0, 30, ", shift: -15 min")]
    public void TheSunStandsWhereItDidAtTheStamp(int firstMinute, int minutesApart, string keys)
    {
        var rows = Enumerable
            .Range(0, 48 * 60 / minutesApart)
            .Select(row => new DateTime(2026, 4, 15).AddMinutes(firstMinute + (row * minutesApart)))
            .Select(time => $"{time:yyyy,M,d,H,m},{900 * Math.Max(0, Height(time.TimeOfDay.TotalHours))}\n");
        var file = Cases.File("s.csv", Header + string.Concat(rows));

        double Energy(int azimuth)
        {
            var system = Load(
                $"{Position}, tilt: 60 deg, azimuth: {azimuth} deg, ghi: {{{Entry}, unit: W/m2{keys}}}",
                "{start: 2026-04-15T00:00Z, step: 1 h, steps: 24}",
                file
            );
            Assert.Empty(system.Warnings);
            return Potential(system).Sum();
        }

        Near.Equal(Energy(90), Energy(270), 0.01);
    }

    // The sine of the sun's height at 40° north, with a declination of 10°.
    private static double Height(double hour) =>
        (double.SinPi(40 / 180.0) * double.SinPi(10 / 180.0))
        + (double.CosPi(40 / 180.0) * double.CosPi(10 / 180.0) * double.CosPi((hour - 12) / 12));
}
