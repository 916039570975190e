using System.Globalization;
using System.Text.RegularExpressions;

namespace IesActors.Input.Time;

/// <summary>Reads the numbers by which operators name the hours and intervals of a day.</summary>
internal static partial class ClockNumber
{
    /// <summary>Reads "7", "07", "HE07" or "Hour 7". A mark of the repeated hour, as in "02X", "3B" or "02*", is passed over.</summary>
    public static int? Parse(string cell)
    {
        if (double.TryParse(cell, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value))
        {
            return double.IsInteger(value) && value <= 86_400 ? (int)value : null;
        }

        var match = Labelled().Match(cell);
        return match.Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : null;
    }

    /// <summary>Reads whole hours such as "00 - 01", or a quarter such as "H1Q1".</summary>
    public static (TimeSpan Start, TimeSpan End)? ParseRange(string cell)
    {
        if (Range().Match(cell) is not { Success: true } match)
        {
            return null;
        }

        var first = int.Parse(match.Groups["first"].ValueSpan, CultureInfo.InvariantCulture);
        var second = int.Parse(match.Groups["second"].ValueSpan, CultureInfo.InvariantCulture);
        if (match.Groups["quarter"].Success)
        {
            var end = TimeSpan.FromMinutes((60 * (first - 1)) + (15 * second));
            return first is >= 1 and <= 24 ? (end - TimeSpan.FromMinutes(15), end) : null;
        }

        // Where the clocks change, an hour runs from 01 to 03, or from 02 to 02.
        var last = first == 23 && second == 0 ? 24 : second;
        var isHour = last - first == 1 || (first is >= 1 and <= 3 && last - first is 0 or 2);
        return isHour && last <= 24 ? (TimeSpan.FromHours(first), TimeSpan.FromHours(last)) : null;
    }

    [GeneratedRegex(
        @"^(?:H|HE|HB|HH|HR|Hour|Hora|Stunde|P|SP|TP|Period|Interval|Q|QH|PTU|ISP|MTU)?[ _]?([0-9]{1,4}) ?(?:[ABXh*]|\(?DST\)?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Labelled();

    [GeneratedRegex(
        @"^(?:(?<first>[0-9]{1,2})[ABh]? *[-–] *(?<second>[0-9]{1,2}) ?[ABXh*]?|H(?<first>[0-9]{1,2})(?<quarter>Q)(?<second>[1-4]))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Range();
}
