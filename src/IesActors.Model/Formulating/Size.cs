namespace IesActors.Model.Formulating;

/// <summary>A limit, times the column of a variable size if <paramref name="Multiple"/> is one.</summary>
internal readonly record struct Size(double Limit, int? Multiple = null)
{
    public static implicit operator Size(double limit) => new(limit);

    public static Size operator -(Size size) => size with { Limit = -size.Limit };
}
