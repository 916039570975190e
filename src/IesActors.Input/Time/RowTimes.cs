using System.Globalization;
using IesActors.Input.Sheets;
using IesActors.Input.Tables;

namespace IesActors.Input.Time;

/// <summary>A row's time as written: a stamp, a range, or a day with the number of an interval from 1.</summary>
internal readonly record struct RowTime(int Line, Stamp Start, Stamp? End = null, int? Period = null);

/// <summary>Puts a row's time together from its columns.</summary>
internal sealed class RowTimes(Table table, Dictionary<TimePart, int> parts)
{
    // Rows without a year are placed in a leap year, so that any day fits.
    private const int AnyYear = 2000;

    public bool HasYear => parts.ContainsKey(TimePart.Year) || !parts.ContainsKey(TimePart.Month);

    /// <summary>The time stands in one column of stamps.</summary>
    public bool IsPlain => parts.Count == 1 && parts.ContainsKey(TimePart.Date);

    /// <summary>Leaves out the last rows if they have words where the time should be: notes, or totals of any name.</summary>
    public List<Row> WithoutNotes(List<Row> rows)
    {
        var (column, count) = (parts.Values.Min(), rows.Count);
        while (
            count > 1
            && rows[count - 1][column] is var cell
            && Table.IsName(cell)
            && Stamp.Parse(cell) is null
            && Stamp.ParseRange(cell) is null
            && StampScanner.Month(cell) == 0
        )
        {
            count--;
        }

        return count == rows.Count ? rows : rows.GetRange(0, count);
    }

    public RowTime[] Read(List<Row> rows)
    {
        // Hours that reach 25 count the hours of a day on which the clocks go back.
        if (
            parts.TryGetValue(TimePart.Hour, out var hour)
            && !parts.ContainsKey(TimePart.Minute)
            && rows.Exists(row => row[hour] == "25")
        )
        {
            parts.Remove(TimePart.Hour);
            parts[TimePart.Period] = hour;
        }

        var firstPeriod =
            parts.ContainsKey(TimePart.Period) && rows.Exists(row => Whole(row, TimePart.Period, 0, 86_400) == 0)
                ? 0
                : 1;
        return [.. rows.Select(row => Read(row, firstPeriod))];
    }

    private RowTime Read(Row row, int firstPeriod)
    {
        var (start, end) = Date(row);
        if (parts.TryGetValue(TimePart.Time, out var clock))
        {
            (start, end) =
                Stamp.ParseTimeRange(row[clock]) is var (from, to)
                    ? (start with { Time = from }, start with { Time = to })
                : Stamp.ParseTime(row[clock]) is { } time ? (start with { Time = time }, end)
                : throw Unreadable(row, clock, "a time of day. Write it as 13:30");
        }
        else if (parts.ContainsKey(TimePart.Hour))
        {
            start = start with
            {
                Time = new TimeSpan(
                    Whole(row, TimePart.Hour, 0, 24),
                    Whole(row, TimePart.Minute, 0, 59),
                    Whole(row, TimePart.Second, 0, 59)
                ),
            };
        }

        if (parts.TryGetValue(TimePart.End, out var last))
        {
            end = start.Until(row[last])
                ?? throw Unreadable(row, last, "the end of an interval. Write it as 2026-01-31 13:30");
        }

        return new(
            row.Line,
            start,
            end,
            parts.ContainsKey(TimePart.Period) ? Whole(row, TimePart.Period, 0, 86_400) + 1 - firstPeriod : null
        );
    }

    private (Stamp Start, Stamp? End) Date(Row row)
    {
        if (parts.TryGetValue(TimePart.Date, out var column))
        {
            return Stamp.Parse(row[column]) is { } stamp
                ? (stamp, null)
                : Stamp.ParseRange(row[column])
                    ?? throw Unreadable(
                        row,
                        column,
                        "a time stamp. Write it as 2026-01-31 13:30, or name the columns of 'time' by their parts, as in {date: Day, hour: HE}, {unix: t} or, for Excel's day numbers, {serial: t}"
                    );
        }

        if (parts.TryGetValue(TimePart.Serial, out column))
        {
            // Day numbers are printed to a few places, so they are good to a minute.
            var local =
                double.TryParse(row[column].Replace(',', '.'), CultureInfo.InvariantCulture, out var days)
                && days is > 60 and < 200_000
                    ? DateTime.FromOADate(0).AddMinutes(Math.Round(days * 1440))
                    : throw Unreadable(row, column, "one of Excel's day numbers. Correct it");
            return (new Stamp(local.Year, local.Month, local.Day, local.TimeOfDay), null);
        }

        if (!parts.TryGetValue(TimePart.Unix, out column))
        {
            var month =
                parts.TryGetValue(TimePart.Month, out column) && StampScanner.Month(row[column]) is > 0 and var named
                    ? named
                    : Whole(row, TimePart.Month, 1, 12);
            return (
                new Stamp(
                    HasYear ? Whole(row, TimePart.Year, 1000, 9000) : AnyYear,
                    month,
                    Whole(row, TimePart.Day, 1, 31)
                ),
                null
            );
        }

        // A count of seconds passes 1e11 only in the year 5138.
        var utc =
            double.TryParse(row[column], CultureInfo.InvariantCulture, out var count) && count is >= 0 and < 1e14
                ? DateTime.UnixEpoch.AddMilliseconds(count < 1e11 ? 1000 * count : count)
                : throw Unreadable(row, column, "a count of seconds or milliseconds since 1970. Correct it");
        return (new Stamp(utc.Year, utc.Month, utc.Day, utc.TimeOfDay, TimeSpan.Zero), null);
    }

    // A part that no column gives is at its lowest.
    private int Whole(Row row, TimePart part, int lowest, int highest) =>
        !parts.TryGetValue(part, out var column) ? lowest
        : double.TryParse(row[column], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
        && double.IsInteger(value)
        && value >= lowest
        && value <= highest
            ? (int)value
        : throw Unreadable(
            row,
            column,
            $"a whole number from {lowest} to {highest}, as the {part.ToString().ToLowerInvariant()} must be. Correct it, or check 'time'"
        );

    private InputException Unreadable(Row row, int column, string expected) =>
        new(
            table.Where(row),
            $"{Spelling.Quote(row[column])} in column {Spelling.Quote(table.Header[column])} is not {expected}."
        );
}
