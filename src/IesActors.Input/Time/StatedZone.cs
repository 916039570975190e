using System.Text.RegularExpressions;

namespace IesActors.Input.Time;

/// <summary>A zone that a file names, as the <c>zone</c> key would give it. Doubt is set if publishers use the name in two senses.</summary>
internal sealed partial record StatedZone(string Name, string? Doubt = null)
{
    // By the first letter of a North American zone's name.
    private static readonly Dictionary<char, (string Standard, string Summer, string Prevailing)> American = new()
    {
        ['E'] = ("-05:00", "-04:00", "America/New_York"),
        ['C'] = ("-06:00", "-05:00", "America/Chicago"),
        ['M'] = ("-07:00", "-06:00", "America/Denver"),
        ['P'] = ("-08:00", "-07:00", "America/Los_Angeles"),
    };

    /// <summary>The zone in a column's name, as in "HourUTC", "Time (GMT+1)", "MTU (CET/CEST)" or "datetime_beginning_ept".</summary>
    public static StatedZone? In(string text) =>
        Names().Matches(text).Select(Of).FirstOrDefault(zone => zone is not null);

    /// <summary>The zone with which a text starts.</summary>
    public static StatedZone? Starting(string text) =>
        Names().Match(text) is { Success: true, Index: 0 } match ? Of(match) : null;

    private static StatedZone? Of(Match match)
    {
        var name = match.Value.ToUpperInvariant();
        if (match.Groups["place"].Success)
        {
            return Clock.Named(match.Value) is null ? null : new(match.Value);
        }

        if (match.Groups["universal"].Success)
        {
            var offset = match.Groups["offset"].Value.Replace(" ", "", StringComparison.Ordinal);
            return offset.Length == 0 ? new("UTC")
                : Stamp.ParseOffset(offset) is null ? null
                : new(offset);
        }

        if (match.Groups["american"].Success)
        {
            var (standard, summer, prevailing) = American[name[0]];
            return name.Contains("STANDARD", StringComparison.Ordinal) ? new(standard)
                : name is [_, 'S', 'T']
                    ? new(
                        standard,
                        $"{name} is read as {standard} all year. Give 'zone: {standard}' if that is right, or 'zone: {prevailing}' if the file keeps summer time."
                    )
                : name is [_, 'D', 'T']
                    ? new(
                        summer,
                        $"{name} is read as {summer} all year. Give 'zone: {summer}' if that is right, or 'zone: {prevailing}' if the file's clocks change."
                    )
                : new(prevailing);
        }

        return name switch
        {
            "CET" or "MEZ" => European("CET", "+01:00"),
            "EET" => European("EET", "+02:00"),
            "WET" => European("WET", "UTC"),
            "CEST" or "MESZ" or ['C', 'E', 'T', ..] or ['M', 'E', 'Z', ..] => new("CET"),
            ['E', 'E', ..] => new("EET"),
            ['W', 'E', ..] => new("WET"),
            "AEST" => new("+10:00"),
            "JST" => new("+09:00"),
            _ => new("Europe/London"),
        };
    }

    private static StatedZone European(string name, string standard) =>
        new(
            name,
            $"{name} is read as local time with summer time. Give 'zone: {name}' if that is right, or 'zone: {standard}' if the file keeps standard time."
        );

    // An abbreviation stands apart from other letters, or in capitals at the end of a word. UTC and GMT count anywhere.
    [GeneratedRegex(
        """
            (?<place>\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US|Canada|Etc)/[A-Za-z0-9_+/-]+)
            | (?i: GMT/BST )
            | (?i: (?<universal>UTC|GMT|Universal\ time) (?<offset>\ ?[+-]\ ?[0-9][0-9:/+-]*)? )
            | (?i: (?<american>\b(?:Eastern|Central|Mountain|Pacific)\ (?:Prevailing\ |Standard\ )?Time\b) )
            | (?: (?<![A-Za-z]) | (?<=[a-z])(?=[A-Z]{3}) )
              (?i: (?<american>[ECMP]ST[/_][ECMP]DT|[ECMP][SDP]T) | [CEW]ET(?:[/_][CEW]EST)? | MEZ(?:/MESZ)? | [CE]EST | MESZ | AEST | JST )
              (?![A-Za-z])
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Names();
}
