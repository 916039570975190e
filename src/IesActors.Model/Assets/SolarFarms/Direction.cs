namespace IesActors.Model.Assets.SolarFarms;

/// <summary>A unit vector at a site: towards the sun, or at right angles to a panel.</summary>
internal readonly record struct Direction(double East, double North, double Up)
{
    /// <summary>From the angle to the vertical and the bearing clockwise from north, both in degrees.</summary>
    public static Direction Of(double zenith, double azimuth)
    {
        var level = double.SinPi(zenith / 180);
        return new(
            level * double.SinPi(azimuth / 180),
            level * double.CosPi(azimuth / 180),
            double.CosPi(zenith / 180)
        );
    }

    /// <summary>The cosine of the angle between the two.</summary>
    public double Dot(Direction other) => (East * other.East) + (North * other.North) + (Up * other.Up);
}
