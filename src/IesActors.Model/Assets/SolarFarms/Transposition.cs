namespace IesActors.Model.Assets.SolarFarms;

/// <summary>The irradiance on the plane of the array, which warms it, and the part that passes its glass, in W/m².</summary>
internal readonly record struct PlaneIrradiance(double Incident, double Transmitted);

/// <summary>From the light of the sky to that on a tilted panel.</summary>
internal static class Transposition
{
    private const double RefractiveIndex = 1.526;

    // An extinction of 4 /m over 2 mm of glass.
    private const double Absorption = 0.008;

    private static readonly double HeadOn = Transmittance(1);
    private static readonly double LowestSun = double.CosPi(85.0 / 180);

    // Perez, Ineichen, Seals, Michalsky and Stewart (1990), the composite of all sites.
    private static readonly PerezBin[] Bins =
    [
        new(1.065, -0.008, 0.588, -0.062, -0.060, 0.072, -0.022),
        new(1.230, 0.130, 0.683, -0.151, -0.019, 0.066, -0.029),
        new(1.500, 0.330, 0.487, -0.221, 0.055, -0.064, -0.026),
        new(1.950, 0.568, 0.187, -0.295, 0.109, -0.152, -0.014),
        new(2.800, 0.873, -0.392, -0.362, 0.226, -0.462, 0.001),
        new(4.500, 1.132, -1.237, -0.412, 0.288, -0.823, 0.056),
        new(6.200, 1.060, -1.600, -0.359, 0.264, -1.127, 0.131),
        new(double.PositiveInfinity, 0.678, -0.327, -0.250, 0.156, -1.377, 0.251),
    ];

    /// <summary>As in PVWatts, only the beam loses by its angle of incidence.</summary>
    public static PlaneIrradiance OnPlane(in Sun sun, Facing facing, double dni, double dhi, double albedo)
    {
        var incidence = Math.Max(0, sun.Direction.Dot(facing.Normal));
        var beam = dni * incidence * facing.Unshaded;
        var ground = albedo * ((dni * sun.Direction.Up) + dhi) * (1 - facing.Normal.Up) / 2;
        var diffuse = FromSky(sun, facing.Normal.Up, incidence, dni, dhi) + ground;
        var passing = beam > 0 ? Transmittance(incidence) / HeadOn : 0;
        return new(beam + diffuse, (passing * beam) + diffuse);
    }

    // DHI · ((1 − F1) · (1 + cos tilt) / 2 + F1 · cos incidence / cos zenith + F2 · sin tilt)
    private static double FromSky(in Sun sun, double cosTilt, double incidence, double dni, double dhi)
    {
        var skyView = (1 + cosTilt) / 2;
        if (sun.Lit == 0 || dhi == 0)
        {
            return dhi * skyView;
        }

        var lowSun = 1.041 * sun.Zenith * sun.Zenith * sun.Zenith;
        var clearness = (((dhi + dni) / dhi) + lowSun) / (1 + lowSun);
        var brightness = dhi / sun.Lit * sun.AirMass / sun.Extraterrestrial;
        var index = 0;
        while (index < Bins.Length - 1 && clearness >= Bins[index].Below)
        {
            index++;
        }

        // The fit knows no sky as bright as data with a wrong time can make it, so the circumsolar share is held to the whole.
        var bin = Bins[index];
        var circumsolar = Math.Clamp(bin.F11 + (bin.F12 * brightness) + (bin.F13 * sun.Zenith), 0, 1);
        var horizon = bin.F21 + (bin.F22 * Math.Min(1, brightness)) + (bin.F23 * sun.Zenith);
        var sinTilt = Math.Sqrt(Math.Max(0, 1 - (cosTilt * cosTilt)));
        var share =
            ((1 - circumsolar) * skyView)
            + (circumsolar * incidence / Math.Max(LowestSun, sun.Direction.Up))
            + (horizon * sinTilt);
        return dhi * Math.Max(0, share);
    }

    // Snell's law, Fresnel's reflection of both polarisations, and absorption along the path.
    private static double Transmittance(double cosIncidence)
    {
        var cosRefracted = Math.Sqrt(1 - ((1 - (cosIncidence * cosIncidence)) / (RefractiveIndex * RefractiveIndex)));
        var across =
            (cosIncidence - (RefractiveIndex * cosRefracted)) / (cosIncidence + (RefractiveIndex * cosRefracted));
        var along =
            (cosRefracted - (RefractiveIndex * cosIncidence)) / (cosRefracted + (RefractiveIndex * cosIncidence));
        return (1 - (((across * across) + (along * along)) / 2)) * Math.Exp(-Absorption / cosRefracted);
    }

    private sealed record PerezBin(
        double Below,
        double F11,
        double F12,
        double F13,
        double F21,
        double F22,
        double F23
    );
}
