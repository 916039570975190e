using System.Reflection;

namespace IesActors.Model.Assets;

/// <summary>The types that a case may name. Each declares itself with an <see cref="AssetTypeAttribute"/>.</summary>
internal static class AssetTypes
{
    private static readonly Lock Gate = new();

    // Those of release 0.1.0. A program written against it may have taken any other name, so later types give way to its own.
    private static readonly string[] Reserved =
    [
        "load",
        "grid",
        "wind_farm",
        "solar_farm",
        "battery",
        "thermal",
        "gas_plant",
        "reservoir",
        "hydro",
        "power_to_gas",
        "gas_tank",
        "cng_fleet",
        "gas_load",
        "gas_supply",
        "gas_storage",
    ];

    private static AssetTypeAttribute[] _all = DeclaredIn(typeof(AssetTypes).Assembly);

    public static readonly IReadOnlyDictionary<string, Type> BuiltIn = SettingsByName(_all);

    /// <summary>The settings class of each <c>type</c> a case may name, with those that a program has added.</summary>
    public static IReadOnlyDictionary<string, Type> ByName { get; private set; } = BuiltIn;

    public static bool IsHeadline(string figure) => Array.Exists(_all, type => type.Headlines.Contains(figure));

    public static bool IsReserved(string name) => Reserved.Contains(name);

    /// <summary>Known types with some more, which take the place of any of the same name.</summary>
    public static AssetTypeAttribute[] Joined(AssetTypeAttribute[] known, AssetTypeAttribute[] added) =>
        [.. known.ExceptBy(added.Select(type => type.Name), type => type.Name), .. added];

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
            var all = Joined(_all, types);
            ByName = SettingsByName(all);
            _all = all;
        }
    }

    private static Dictionary<string, Type> SettingsByName(AssetTypeAttribute[] types) =>
        types.ToDictionary(type => type.Name, type => type.Settings);
}
