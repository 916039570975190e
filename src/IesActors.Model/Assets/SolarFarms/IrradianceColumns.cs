using System.Text.RegularExpressions;

namespace IesActors.Model.Assets.SolarFarms;

/// <summary>Tells from its name what a column of irradiance measures, and warns where a farm takes it for something else.</summary>
internal static partial class IrradianceColumns
{
    private enum Kind
    {
        Unknown,
        OnPlane,
        Global,
        DirectNormal,
        DirectHorizontal,
        Diffuse,
    }

    /// <summary>Null if the column suits the key, or its name does not say.</summary>
    public static string? Doubt(string key, string column)
    {
        var kind = KindOf(column);
        var (meaning, home) = kind switch
        {
            Kind.OnPlane => ("irradiance on a tilted plane", "irradiance"),
            Kind.Global => ("global horizontal irradiance (GHI)", "ghi"),
            Kind.DirectNormal => ("direct normal irradiance (DNI)", "dni"),
            Kind.Diffuse => ("diffuse horizontal irradiance (DHI)", "dhi"),
            Kind.DirectHorizontal => ("the beam alone on level ground", null),
            _ => ("", key),
        };
        if (home == key)
        {
            return null;
        }

        const string Position = "add 'latitude', 'longitude' and 'tilt' or 'tracking'";
        var advice = (kind, key) switch
        {
            (Kind.OnPlane, _) => "Write it as 'irradiance', with 'capacity' and 'temperature' and no position or tilt.",
            (_, "ghi" or "dni" or "dhi") => home is null ? "Leave it out: 'ghi' is enough." : $"Write it as '{home}'.",
            (Kind.Global, _) => $"Write it as 'ghi', and {Position}.",
            _ => $"Give the global horizontal irradiance as 'ghi' instead, and {Position}.",
        };
        var taken = key switch
        {
            "irradiance" => "the irradiance on the plane of the array",
            "available" or "capacity_factor" => "the farm's output",
            _ => key.ToUpperInvariant(),
        };
        return $"By its name, {Spelling.Quote(column)} is {meaning}, but it is taken for {taken}. {advice}";
    }

    private static Kind KindOf(string column)
    {
        // "GlobHor", "G(h)" and "ALLSKY_SFC_SW_DWN" become "glob hor", "g h" and "allsky sfc sw dwn".
        var words = Separators().Replace(column, " ").Trim().ToLowerInvariant();
        return words switch
        {
            _ when OnPlane().IsMatch(words) => Kind.OnPlane,
            _ when Output().IsMatch(words) => Kind.Unknown,
            _ when Diffuse().IsMatch(words) => Kind.Diffuse,
            _ when DirectNormal().IsMatch(words) => Kind.DirectNormal,
            _ when DirectHorizontal().IsMatch(words) => Kind.DirectHorizontal,
            _ when Global().IsMatch(words) && !Direct().IsMatch(words) => Kind.Global,
            _ => Kind.Unknown,
        };
    }

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Separators();

    [GeneratedRegex(@"\b(poa|gti|g i|glob (inc|eff)|tilt(ed)?|inclined|in ?plane|plane ?of ?array)\b")]
    private static partial Regex OnPlane();

    [GeneratedRegex(@"\b(output|power|generation|yield|mwh?|(kwh?|kwp)(?! (per )?m\b))\b")]
    private static partial Regex Output();

    [GeneratedRegex(@"\b(dhi|difh?|diff|diffuse\w*|gd h)\b")]
    private static partial Regex Diffuse();

    [GeneratedRegex(@"\b(dni|bni|dnr|gb n|(direct|beam) ?normal\w*)\b")]
    private static partial Regex DirectNormal();

    [GeneratedRegex(@"\b(bhi|ebh|fdir|dirh|gb h|direct radiation|(direct|beam) ?hor\w*)\b")]
    private static partial Regex DirectHorizontal();

    [GeneratedRegex(@"\b(direct|beam)\b")]
    private static partial Regex Direct();

    // In turn: the usual short names and words; PVGIS; NASA POWER; Open-Meteo; ERA5; MERRA-2, CMIP, GFS and CM SAF; DWD.
    [GeneratedRegex(
        @"\b(ghi|glo(b|bal)? ?(hor\w*|solar|rad\w*|irrad\w*|strahlung)|(irr?ad|rad)\w* (global|horiz)\w*|horizontal (irr?ad|rad)\w*"
            + @"|^[gh] h"
            + @"|sfc ?sw ?dwn"
            + @"|short ?wave\w*"
            + @"|ssrd|msdwswrf|sdswrf|surface ?solar ?radiation\w*"
            + @"|swgdn|swdown|rsds|dswrf|sis"
            + @"|fg lberg)\b"
    )]
    private static partial Regex Global();
}
