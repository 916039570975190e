using System.Reflection;

namespace IesActors.Model.Assets;

/// <summary>The types that a case may name. Each declares itself with an <see cref="AssetTypeAttribute"/>.</summary>
internal static class AssetTypes
{
    private static readonly Lock Gate = new();
    private static AssetTypeAttribute[] _all = DeclaredIn(typeof(AssetTypes).Assembly);

    public static readonly IReadOnlyDictionary<string, Type> BuiltIn = SettingsByName(_all);

    /// <summary>The settings class of each <c>type</c> a case may name, with those that a program has added.</summary>
    public static IReadOnlyDictionary<string, Type> ByName { get; private set; } = BuiltIn;

    public static bool IsHeadline(string figure) => Array.Exists(_all, type => type.Headlines.Contains(figure));

    public static int PlaceOf(string name) => Array.FindIndex(_all, type => type.Name == name);

    public static AssetTypeAttribute[] DeclaredIn(Assembly assembly)
    {
        var types = (AssetTypeAttribute[])assembly.GetCustomAttributes(typeof(AssetTypeAttribute), inherit: false);
        Array.Sort(types, (a, b) => a.Order == b.Order ? string.CompareOrdinal(a.Name, b.Name) : a.Order - b.Order);
        return types;
    }

    public static void Add(params AssetTypeAttribute[] types)
    {
        lock (Gate)
        {
            AssetTypeAttribute[] all = [.. _all, .. types];
            ByName = SettingsByName(all);
            _all = all;
        }
    }

    private static Dictionary<string, Type> SettingsByName(AssetTypeAttribute[] types) =>
        types.ToDictionary(type => type.Name, type => type.Settings);
}
