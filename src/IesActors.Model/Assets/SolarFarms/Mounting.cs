namespace IesActors.Model.Assets.SolarFarms;

internal enum Tracking
{
    Fixed,
    OneAxis,
    TwoAxis,
}

/// <summary>Where the panels face, and the share of them that the beam reaches past the next row.</summary>
internal readonly record struct Facing(Direction Normal, double Unshaded = 1);

/// <summary>How panels are held. Angles are in degrees; for one axis, tilt and azimuth are those of the axis.</summary>
internal sealed class Mounting(
    Tracking tracking,
    double tilt,
    double azimuth,
    double maxRotation,
    double groundCoverage,
    bool backtracking
)
{
    private readonly Direction _rest = Direction.Of(tilt, azimuth);
    private readonly Direction _sideways = Direction.Of(90, azimuth + 90);
    private readonly double _limit = double.DegreesToRadians(maxRotation);

    /// <summary>A tracker rests while the sun is down.</summary>
    public Facing Towards(Direction sun) =>
        tracking switch
        {
            Tracking.OneAxis when sun.Up > 0 => AboutAxis(sun),
            Tracking.TwoAxis when sun.Up > 0 => new(sun),
            _ => new(_rest),
        };

    private Facing AboutAxis(Direction sun)
    {
        // Seen from the sun, rows stand pitch · cos(ideal) apart, and each is width · cos(ideal − rotation) wide.
        var ideal = Math.Atan2(sun.Dot(_sideways), sun.Dot(_rest));
        var room = Math.Abs(Math.Cos(ideal)) / groundCoverage;
        var wanted = backtracking && room < 1 ? ideal - Math.CopySign(Math.Acos(room), ideal) : ideal;
        var rotation = Math.Clamp(wanted, -_limit, _limit);
        var width = Math.Cos(ideal - rotation);
        var (sin, cos) = Math.SinCos(rotation);
        var normal = new Direction(
            (cos * _rest.East) + (sin * _sideways.East),
            (cos * _rest.North) + (sin * _sideways.North),
            cos * _rest.Up
        );
        return new(normal, Unshaded: width > room ? room / width : 1);
    }
}
