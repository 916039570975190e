using System.Globalization;
using IesActors.Input.Files;

namespace IesActors.Input.Units;

/// <summary>With PerHour, the result is an amount that the caller must divide by its interval in hours.</summary>
internal readonly record struct Conversion(double Factor, double Offset = 0, bool PerHour = false)
{
    public double Apply(double value) => (value * Factor) + Offset;
}

/// <summary>Converts one case's quantities to base units. Every method throws <see cref="FormatException"/> with a message for the user.</summary>
internal sealed class UnitConverter
{
    private string? _currency;

    /// <summary>kg/m³ at the reference state; lets a mass stand for a volume of gas.</summary>
    public double? GasDensity { get; set; }

    /// <summary>MWh/m³; lets an energy stand for a volume of gas.</summary>
    public double? HeatingValue { get; set; }

    /// <summary>Splits "80 MW" or "80MW" into its number and its unit.</summary>
    public static (double Value, string Unit) Split(string text)
    {
        text = Characters.Narrow(text).Replace('−', '-').Trim();

        // "$40/MWh" is "40 $/MWh".
        if (text is [('$' or '€' or '£') and var currency, >= '0' and <= '9', ..])
        {
            var (amount, per) = Split(text[1..]);
            return per is "" or ['/', ..]
                ? (amount, currency + per)
                : throw new FormatException(
                    $"Write {Spelling.Quote(text)} with the number first, as in 2 M{currency}."
                );
        }

        var end = 0;
        while (
            end < text.Length
            && (char.IsAsciiDigit(text[end]) || text[end] is '.' or '+' or '-' || IsExponent(text, end))
        )
        {
            end++;
        }

        var unit = text[end..].Trim();
        if (
            end > 0
            && unit is [',' or '\'' or '_' or (>= '0' and <= '9'), ..]
            && !unit.StartsWith("1/", StringComparison.Ordinal)
        )
        {
            throw new FormatException(
                $"Write the number in {Spelling.Quote(text)} with a decimal point and no thousands marks."
            );
        }

        return
            double.TryParse(text.AsSpan(0, end), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? (value, unit)
            : throw new FormatException($"{Spelling.Quote(text)} does not start with a number.");
    }

    public double Quantity(string text, Measure measure)
    {
        var (value, unit) = Split(text);
        var converted = To(measure, unit, allowAmount: false).Apply(value);
        return Math.Abs(converted) <= 1e30
            ? converted
            : throw new FormatException($"{Spelling.Quote(text)} is too large.");
    }

    public Conversion To(Measure measure, string unitText, bool allowAmount)
    {
        var info = measure.Info();
        var (unit, target) = (UnitParser.Parse(unitText), UnitParser.Parse(info.Unit));
        CheckCurrency(unit.Currency);
        if (unit.Dimension == target.Dimension)
        {
            return new(unit.Factor / target.Factor, unit.Offset / target.Factor);
        }

        if (unitText is "" or "%")
        {
            throw new FormatException($"The unit is missing. Expected {measure.Expected()}.");
        }

        if (Bridge(unit, target, info, unitText) is { } direct)
        {
            return new(direct);
        }

        return
            allowAmount
            && info.IsRate
            && Bridge(unit, target.Times(UnitParser.Parse("h")), info, unitText) is { } amount
            ? new(amount, PerHour: true)
            : throw new FormatException(
                $"{Spelling.Quote(unitText)} is the wrong unit. Expected {measure.Expected()}."
            );
    }

    private static bool IsExponent(string text, int at) =>
        text[at] is 'e' or 'E'
        && at > 0
        && at + 1 < text.Length
        && (char.IsAsciiDigit(text[at + 1]) || text[at + 1] is '+' or '-');

    private double? Bridge(Unit unit, Unit target, MeasureInfo info, string unitText)
    {
        if (unit.Dimension == target.Dimension)
        {
            return unit.Factor / target.Factor;
        }

        if (info.HydrogenPower != 0)
        {
            var asMass = unit.Times(UnitParser.Parse("MWh/kg").Scaled(Hydrogen.HeatingValue), -info.HydrogenPower);
            return asMass.Dimension == target.Dimension ? asMass.Factor / target.Factor : null;
        }

        foreach (
            var (key, symbol, value) in new[]
            {
                ("density", "kg/m3", GasDensity),
                ("heating_value", "MWh/m3", HeatingValue),
            }
        )
        {
            var bridged = unit.Times(UnitParser.Parse(symbol).Scaled(value ?? 1), -info.GasPower);
            if (bridged.Dimension == target.Dimension)
            {
                return value.HasValue
                    ? bridged.Factor / target.Factor
                    : throw new FormatException(
                        $"Expected {info.Noun}, in a unit such as {info.Unit}. To use {Spelling.Quote(unitText)}, give gas.{key}."
                    );
            }
        }

        return null;
    }

    private void CheckCurrency(string? currency)
    {
        _currency ??= currency;
        if (currency is not null && currency != _currency)
        {
            throw new FormatException(
                $"The case mixes {_currency} and {currency}. Convert one of them; a series can use 'scale' and the unit $."
            );
        }
    }
}
