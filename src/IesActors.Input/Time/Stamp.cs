using System.Buffers;
using System.Text.RegularExpressions;

namespace IesActors.Input.Time;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A time stamp as written. Where EitherOrder is set, Month and Day are only the first and second number.</summary>
/// <param name="IsNextDay">The date is that of an operating day, and the time is past its midnight.</param>
internal readonly partial record struct Stamp(
    int Year,
    int Month,
    int Day,
    TimeSpan Time = default,
    TimeSpan? Offset = null,
    bool EitherOrder = false,
    bool Dotted = false,
    bool ShortYear = false,
    bool IsNextDay = false
)
{
    private static readonly string[] RangeMarks = [" - ", " – ", " to ", "/", "–", "--"];
    private static readonly SearchValues<char> MarkLetters = SearchValues.Create("ABXDabx*");
    private static readonly string[] TimeRangeMarks = ["-", "–", " to ", "~", "～"];

    /// <summary>Reads ISO 8601 and its looser relatives, day-month-year, month-day-year, month names, AM and PM, and 24:00.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text)
    {
        var scanner = new StampScanner(text.Trim());
        return scanner.Date() is { } date && scanner.Time() is { } time && scanner.Offset(out var offset)
                ? date with
                {
                    Time = time,
                    Offset = offset,
                }
            : WithoutMark(text) is { } plain && Parse(plain) is { } marked && marked.Time > TimeSpan.Zero ? marked
            : null;
    }

    /// <summary>Reads "start - end" or "start/end". The end may be a time of day alone.</summary>
    public static (Stamp Start, Stamp End)? ParseRange(string text)
    {
        foreach (var mark in text.Length > 100 ? [] : RangeMarks)
        {
            for (
                var at = text.IndexOf(mark, StringComparison.Ordinal);
                at >= 0;
                at = text.IndexOf(mark, at + 1, StringComparison.Ordinal)
            )
            {
                if (Parse(text.AsSpan(0, at)) is { } start && start.Until(text[(at + mark.Length)..]) is { } end)
                {
                    return (start, end);
                }
            }
        }

        return null;
    }

    /// <summary>Reads "13:30", "13h30", "1:30 PM", "1 PM" or "24:00".</summary>
    public static TimeSpan? ParseTime(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var showsTime = text.Contains(':') || text is [.., 'M' or 'm'] or [.., 'h', _, _];
        if (!showsTime || !char.IsAsciiDigit(text[0]))
        {
            return null;
        }

        var scanner = new StampScanner(text);
        return scanner.Time() is { } time && scanner.IsDone ? time
            : WithoutMark(text) is { } plain ? ParseTime(plain)
            : null;
    }

    /// <summary>Reads "00:00-00:30" or "00 - 01". An end of 00:00 is that of the day.</summary>
    public static (TimeSpan Start, TimeSpan End)? ParseTimeRange(string text) =>
        text.Split(TimeRangeMarks, StringSplitOptions.None) is [var from, var to]
        && ParseTime(from) is { } start
        && ParseTime(to) is { } end
            ? (start, end == TimeSpan.Zero ? TimeSpan.FromDays(1) : end)
            : ClockNumber.ParseRange(text);

    /// <summary>Reads "Z", "UTC", "+10:00", "-0600" or "UTC+1", and names such as "CEST" if they are allowed.</summary>
    public static TimeSpan? ParseOffset(string text, bool allowNames = false) =>
        new StampScanner(text.Trim()).Offset(out var offset, allowNames) ? offset : null;

    /// <summary>The wall-clock time, or null if there is no such date.</summary>
    public DateTime? Local(DateOrder order)
    {
        var (month, day) = EitherOrder && order == DateOrder.DayFirst ? (Day, Month) : (Month, Day);
        return
            Year is >= 1000 and <= 9000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(Year, month)
            ? new DateTime(Year, month, day, 0, 0, 0, DateTimeKind.Unspecified).AddDays(IsNextDay ? 1 : 0) + Time
            : null;
    }

    /// <summary>The end of a range that starts here: a stamp, or a time of the same day.</summary>
    public Stamp? Until(string end) =>
        Parse(end)
        ?? (
            ParseTime(end) is { } time ? this with { Time = time > TimeSpan.Zero ? time : TimeSpan.FromDays(1) } : null
        );

    // The order of the rows tells the two hours apart in autumn, so their marks are not needed. Null if there is none.
    private static string? WithoutMark(ReadOnlySpan<char> text) =>
        text.Length < 100 && text.ContainsAny(MarkLetters) && RepeatMark().IsMatch(text)
            ? RepeatMark().Replace(text.ToString(), "")
            : null;

    [GeneratedRegex(@"(?<=[0-9]) ?(?:[ABXabx*]|DST|\(DST\))\s*$|(?<=[0-9])[ABab](?=:[0-9])")]
    private static partial Regex RepeatMark();
}
