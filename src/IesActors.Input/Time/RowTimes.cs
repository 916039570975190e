using System.Globalization;
using IesActors.Input.Sheets;

namespace IesActors.Input.Time;

/// <summary>A row's time as written: a stamp, a range, or a day with the number of an interval from 1.</summary>
internal readonly record struct RowTime(int Line, Stamp Start, Stamp? End = null, int? Period = null)
{
    public bool IsStamp => End is null && Period is null;

    public RowTime At(TimeSpan timeOfDay) => this with { Start = Start with { Time = timeOfDay } };
}

/// <summary>Puts a row's time together from its dates and times. <see cref="DayNumbers"/> adds numbered hours and intervals.</summary>
internal sealed class RowTimes(TimeCells cells)
{
    // Rows without a year are placed in a leap year, so that any day fits.
    private const int AnyYear = 2000;

    public bool HasYear => cells.Has(TimePart.Year) || !cells.Has(TimePart.Month);

    public RowTime Read(Row row)
    {
        var time = Date(row);
        if (cells.Has(TimePart.Time))
        {
            var text = cells.Text(row, TimePart.Time);
            if (Stamp.ParseTime(text) is { } timeOfDay)
            {
                time = time.At(timeOfDay);
            }
            else
            {
                var (from, to) = Stamp.ParseTimeRange(text)
                    ?? throw cells.Unreadable(row, TimePart.Time, "a time of day. Write it as 13:30");
                time = time.At(from) with { End = time.Start with { Time = to } };
            }
        }

        return !cells.Has(TimePart.End)
            ? time
            : time with
            {
                End = time.Start.Until(cells.Text(row, TimePart.End))
                    ?? throw cells.Unreadable(
                        row,
                        TimePart.End,
                        "the end of an interval. Write it as 2026-01-31 13:30"
                    ),
            };
    }

    private static Stamp StampOf(DateTime time, TimeSpan? offset = null) =>
        new(time.Year, time.Month, time.Day, time.TimeOfDay, offset);

    private RowTime Date(Row row)
    {
        if (!cells.Has(TimePart.Date))
        {
            return new(
                row.Line,
                cells.Has(TimePart.Serial) ? FromSerial(row)
                    : cells.Has(TimePart.Unix) ? FromUnix(row)
                    : FromNumbers(row)
            );
        }

        var text = cells.Text(row, TimePart.Date);
        if (Stamp.Parse(text) is { } stamp)
        {
            return new(row.Line, stamp);
        }

        var (start, end) = Stamp.ParseRange(text)
            ?? throw cells.Unreadable(
                row,
                TimePart.Date,
                Stamp.ParseTime(text) is not null || ClockNumber.Parse(text) is not null
                    ? "a time stamp, as it has no date. Name the date's column too, as in {date: Day, hour: HE} or [Day, Time]. Without 'time', row n is step n"
                    : "a time stamp. Write it as 2026-01-31 13:30"
            );
        return new(row.Line, start, end);
    }

    // Day numbers are printed to a few places, so they are good to a minute.
    private Stamp FromSerial(Row row) =>
        double.TryParse(cells.Text(row, TimePart.Serial).Replace(',', '.'), CultureInfo.InvariantCulture, out var days)
        && days is > 60 and < 200_000
            ? StampOf(DateTime.FromOADate(0).AddMinutes(Math.Round(days * 1440)))
            : throw cells.Unreadable(row, TimePart.Serial, "one of Excel's day numbers. Correct it");

    // A count of seconds passes 1e11 only in the year 5138.
    private Stamp FromUnix(Row row) =>
        double.TryParse(cells.Text(row, TimePart.Unix), CultureInfo.InvariantCulture, out var count)
        && count is >= 0 and < 1e14
            ? StampOf(DateTime.UnixEpoch.AddMilliseconds(count < 1e11 ? 1000 * count : count), TimeSpan.Zero)
            : throw cells.Unreadable(row, TimePart.Unix, "a count of seconds or milliseconds since 1970. Correct it");

    private Stamp FromNumbers(Row row)
    {
        var year = HasYear ? cells.Whole(row, TimePart.Year, 1000, 9000) : AnyYear;
        if (cells.Has(TimePart.Doy))
        {
            var day = cells.Whole(row, TimePart.Doy, 1, DateTime.IsLeapYear(year) ? 366 : 365);
            return StampOf(new DateTime(year, 1, 1, 0, 0, 0, DateTimeKind.Unspecified).AddDays(day - 1));
        }

        var named = cells.Has(TimePart.Month) ? StampScanner.Month(cells.Text(row, TimePart.Month)) : 0;
        return new Stamp(
            year,
            named > 0 ? named : cells.Whole(row, TimePart.Month, 1, 12),
            cells.Whole(row, TimePart.Day, 1, 31)
        );
    }
}
