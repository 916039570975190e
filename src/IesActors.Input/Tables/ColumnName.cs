using System.IO.Enumeration;
using System.Text;
using IesActors.Input.Files;

namespace IesActors.Input.Tables;

/// <summary>How the name of a column is compared, and what it says of its unit.</summary>
internal static class ColumnName
{
    /// <summary>Without case, width, spaces, underscores or a leading #.</summary>
    public static string Plain(string name)
    {
        var plain = new StringBuilder(name.Length);
        foreach (var c in Characters.Narrow(Characters.Composed(name)).AsSpan().TrimStart('#'))
        {
            if (!char.IsWhiteSpace(c) && c is not ('_' or '\u200B' or '\uFEFF'))
            {
                plain.Append(char.ToUpperInvariant(c));
            }
        }

        return plain.ToString();
    }

    public static bool Fits(string pattern, string name) =>
        pattern.Contains('*') && name.Length > 0 && FileSystemName.MatchesSimpleExpression(Plain(pattern), Plain(name));

    /// <summary>Splits "Load [MW]" or "GHI (W/m^2)". The unit is null if there are no brackets.</summary>
    public static (string Stem, string? Unit) Split(string name)
    {
        var (open, close) = name.IndexOf('[') is >= 0 and var square
            ? (square, name.IndexOf(']', square))
            : (name.LastIndexOf('('), name.EndsWith(')') ? name.Length - 1 : -1);
        return open >= 0 && close > open + 1 ? (name[..open].Trim(), name[(open + 1)..close].Trim()) : (name, null);
    }
}
