namespace IesActors.Input.Importing.Pypsa;

/// <summary>The least and the most of something. Either may be infinite.</summary>
internal readonly record struct Bounds(double Least, double Most)
{
    public Bounds Within(Bounds? other) =>
        other is { } both ? new(Math.Max(Least, both.Least), Math.Min(Most, both.Most)) : this;
}
