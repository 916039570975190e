namespace IesActors.Model.Assets;

/// <summary>
/// Lets cases name an asset type. It stands in the type's own file, but on the assembly, so that a program finds the types
/// without loading every class that it has.
/// </summary>
/// <param name="name">The value of the key <c>type</c>.</param>
/// <param name="settings">The subclass of <see cref="Asset"/>.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class AssetTypeAttribute(string name, Type settings) : Attribute
{
    public string Name { get; } = name;

    public Type Settings { get; } = settings;

    /// <summary>Its place in the reference page and in charts. Types without one come last, by name.</summary>
    public int Order { get; init; } = int.MaxValue;

    /// <summary>The keys of its figures that the terminal and the top of a report show.</summary>
    public string[] Headlines { get; init; } = [];
}
