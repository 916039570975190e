namespace IesActors.Model.Assets.SolarFarms;

/// <summary>
/// A place on the Earth, in degrees north and east. The sun follows the Astronomical Almanac's short formulas, which are
/// good to about 0.01°. Refraction is left out.
/// </summary>
internal readonly record struct Site(double Latitude, double Longitude)
{
    private const double SolarConstant = 1366.1;
    private static readonly long Epoch = new DateTime(2000, 1, 1, 12, 0, 0, DateTimeKind.Utc).Ticks;

    /// <summary>The irradiance above the atmosphere, at right angles to the beam, in W/m².</summary>
    public static double Extraterrestrial(long utcTicks)
    {
        var anomaly = MeanAnomaly(Days(utcTicks));
        var distance = 1.00014 - (0.01671 * Math.Cos(anomaly)) - (0.00014 * Math.Cos(2 * anomaly));
        return SolarConstant / (distance * distance);
    }

    public Direction SunAt(long utcTicks)
    {
        var sun = Equatorial(utcTicks);
        var (sinLatitude, cosLatitude) = double.SinCosPi(Latitude / 180);
        var (sinHour, cosHour) = Math.SinCos(sun.HourAngle);
        var (sinDeclination, cosDeclination) = Math.SinCos(sun.Declination);
        return new(
            East: -cosDeclination * sinHour,
            North: (cosLatitude * sinDeclination) - (sinLatitude * cosDeclination * cosHour),
            Up: (sinLatitude * sinDeclination) + (cosLatitude * cosDeclination * cosHour)
        );
    }

    /// <summary>How far the Earth has turned since solar noon, in radians.</summary>
    public double HourAngle(long utcTicks) => Equatorial(utcTicks).HourAngle;

    private static double Days(long utcTicks) => (double)(utcTicks - Epoch) / TimeSpan.TicksPerDay;

    private static double MeanAnomaly(double days) => double.DegreesToRadians(357.528 + (0.9856003 * days));

    private (double HourAngle, double Declination) Equatorial(long utcTicks)
    {
        var days = Days(utcTicks);
        var anomaly = MeanAnomaly(days);
        var eclipticLongitude = double.DegreesToRadians(
            280.460 + (0.9856474 * days) + (1.915 * Math.Sin(anomaly)) + (0.020 * Math.Sin(2 * anomaly))
        );
        var (sinLongitude, cosLongitude) = Math.SinCos(eclipticLongitude);
        var (sinObliquity, cosObliquity) = Math.SinCos(double.DegreesToRadians(23.439 - (4e-7 * days)));
        var rightAscension = Math.Atan2(cosObliquity * sinLongitude, cosLongitude);
        var siderealTime = double.DegreesToRadians((280.46061837 + (360.98564736629 * days) + Longitude) % 360);
        return (siderealTime - rightAscension, Math.Asin(sinObliquity * sinLongitude));
    }
}
