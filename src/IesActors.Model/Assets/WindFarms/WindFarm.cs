using IesActors.Model.Assets;
using IesActors.Model.Assets.Renewables;
using IesActors.Model.Assets.SolarFarms;
using IesActors.Model.Assets.WindFarms;

[assembly: AssetType("wind_farm", typeof(WindFarm), Order = 30, Headlines = ["generated_mwh", "curtailed_used_share"])]

namespace IesActors.Model.Assets.WindFarms;

internal sealed class WindFarm : RenewableFarm
{
    private const double CurveDensity = 1.225;
    private const double DryAirConstant = 287.058;

    [Key("The wind speed, instead of `available`.", Measure.WindSpeed)]
    public Series? WindSpeed { get; init; }

    [Key("The turbine's power at each wind speed, in air of 1.225 kg/m³.")]
    public PowerCurve? PowerCurve { get; init; }

    [Key("The height of `wind_speed`, if it is not the hub's.", Measure.Length, Allowed.Positive)]
    public double? MeasuredAt { get; init; }

    [Key("The height of the hub.", Measure.Length, Allowed.Positive)]
    public double? HubHeight { get; init; }

    [Key("The roughness length of the terrain, for the logarithmic wind profile.", Measure.Length, Allowed.Positive)]
    public double? Roughness { get; init; }

    [Key("The density of the air at the hub.", Measure.Density, Allowed.Positive)]
    public Series? AirDensity { get; init; }

    [Key("With `air_pressure`, instead of `air_density`.", Measure.Temperature, Allowed.Positive)]
    public Series? AirTemperature { get; init; }

    [Key("With `air_temperature`, instead of `air_density`.", Measure.Pressure, Allowed.Positive)]
    public Series? AirPressure { get; init; }

    [Key("Wake, electrical and availability losses.", Measure.Share, Allowed.Fraction)]
    public double Losses { get; init; }

    public override double Rating => Capacity ?? PowerCurve?.Peak ?? Potential.Max;

    public override string Label => "wind";

    protected override void CheckKeys(Binder binder) =>
        SetPotential(
            binder,
            "wind_speed",
            [
                "power_curve",
                "measured_at",
                "hub_height",
                "roughness",
                "air_density",
                "air_temperature",
                "air_pressure",
                "losses",
            ],
            () => FromWind(binder)
        );

    private Series? FromWind(Binder binder)
    {
        var problems = binder.Problems;
        var before = problems.Count;
        Require(problems, "'wind_speed'", "power_curve");
        Require(
            problems,
            "the wind profile",
            (MeasuredAt ?? HubHeight ?? Roughness) is null ? [] : ["measured_at", "hub_height"]
        );
        Require(problems, "the wind profile", MeasuredAt == HubHeight ? [] : ["roughness"]);
        Require(
            problems,
            "the air's density",
            (AirTemperature ?? AirPressure) is null ? [] : ["air_temperature", "air_pressure"]
        );
        Forbid(problems, "beside 'air_temperature'", AirTemperature is null ? [] : ["air_density"]);
        if (Roughness >= MeasuredAt || Roughness >= HubHeight)
        {
            Reject(problems, "roughness", "It must be well below both heights. Open farmland has about 0.03 m.");
        }

        return problems.Count > before || WindSpeed is null || PowerCurve is not { } curve
            ? null
            : SlicedWeather.MeanPower(
                this,
                binder,
                ["wind_speed", "air_density", "air_temperature", "air_pressure"],
                weather => PowerIn(weather, curve)
            );
    }

    private Series PowerIn(Dictionary<string, Series> weather, PowerCurve curve)
    {
        var speed = weather["wind_speed"];
        var density = weather.GetValueOrDefault("air_density");
        var temperature = weather.GetValueOrDefault("air_temperature");
        var pressure = weather.GetValueOrDefault("air_pressure");

        // v_hub = v · ln(h_hub / z₀) / ln(h / z₀); thinner air acts as a wind slower by (ρ / 1.225)^⅓ (IEC 61400-12-1).
        var shear = (HubHeight, MeasuredAt, Roughness) is ({ } hub, { } height, { } roughness)
            ? Math.Log(hub / roughness) / Math.Log(height / roughness)
            : 1;
        double Density(int i) =>
            density?[i] ?? (pressure?[i] * 1e5 / (DryAirConstant * temperature?[i])) ?? CurveDensity;
        return Series.From(
            i => (1 - Losses) * curve.At(speed[i] * shear * Math.Cbrt(Density(i) / CurveDensity)),
            speed,
            density,
            temperature,
            pressure
        );
    }
}
