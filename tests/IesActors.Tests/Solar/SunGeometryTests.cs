using System.Globalization;
using IesActors.Model.Assets.SolarFarms;

namespace IesActors.Tests.Solar;

/// <summary>Values that are credited to pvlib are those that its own tests expect.</summary>
public class SunGeometryTests
{
    // The example of Reda and Andreas, Solar Position Algorithm (NREL). Their zenith includes 0.016° of refraction.
    [Fact]
    public void TheSunStandsWhereNrelsAlgorithmPutsIt()
    {
        var sun = new Site(39.742476, -105.1786).SunAt(Ticks("2003-10-17T12:30:30-07:00"));
        Assert.InRange(Between(sun, Direction.Of(50.11162 + 0.016, 194.34024)), 0, 0.015);
        Assert.Equal(25.187, Between(sun, Direction.Of(30, 170)), 0.03);
    }

    // From NREL's calculator, for 35° south. The sun's centre rises and sets 0.8333° below the horizon.
    [Theory]
    [InlineData("1996-07-05", "07:08:15", "12:04:36", "17:01:04")]
    [InlineData("2004-12-04", "04:38:57", "11:50:22", "19:02:03")]
    public void TheSouthernSunRisesAndSetsOnTime(string day, string rise, string noon, string set)
    {
        Direction At(string time) => new Site(-35, 0).SunAt(Ticks($"{day}T{time}Z"));
        Assert.All([rise, set], time => Assert.Equal(90.8333, Between(At(time), Direction.Of(0, 0)), 0.1));
        Assert.Equal(0, At(noon).East, 3e-4);
        Assert.True(At(rise).East > 0 && At(noon).North > 0 && At(set).East < 0);
    }

    // The Earth is 0.9833 au from the sun in early January, and 1.0167 au in early July.
    [Theory]
    [InlineData("2026-01-03T12:00Z", 0.9833)]
    [InlineData("2026-07-05T12:00Z", 1.0167)]
    public void SunlightFallsWithTheSquareOfTheDistance(string time, double distance) =>
        Near.Equal(1366.1 / (distance * distance), Site.Extraterrestrial(Ticks(time)), 2e-4);

    // pvlib, for a ground coverage of 2/7.
    [Theory]
    [InlineData(60, 90, 0, 0, 45, true, 45, 90)]
    [InlineData(80, 90, 0, 0, 90, false, 80, 90)]
    [InlineData(80, 90, 0, 0, 90, true, 27.42833, 90)]
    [InlineData(30, 135, 30, 180, 90, true, 35.98741, 142.6573)]
    [InlineData(30, 135, 30, 0, 90, true, 42.5152, 50.96969)]
    [InlineData(30, 180, 0, 90, 90, true, 30, 180)]
    public void ATrackerTurnsAboutItsAxis(
        double zenith,
        double azimuth,
        double axisTilt,
        double axisAzimuth,
        double limit,
        bool backtracking,
        double panelTilt,
        double panelAzimuth
    )
    {
        var tracker = new Mounting(Tracking.OneAxis, axisTilt, axisAzimuth, limit, 2 / 7.0, backtracking);
        var normal = tracker.Towards(Direction.Of(zenith, azimuth)).Normal;
        Assert.InRange(Between(normal, Direction.Of(panelTilt, panelAzimuth)), 0, 1e-3);
    }

    // Rows of 1 m that stand 2.5 m apart catch all the beam that falls on 2.5 m of ground, and no more, however they are turned.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UnderALowSunRowsShareTheBeamThatReachesTheField(bool backtracking)
    {
        var sun = Direction.Of(80, 270);
        var facing = new Mounting(Tracking.OneAxis, 0, 180, 60, 0.4, backtracking).Towards(sun);
        Near.Equal(2.5 * sun.Up, sun.Dot(facing.Normal) * facing.Unshaded);
        Assert.Equal(backtracking, facing.Unshaded > 0.999999);
    }

    // pvlib, for a panel that slopes 40° to the south. It holds itself to the first and last only within a few digits.
    [Theory]
    [InlineData(82.85457044, 66.71410338, 7.58831596, 316.1949056, 40.46149818, 31.46046871)]
    [InlineData(10.56413562, 144.76567754, 1.01688136, 939.95469881, 118.45831879, 109.084332)]
    [InlineData(72.41687122, 287.04104128, 3.27930443, 646.22886049, 62.03376265, 45.45539877)]
    public void TheSkyFollowsPerez(double zenith, double azimuth, double airMass, double dni, double dhi, double sky)
    {
        var sun = new Sun(Direction.Of(zenith, azimuth), 1, 1321.16558, double.DegreesToRadians(zenith), airMass, 0, 0);
        var shaded = new Facing(Direction.Of(40, 180), Unshaded: 0);
        Near.Equal(sky, Transposition.OnPlane(sun, shaded, dni, dhi, albedo: 0).Incident, 2e-4);
    }

    // pvlib's physical model of the glass.
    [Theory]
    [InlineData(0, 1)]
    [InlineData(45, 0.98797788)]
    [InlineData(67.5, 0.8893998)]
    public void GlassReflectsASlantingBeam(double incidence, double passing)
    {
        var sun = new Sun(Direction.Of(incidence, 180), 1, 1366, double.DegreesToRadians(incidence), 1, 0, 0);
        var plane = Transposition.OnPlane(sun, new(Direction.Of(0, 0)), dni: 900, dhi: 0, albedo: 0.2);
        Near.Equal(passing, plane.Transmitted / plane.Incident, 1e-7);
    }

    // pvlib.
    [Theory]
    [InlineData(0.405723511, 41.5703604 / 50)]
    [InlineData(0.718132729, 0.217860117)]
    public void TheDiffuseShareOfAnHourFollowsErbs(double clearness, double share) =>
        Near.Equal(share, Erbs.DiffuseShare(clearness, hours: 1, daylight: 1), 1e-6);

    private static long Ticks(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcTicks;

    private static double Between(Direction a, Direction b) =>
        double.RadiansToDegrees(Math.Acos(Math.Min(1, a.Dot(b))));
}
