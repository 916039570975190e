namespace IesActors.Input.Time;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A time stamp as written. Where EitherOrder is set, Month and Day are only the first and second number.</summary>
internal readonly record struct Stamp(
    int Year,
    int Month,
    int Day,
    TimeSpan Time = default,
    TimeSpan? Offset = null,
    bool EitherOrder = false,
    bool Dotted = false,
    bool ShortYear = false
)
{
    private static readonly string[] RangeMarks = [" - ", " – ", " to ", "/", "–", "--"];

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

    /// <summary>Reads "13:30", "1:30 PM" or "24:00".</summary>
    public static TimeSpan? ParseTime(ReadOnlySpan<char> text)
    {
        var scanner = new StampScanner(text.Trim());
        return
            text.Trim() is [>= '0' and <= '9', ..] && text.Contains(':') && scanner.Time() is { } time && scanner.IsDone
            ? time
            : null;
    }

    /// <summary>Reads "00:00-00:30". An end of 00:00 is that of the day.</summary>
    public static (TimeSpan Start, TimeSpan End)? ParseTimeRange(string text) =>
        text.Split('-', '–') is [var from, var to] && ParseTime(from) is { } start && ParseTime(to) is { } end
            ? (start, end == TimeSpan.Zero ? TimeSpan.FromDays(1) : end)
            : null;

    /// <summary>Reads "Z", "UTC", "+10:00", "-0600" or "UTC+1".</summary>
    public static TimeSpan? ParseOffset(string text) =>
        new StampScanner(text.Trim()).Offset(out var offset, allowNames: false) ? offset : null;

    /// <summary>The wall-clock time, or null if there is no such date.</summary>
    public DateTime? Local(DateOrder order)
    {
        var (month, day) = EitherOrder && order == DateOrder.DayFirst ? (Day, Month) : (Month, Day);
        return
            Year is >= 1000 and <= 9000
            && month is >= 1 and <= 12
            && day >= 1
            && day <= DateTime.DaysInMonth(Year, month)
            ? new DateTime(Year, month, day, 0, 0, 0, DateTimeKind.Unspecified) + Time
            : null;
    }

    /// <summary>The end of a range that starts here: a stamp, or a time of the same day.</summary>
    public Stamp? Until(string end) =>
        Parse(end)
        ?? (
            ParseTime(end) is { } time ? this with { Time = time > TimeSpan.Zero ? time : TimeSpan.FromDays(1) } : null
        );
}
