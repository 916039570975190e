using IesActors.Input.Tables;
using IesActors.Input.Units;

namespace IesActors.Input.Inspection;

/// <summary>What a column of numbers holds. Blanks are left out of the figures.</summary>
internal sealed record ColumnFigures(
    string Name,
    string? Unit,
    int Count,
    int Blanks,
    double Min,
    double Mean,
    double Max,
    double Sum
)
{
    public static ColumnFigures Of(string name, string? unit, double[] values)
    {
        var known = Array.FindAll(values, value => !double.IsNaN(value));
        return known.Length == 0
            ? new(name, unit, 0, values.Length, double.NaN, double.NaN, double.NaN, 0)
            : new(
                name,
                unit,
                known.Length,
                values.Length - known.Length,
                known.Min(),
                known.Average(),
                known.Max(),
                known.Sum()
            );
    }

    /// <summary>The unit in a name's brackets or at its end. One letter at the end is too easily something else.</summary>
    public static string? UnitIn(string name)
    {
        if (ColumnName.Split(name).Unit is { } bracketed)
        {
            return bracketed.Length > 1 || bracketed is "W" or "C" or "K" or "%"
                ? UnitSuffix.IsUnit(UnitSuffix.Respelled(bracketed))
                    ? UnitSuffix.Respelled(bracketed)
                    : UnitSuffix.Parse(bracketed)
                : null;
        }

        return Enumerable
            .Range(0, name.Length)
            .Where(i => (i == 0 || name[i - 1] is '_' or ' ') && name.Length - i > 1)
            .Select(i =>
                name[i..].Contains('/') && UnitSuffix.IsUnit(name[i..]) ? name[i..] : UnitSuffix.Parse(name[i..])
            )
            .FirstOrDefault(unit =>
                unit is not (null or ['1', ..] or "min" or "in" or "day" or "hour" or "year") && UnitSuffix.IsUnit(unit)
            );
    }
}
