using IesActors.Model.Assets.SolarFarms;
using static IesActors.Tests.Solar.SyntheticSun;

namespace IesActors.Tests.Solar;

public class SolarMistakeTests
{
    [Theory]
    [InlineData("GHI (W/m^2)")]
    [InlineData("Clearsky GHI")]
    [InlineData("ghi_w_m2")]
    [InlineData("GHI*")]
    [InlineData("Global Horizontal Radiation")]
    [InlineData("globalhorizontalirradiance")]
    [InlineData("GlobHor")]
    [InlineData("G(h)")]
    [InlineData("H(h)_m")]
    [InlineData("ALLSKY_SFC_SW_DWN")]
    [InlineData("shortwave_radiation (W/m²)")]
    [InlineData("shortwave_radiation_sum")]
    [InlineData("ssrd")]
    [InlineData("surface_solar_radiation_downwards")]
    [InlineData("SWGDN")]
    [InlineData("rsds")]
    [InlineData("Globalstrahlung")]
    [InlineData("FG_LBERG")]
    [InlineData("Global radiation [kWh/m2]")]
    public void GhiIsKnownByItsName(string column)
    {
        Assert.Contains("Write it as 'ghi', and add 'latitude'", IrradianceColumns.Doubt("irradiance", column));
        Assert.Null(IrradianceColumns.Doubt("ghi", column));
    }

    [Theory]
    [InlineData("irradiance", "irradiance_w_m2")]
    [InlineData("irradiance", "Plane of Array Irradiance (W/m^2)")]
    [InlineData("irradiance", "G(i)")]
    [InlineData("irradiance", "poa_global")]
    [InlineData("irradiance", "global_tilted_irradiance")]
    [InlineData("irradiance", "Shanghai")]
    [InlineData("available", "horizontal_tracker_mw")]
    [InlineData("available", "Horizon Solar")]
    [InlineData("available", "GS_1")]
    [InlineData("dni", "Beam Irradiance")]
    [InlineData("dni", "Gb(n)")]
    [InlineData("dni", "ALLSKY_SFC_SW_DNI")]
    [InlineData("dhi", "Diffuse Horizontal Radiation")]
    [InlineData("dhi", "ALLSKY_SFC_SW_DIFF")]
    public void OtherNamesPass(string key, string column) => Assert.Null(IrradianceColumns.Doubt(key, column));

    [Theory]
    [InlineData("irradiance", "DNI", "as 'ghi' instead")]
    [InlineData("available", "GHI", "taken for the farm's output")]
    [InlineData("ghi", "G(i)", "Write it as 'irradiance'")]
    [InlineData("dni", "DHI", "Write it as 'dhi'")]
    [InlineData("dni", "direct_radiation", "the beam alone on level ground")]
    public void AColumnUnderTheWrongKeyIsSentToTheRightOne(string key, string column, string advice) =>
        Assert.Contains(advice, IrradianceColumns.Doubt(key, column));

    [Fact]
    public void ARunWarnsOfGhiGivenAsIrradiance() =>
        Assert.StartsWith(
            "assets.s.irradiance: By its name, 'GHI' is",
            Assert.Single(Load($"irradiance: {Column("GHI")}").Warnings)
        );

    [Theory]
    [InlineData("time: t", "time: t, zone: +01:00", "1 h earlier")]
    [InlineData("longitude: 0", "longitude: 100", "6.7 h later")]
    [InlineData("latitude: 40", "latitude: -40", "below the horizon")]
    [InlineData("unit: W/m2", "unit: kW/m2", "'unit'")]
    [InlineData("unit: W/m2", "unit: J/m2", "The irradiance is only")]
    [InlineData("tilt: 30 deg", "tilt: 30 deg, azimuth: 0 deg", "180 deg faces it here")]
    [InlineData("tilt: 30 deg", "tilt: 30 deg, dni: 0 W/m2, dhi: 10 W/m2", "add up to")]
    public void DataThatDoesNotFitTheSiteIsWarnedOf(string right, string wrong, string warning)
    {
        var system = Load(
            FromGhi.Replace(right, wrong, StringComparison.Ordinal),
            "{start: 2026-04-15T00:00Z, step: 1 h, steps: 24}"
        );
        Assert.Contains(warning, Assert.Single(system.Warnings));
    }

    [Fact]
    public void MonthlyMeansAreWarnedOf() =>
        Assert.Contains(
            "a week or more",
            Assert.Single(
                Load(
                    $"{Position}, tilt: 30 deg, ghi: 200 W/m2",
                    "{start: 2026-04-01T00:00Z, step: 30 d, steps: 1}"
                ).Warnings
            )
        );

    [Theory]
    [InlineData("ghi: 1 W/m2, tilt: 0 deg, longitude: 0 deg", "'latitude' is missing")]
    [InlineData("ghi: 1 W/m2, tilt: 0 deg, longitude: 0 deg, latitude: ", "'latitude' is missing")]
    [InlineData("ghi: 1 W/m2, tilt: 0 deg, longitude: 40 deg, latitude: -105 deg", "from -90 deg")]
    [InlineData($"{Position}, ghi: 1 W/m2", "'tilt' is missing")]
    [InlineData($"{Position}, dni: 1 W/m2, tilt: 0 deg", "Give 'ghi', or both")]
    [InlineData($"{Position}, irradiance: 1 W/m2, tilt: 30 deg", "write it as 'ghi'")]
    [InlineData($"{Position}, ghi: -999 W/m2, tilt: 30 deg", "under 'missing'")]
    [InlineData($"{FromGhi}, irradiance: 1 W/m2", "beside 'ghi'")]
    [InlineData($"{FromGhi}, azimuth: -45 deg", "clockwise from north")]
    [InlineData($"{FromGhi}, tracking: two_axis", "no effect on two axes")]
    [InlineData($"{FromGhi}, backtracking: true", "without 'tracking: one_axis'")]
    public void KeysThatDoNotGoTogetherAreRefused(string keys, string message) =>
        Assert.Contains(message, Assert.Single(Cases.Problems(Yaml(keys), SyntheticSun.File)).Message);
}
