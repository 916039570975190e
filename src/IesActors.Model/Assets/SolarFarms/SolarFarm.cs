using IesActors.Input.Documents;
using IesActors.Model.Assets;
using IesActors.Model.Assets.Renewables;
using IesActors.Model.Assets.SolarFarms;

[assembly: AssetType(
    "solar_farm",
    typeof(SolarFarm),
    Order = 40,
    Headlines = ["generated_mwh", "curtailed_used_share"]
)]

namespace IesActors.Model.Assets.SolarFarms;

internal sealed class SolarFarm : RenewableFarm
{
    private static readonly string[] SkyKeys = ["ghi", "dni", "dhi"];
    private static readonly string[] OneAxisKeys = ["max_rotation", "backtracking", "ground_coverage"];
    private static readonly string[] SiteKeys =
    [
        "latitude",
        "longitude",
        "tracking",
        "tilt",
        "azimuth",
        "albedo",
        .. OneAxisKeys,
    ];

    [Key(
        "The irradiance on the plane of the array, instead of `available`. A weather file's is on level ground: give that as `ghi`.",
        Measure.Irradiance,
        Allowed.Any
    )]
    public Series? Irradiance { get; init; }

    [Key(
        "The global horizontal irradiance, instead of `available`. It is [transposed](solar.md) to the plane of the array.",
        Measure.Irradiance,
        Allowed.Any
    )]
    public Series? Ghi { get; init; }

    [Key("The direct normal irradiance, beside `ghi` or `dhi`.", Measure.Irradiance, Allowed.Any)]
    public Series? Dni { get; init; }

    [Key("The diffuse horizontal irradiance, beside `ghi` or `dni`.", Measure.Irradiance, Allowed.Any)]
    public Series? Dhi { get; init; }

    [Key("The site's latitude. South is negative.", Measure.Angle, Allowed.Any)]
    public double? Latitude { get; init; }

    [Key("The site's longitude. West is negative.", Measure.Angle, Allowed.Any)]
    public double? Longitude { get; init; }

    [Key("How the panels follow the sun.")]
    public Tracking Tracking { get; init; }

    [Key("The slope of fixed panels, or of a tracker's axis, which is level by default.", Measure.Angle)]
    public double? Tilt { get; init; }

    [Key(
        "The way that the panels, or a tracker's axis, face: clockwise from north, so 180 deg is south. The default is towards the equator.",
        Measure.Angle,
        Allowed.Any
    )]
    public double? Azimuth { get; init; }

    [Key("How far a tracker turns about its one axis, to either side.", Measure.Angle)]
    public double MaxRotation { get; init; } = 45;

    [Key("The rows of a one-axis tracker turn back under a low sun, so as not to shade each other.")]
    public bool Backtracking { get; init; } = true;

    [Key(
        "The ground coverage ratio of a one-axis tracker: the width of a row over the distance between axes.",
        Measure.Share,
        Allowed.PositiveFraction
    )]
    public double GroundCoverage { get; init; } = 0.4;

    [Key("The share of light that the ground reflects.", Measure.Share, Allowed.Fraction)]
    public Series Albedo { get; init; } = new(0.2);

    [Key("The temperature of the air.", Measure.Temperature, Allowed.Positive)]
    public Series? Temperature { get; init; }

    [Key("The cells' temperature at 800 W/m² in air of 20 °C.", Measure.Temperature, Allowed.Positive)]
    public double Noct { get; init; } = 318.15;

    [Key("The change of power with the cells' temperature.", Measure.PerKelvin, Allowed.Any)]
    public double TemperatureCoefficient { get; init; } = -0.0047;

    [Key("Soiling, shading, wiring and other losses before the inverter.", Measure.Share, Allowed.Fraction)]
    public double Losses { get; init; } = 0.14;

    [Key("The inverter's efficiency.", Measure.Share, Allowed.PositiveFraction)]
    public double InverterEfficiency { get; init; } = 0.96;

    [Key("The array's rating over the inverter's, at which output is clipped.", Measure.Number, Allowed.Positive)]
    public double DcAcRatio { get; init; } = 1.2;

    /// <summary>The key is there, and not left empty.</summary>
    public bool Gives(string key) => Source[key] is not (null or ScalarNode { IsNull: true });

    public override string Label => "sun";

    protected override void CheckKeys(Binder binder)
    {
        var skyKey = Array.Find(SkyKeys, Has);
        if (skyKey is null)
        {
            RefuseSite(binder.Problems);
        }

        SetPotential(
            binder,
            skyKey ?? "irradiance",
            ["temperature", "noct", "temperature_coefficient", "losses", "inverter_efficiency", "dc_ac_ratio"],
            () => skyKey is null ? FromPlane(binder) : FromSky(binder, skyKey)
        );
        foreach (var key in (string[])["irradiance", "available", "capacity_factor", .. SkyKeys])
        {
            foreach (var column in SlicedWeather.EntryOf(this, key, binder)?.Column ?? [])
            {
                if (IrradianceColumns.Doubt(key, column) is { } doubt)
                {
                    binder.Warnings.Add($"{Path}.{key}: {doubt}");
                }
            }
        }
    }

    // A plan's blocks have a time of day only through the steps that they are derived from. A flow without 'time' gets the epoch.
    private static StepHorizon? Clock(Horizon horizon) =>
        horizon switch
        {
            StageHorizon plan => plan.Chronology?.Steps,
            StepHorizon steps when steps.Start != DateTimeOffset.UnixEpoch || steps.Steps > 1 => steps,
            _ => null,
        };

    private void RefuseSite(Problems problems)
    {
        if (Array.Find(SiteKeys, Has) is { } key)
        {
            Reject(
                problems,
                key,
                Has("irradiance")
                    ? "This has no effect, since 'irradiance' is on the plane of the array already. If the series is on level ground, write it as 'ghi'."
                    : "This has no effect without 'ghi'. Remove it."
            );
        }
    }

    private Series? FromPlane(Binder binder)
    {
        Require(binder.Problems, "'irradiance'", "temperature", "capacity");
        if (Irradiance is null || Temperature is null || Capacity is not { } rating)
        {
            return null;
        }

        return SlicedWeather.MeanPower(this, binder, ["irradiance", "temperature"], weather =>
        {
            var sun = weather["irradiance"];
            var air = weather["temperature"];
            return Series.From(i => rating * Yield(new(Math.Max(0, sun[i]), Math.Max(0, sun[i])), air[i]), sun, air);
        });
    }

    private Series? FromSky(Binder binder, string skyKey)
    {
        var problems = binder.Problems;
        var before = problems.Count;
        CheckSkyKeys(problems, skyKey);
        if (problems.Count > before || binder.Horizon is not { } horizon)
        {
            return null;
        }

        if (Clock(horizon) is not { } steps)
        {
            Reject(
                problems,
                skyKey,
                "The sun's place needs dates and times of day. Give the case a 'time' section, and a plan 'from_series: true'; "
                    + "or give 'available' or 'irradiance' for each block instead."
            );
            return null;
        }

        // Light that was taken at an instant needs the sun of that instant. The sun of an hour ago stands over a site 15° to the west.
        var lag = SlicedWeather.EntryOf(this, skyKey, binder) is { Time: not null } light
            ? binder.SeriesFiles.Lag(light)
            : TimeSpan.Zero;
        var site = new Site(Latitude!.Value, Longitude!.Value - (15 * lag.TotalHours));
        var path = SunPath.Of(site, steps, binder.SeriesFiles);
        if (problems.Try(() => new SiteWeather(this, binder, path)) is not { } weather)
        {
            return null;
        }

        binder.Warnings.AddRange(WeatherDoubts.Of(path, weather.Rows).Select(doubt => $"{Path}: {doubt}"));
        var mounting = Mount(binder.Warnings);
        var power = weather.Periods.Means(member =>
        {
            var sun = path[weather.Periods.SliceOf(member)];
            var albedo = weather.Albedo?[member] ?? Albedo.Max;
            var dni = Math.Clamp(weather.Dni[member], 0, sun.Lit * sun.Extraterrestrial);
            var dhi = Math.Max(0, weather.Dhi[member]);
            var plane = Transposition.OnPlane(sun, mounting.Towards(sun.Direction), dni, dhi, albedo);
            return Capacity!.Value * Yield(plane, weather.Air[member]);
        });
        return SlicedWeather.InService(this, binder, new Series(power));
    }

    private void CheckSkyKeys(Problems problems, string skyKey)
    {
        Forbid(problems, $"beside '{skyKey}'", "irradiance");
        Forbid(problems, "without 'tracking: one_axis'", Tracking == Tracking.OneAxis ? [] : OneAxisKeys);
        Forbid(problems, "on two axes", Tracking == Tracking.TwoAxis ? ["tilt", "azimuth"] : []);
        foreach (var key in (string[])["latitude", "longitude", "temperature", "capacity"])
        {
            RejectIf(!Gives(key), null, $"'{key}' is missing; '{skyKey}' needs it.");
        }

        RejectIf(Ghi is null && (Dni is null || Dhi is null), skyKey, "Give 'ghi', or both 'dni' and 'dhi'.");
        RejectIf(
            Tracking == Tracking.Fixed && Tilt is null,
            null,
            "'tilt' is missing. Give the panels' slope, which is 0 deg if they lie flat, or give 'tracking'."
        );
        RejectIf(Latitude is < -90 or > 90, "latitude", "It must be from -90 deg (south) to 90 deg (north).");
        RejectIf(Longitude is < -180 or > 360, "longitude", "It must be from -180 deg (west) to 360 deg (east).");
        RejectIf(Tilt > 90, "tilt", "It must be from 0 deg (flat) to 90 deg (upright).");
        RejectIf(MaxRotation > 90, "max_rotation", "It must be from 0 deg to 90 deg, to either side.");
        RejectIf(
            Azimuth is < 0 or > 360,
            "azimuth",
            "It must be from 0 deg to 360 deg, clockwise from north: 90 deg is east, and 180 deg south."
        );

        void RejectIf(bool isWrong, string? key, string message)
        {
            if (isWrong)
            {
                Reject(problems, key, message);
            }
        }
    }

    private Mounting Mount(List<string> warnings)
    {
        var toEquator = Latitude >= 0 ? 180 : 0;
        var azimuth = Azimuth ?? toEquator;

        // Other tools count from the south, or from the equator.
        if (Tilt > 0 && Math.Abs(Latitude!.Value) > 23.5 && double.CosPi((azimuth - toEquator) / 180) < -0.7)
        {
            warnings.Add(
                $"{Path}.azimuth: The panels face away from the equator. The azimuth counts clockwise from north, so {toEquator} deg faces it here."
            );
        }

        return new(Tracking, Tilt ?? 0, azimuth, MaxRotation, GroundCoverage, Backtracking);
    }

    // T_cell = T_air + (NOCT − 20 °C) · G / 800;  P / P_rated = G / 1000 · (1 + γ · (T_cell − 25 °C))
    private double Yield(PlaneIrradiance irradiance, double air)
    {
        var cell = air + ((Noct - 293.15) * irradiance.Incident / 800);
        var direct = irradiance.Transmitted / 1000 * (1 + (TemperatureCoefficient * (cell - 298.15))) * (1 - Losses);
        return Math.Clamp(direct * InverterEfficiency, 0, 1 / DcAcRatio);
    }
}
