namespace IesActors.Input.Units;

/// <summary>Reads a unit as it ends the name of a column: <c>km</c>, <c>kg_s</c>, <c>per_mwh</c>.</summary>
internal static class UnitSuffix
{
    private static readonly ILookup<string, string> ByLowerCase = UnitSymbols.All.Keys.ToLookup(symbol =>
        symbol.ToLowerInvariant()
    );

    /// <summary>Null if it is no unit, or could be two, as <c>mpa</c> could.</summary>
    public static string? Parse(string suffix)
    {
        var parts = suffix.Split(['_', ' '], StringSplitOptions.RemoveEmptyEntries);
        var symbols = parts
            .Select(
                (part, i) =>
                    part.Equals("per", StringComparison.OrdinalIgnoreCase)
                        ? i == 0
                            ? "$"
                            : ""
                        : Symbol(part)
            )
            .Where(symbol => symbol != "")
            .ToList();
        return symbols.Count == 0 || symbols.Contains(null) ? null : string.Join('/', symbols);
    }

    /// <summary>A unit from a header, whose case may have been changed with the header's: <c>$/MWH</c>. It stays as it is if in doubt.</summary>
    public static string Respelled(string unit)
    {
        var symbols = Array.ConvertAll(unit.Split('/'), part => IsUnit(part) ? part : Symbol(part));
        return IsUnit(unit) || symbols.Contains(null) ? unit : string.Join('/', symbols);
    }

    /// <summary>Whether two units measure the same thing at different scales, as kW and MW do.</summary>
    public static bool Conflict(string one, string other)
    {
        if (!IsUnit(one) || !IsUnit(other))
        {
            return false;
        }

        var first = UnitParser.Parse(one);
        var second = UnitParser.Parse(other);
        return first.Dimension == second.Dimension
            && (Math.Abs((first.Factor / second.Factor) - 1) > 1e-9 || first.Offset != second.Offset);
    }

    public static bool IsUnit(string text)
    {
        try
        {
            return text.Length > 0 && UnitParser.Parse(text).Factor > 0;
        }
        catch (FormatException)
        {
            return false;
        }
    }

    private static string? Symbol(string part)
    {
        var (stem, power) =
            part is [.. var start, '2' or '3'] && !ByLowerCase.Contains(part.ToLowerInvariant())
                ? (start, part[^1..])
                : (part, "");
        var spellings = UnitSymbols.All.ContainsKey(stem)
            ? [stem]
            : ByLowerCase[stem.ToLowerInvariant()].DistinctBy(symbol => UnitSymbols.All[symbol]).ToList();
        return stem is "percent" or "pct" ? "%"
            : spellings is [var only] ? only + power
            : null;
    }
}
