using IesActors.Input.Units;

namespace IesActors.Input.Binding;

/// <summary>The values a number may take.</summary>
internal enum Allowed
{
    NotNegative,
    Positive,
    Any,

    /// <summary>From 0 to 1.</summary>
    Fraction,

    /// <summary>Above 0, up to 1.</summary>
    PositiveFraction,
}

/// <summary>
/// Declares a key of the case file. Its name is the property's in snake case; a <c>required</c> property must be given.
/// Reading, checking and the reference page all follow from this declaration.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeyAttribute(
    string meaning,
    Measure measure = Measure.Number,
    Allowed allowed = Allowed.NotNegative
) : Attribute
{
    public string Meaning { get; } = meaning;

    public Measure Measure { get; } = measure;

    public Allowed Allowed { get; } = allowed;

    /// <summary>What a name must belong to: "bus", "node" or asset types, with spaces between.</summary>
    public string? Names { get; init; }

    /// <summary>The series falls to zero while its element is out of service.</summary>
    public bool LostInOutage { get; init; }

    /// <summary>The key's name, where the property cannot carry it.</summary>
    public string? Spelled { get; init; }
}

internal static class AllowedExtensions
{
    public static bool Contains(this Allowed allowed, double value) =>
        allowed switch
        {
            Allowed.NotNegative => value >= 0,
            Allowed.Positive => value > 0,
            Allowed.Fraction => value is >= 0 and <= 1,
            Allowed.PositiveFraction => value is > 0 and <= 1,
            _ => true,
        };

    public static string Describe(this Allowed allowed) =>
        allowed switch
        {
            Allowed.NotNegative => "zero or more",
            Allowed.Positive => "more than zero",
            Allowed.Fraction => "from 0 % to 100 %",
            Allowed.PositiveFraction => "above 0 %, up to 100 %",
            _ => "any number",
        };
}
