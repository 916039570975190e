using IesActors.Input.Files;
using IesActors.Model.Assets.Renewables;
using IesActors.Studies.Scenarios;

namespace IesActors.Tests.Simulating;

/// <summary>A step or a load block gets the mean of a farm's power, which is not the power in the mean weather.</summary>
public class MeanPowerTests
{
    // Nothing up to 4 m/s, then 1 MW for each m/s up to 12 m/s, and nothing above 25 m/s.
    private const string Turbine =
        "type: wind_farm, power_curve: {speeds: [4 m/s, 12 m/s, 25 m/s], power: [0 MW, 8 MW, 8 MW]}";
    private const string Wind = Turbine + ", wind_speed: {file: weather.csv, column: wind, unit: m/s, time: t}";

    // 1 MW for each 1,000 W/m², clipped at 0.5 MW.
    private const string Sun =
        "type: solar_farm, capacity: 1 MW, temperature: 25 °C, temperature_coefficient: 0 1/K, losses: 0 %, "
        + "inverter_efficiency: 100 %, dc_ac_ratio: 2, irradiance: {file: weather.csv, column: poa, unit: W/m2, time: t}";

    private const string Hours = "step: 1 h, steps: 4";
    private const string OneStep = "step: 4 h, steps: 1";

    private static readonly CaseFile Weather = Cases.File(
        "weather.csv",
        """
        t,wind,poa
        2025-01-01T00:00Z,0,0
        2025-01-01T01:00Z,0,0
        2025-01-01T02:00Z,0,0
        2025-01-01T03:00Z,16,0
        2026-01-01T00:00Z,0,0
        2026-01-01T01:00Z,6,200
        2026-01-01T02:00Z,14,800
        2026-01-01T03:00Z,28,1000
        """
    );

    // The turbine gives 0, 2, 8 and 0 MW, though 8 MW at the mean of 12 m/s. The array gives 0, 0.2, 0.5 and 0.5 MW.
    [Theory]
    [InlineData(Wind, 2.5)]
    [InlineData(Sun, 0.3)]
    public void BlocksAndLongStepsHoldTheMeanPower(string farm, double mean)
    {
        Near.Equal([mean], Potential(Source(farm, Hours).Load(Study.Plan)));
        Near.Equal([mean], Potential(Source(farm, OneStep).Load(Study.Plan)));
        Near.Equal([mean], Potential(Source(farm, OneStep).Load(Study.Simulate)));
    }

    [Fact]
    public void AStepAcrossTwoRowsGetsThePowerOfBoth() =>
        Near.Equal([1, 5, 4], Potential(Source(Wind, "step: 1 h, steps: 3", start: "00:30").Load(Study.Simulate)));

    // Air of an eighth of the density acts as half the wind, so the turbine gives 0, 2, 3 and 8 MW.
    [Fact]
    public void TheAirOfEachStepMeetsItsOwnWind()
    {
        var farm = $"{Wind}, air_density: {Cases.Values("kg/m3", 1.225, 1.225, 1.225 / 8, 1.225 / 8)}";
        Near.Equal([3.25], Potential(Source(farm, Hours).Load(Study.Plan)));
    }

    // Half the wind gives 0, 0, 3 and 8 MW, and that of 2025 gives 0, 0, 0 and 8 MW.
    [Theory]
    [InlineData("{applies_to: assets.farm.wind_speed, factor: {values: [0.5]}}", "", 2.75)]
    [InlineData("{applies_to: assets.farm.wind_speed.scale, factor: {values: [0.5]}}", ", scale: 1", 2.75)]
    [InlineData("{applies_to: assets.farm.wind_speed, years: [2025]}", "", 2)]
    public void ADrawChangesTheWindOfEachRow(string source, string keys, double mean)
    {
        var farm = Wind.Replace("time: t", "time: t" + keys, StringComparison.Ordinal);
        Near.Equal([mean], Drawn(farm, Hours, source, Study.Plan));
        Near.Equal([mean], Drawn(farm, OneStep, source, Study.Simulate));
    }

    // An outage is drawn by the element's name, so a farm with a fixed output shows the share of time in service.
    [Theory]
    [InlineData(Wind, 2.5)]
    [InlineData(Sun, 0.3)]
    public void AnOutageTakesItsShareOfThePower(string farm, double mean)
    {
        const string Outage = "{applies_to: assets.farm, outage: {time_to_failure: 0.2 h, repair_time: 0.2 h}}";
        var inService = Drawn("type: wind_farm, available: 1 MW", Hours, Outage, Study.Plan)[0];
        Assert.InRange(inService, 0.1, 0.9);
        Near.Equal([inService * mean], Drawn(farm, Hours, Outage, Study.Plan));
    }

    private static CaseSource Source(string farm, string steps, string rest = "", string start = "00:00") =>
        Cases.Source(
            $$"""
            format: 1
            time: {start: 2026-01-01T{{start}}Z, {{steps}} }
            plan: {stages: 1, blocks: [4 h], from_series: true}
            power: {buses: [b]}
            assets:
              grid: {type: grid, bus: b}
              farm: {bus: b, {{farm}} }
            {{rest}}
            """,
            Weather
        );

    private static double[] Drawn(string farm, string steps, string uncertain, Study study)
    {
        var source = Source(farm, steps, $"uncertainty: {{u: {uncertain}}}");
        var uncertainty = new Uncertainty(source, study);
        return Potential(source.Load(study, adjustments: uncertainty.Draw(1, 1), baseline: uncertainty.Base));
    }

    private static double[] Potential(Case system)
    {
        var farm = (RenewableFarm)system.Asset("farm");
        return [.. Enumerable.Range(0, system.Horizon.Periods).Select(period => farm.Potential[period])];
    }
}
