namespace IesActors.Library;

/// <summary>Marks a <see cref="CustomAsset"/> for <c>--asset-types</c>. It needs a public constructor that takes <see cref="AssetKeys"/>.</summary>
/// <param name="name">What a case calls the type.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CustomAssetTypeAttribute(string name) : Attribute
{
    /// <summary>What a case calls the type.</summary>
    public string Name { get; } = name;
}
