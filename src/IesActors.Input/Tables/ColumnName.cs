using System.IO.Enumeration;
using System.Text;
using System.Text.RegularExpressions;

namespace IesActors.Input.Tables;

/// <summary>How the name of a column is compared, and what it says of its unit.</summary>
internal static partial class ColumnName
{
    /// <summary>Without case, spaces, underscores or a leading #.</summary>
    public static string Plain(string name)
    {
        var plain = new StringBuilder(name.Length);
        foreach (var c in name.AsSpan().TrimStart('#'))
        {
            if (!char.IsWhiteSpace(c) && c is not ('_' or '\u200B' or '\uFEFF'))
            {
                plain.Append(char.ToUpperInvariant(c));
            }
        }

        return plain.ToString();
    }

    public static bool Fits(string pattern, string name) => pattern.Contains('*') && name.Length > 0 && FileSystemName.MatchesSimpleExpression(Plain(pattern), Plain(name));

    /// <summary>Splits "Load [MW]" or "GHI (W/m^2)". The unit is null if there are no brackets.</summary>
    public static (string Stem, string? Unit) Split(string name) =>
        Bracketed().Match(name) is { Success: true } match ? (name[..match.Index].Trim(), match.Groups["unit"].Value.Trim()) : (name, null);

    [GeneratedRegex(@"\[(?<unit>[^\[\]]{1,40})\]|\((?<unit>[^()]{1,40})\)$")]
    private static partial Regex Bracketed();
}
