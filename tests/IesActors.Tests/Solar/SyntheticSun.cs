using IesActors.Input.Files;

namespace IesActors.Tests.Solar;

/// <summary>Synthetic weather at 40° north on the prime meridian, and cases round it.</summary>
internal static class SyntheticSun
{
    public const string Position = "latitude: 40 deg, longitude: 0 deg";
    public const string FromGhi = $"{Position}, tilt: 30 deg, ghi: {{file: sun.csv, column: GHI, unit: W/m2, time: t}}";
    public const string TwoDays = "{start: 2026-04-15T00:00Z, step: 1 h, steps: 48}";

    /// <summary>
    /// Hours of 15 and 16 April, when the declination is 10° and the sun crosses the meridian at noon. The second day of
    /// 2026 is cloudy, and so are the mornings of 2025.
    /// </summary>
    public static CaseFile File { get; } = Cases.File("sun.csv", "t,GHI,DNI,DHI\n" + Year(2025) + Year(2026));

    /// <summary>A farm, s, that gives 1 MW for each 1,000 W/m² that pass its glass.</summary>
    public static string Yaml(string keys, string time = TwoDays, string rest = "") =>
        $$"""
            format: 1
            {{(time is null ? "" : $"time: {time}")}}
            power: {buses: [b]}
            assets:
              town: {type: load, bus: b, demand: 5 MW}
              grid: {type: grid, bus: b, price: 1 $/MWh}
              s: {type: solar_farm, bus: b, capacity: 1 MW, temperature: 25 °C, temperature_coefficient: 0 1/K, losses: 0 %,
                  inverter_efficiency: 100 %, dc_ac_ratio: 0.5, {{keys}}}
            {{rest}}
            """;

    public static Case Load(string keys, string time = TwoDays, params CaseFile[] more) =>
        Cases.Source(Yaml(keys, time), [File, .. more]).Load(Study.Simulate);

    public static double[] Potential(Case system)
    {
        var farm = (IesActors.Model.Assets.SolarFarms.SolarFarm)system.Asset("s");
        return [.. Enumerable.Range(0, system.Horizon.Periods).Select(period => farm.Potential[period])];
    }

    public static string Column(string name, string more = "") =>
        $"{{file: sun.csv, column: {name}, unit: W/m2, time: t{more}}}";

    private static string Year(int year) =>
        string.Concat(
            Enumerable
                .Range(0, 48)
                .Select(hour =>
                {
                    var height =
                        (double.SinPi(40 / 180.0) * double.SinPi(10 / 180.0))
                        + (double.CosPi(40 / 180.0) * double.CosPi(10 / 180.0) * double.CosPi((hour - 11.5) / 12));
                    var isCloudy = year == 2025 ? hour % 24 < 12 : hour >= 24;
                    var dni = height <= 0 || isCloudy ? 0 : 900 * Math.Sqrt(height);
                    var dhi = Math.Max(0, height) * (isCloudy ? 300 : 120);
                    return $"{new DateTime(year, 4, 15).AddHours(hour):s},{(dni * height) + dhi},{dni},{dhi}\n";
                })
        );
}
