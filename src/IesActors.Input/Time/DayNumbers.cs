using IesActors.Input.Sheets;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Time;

/// <summary>Places rows within their days by the numbers of hours and intervals. What a number means shows only in the whole column.</summary>
/// <param name="side">Which end an hour names, if the case or the file says so.</param>
/// <param name="interval">The length of a row, if the case or the file says so.</param>
internal sealed class DayNumbers(TimeCells cells, List<Row> rows, StampSide? side, TimeSpan? interval)
{
    private const int MostPartsOfHour = 12;

    public RowTime[] Place(RowTime[] days)
    {
        var periods = cells.Has(TimePart.Period) ? Numbers(TimePart.Period, 86_400) : null;
        if (periods is not null && !cells.Has(TimePart.Hour) && !CountsThroughDay(periods) && StampsGiveHours(days))
        {
            return PartsOfHours(
                days,
                [.. days.Select(day => (int)day.Start.Time.TotalHours)],
                periods,
                isCounted: false
            );
        }

        if (periods is not null && (!cells.Has(TimePart.Hour) || CountsThroughDay(periods)))
        {
            var first = Math.Min(1, periods.Min());
            return [.. days.Select((day, i) => day with { Period = periods[i] + 1 - first })];
        }

        if (!cells.Has(TimePart.Hour))
        {
            return days;
        }

        if (periods is null && !cells.Has(TimePart.Minute) && MilitaryTimes() is { } times)
        {
            return [.. days.Select((day, i) => day.At(times[i]))];
        }

        var hours = Hours();
        var isCounted = !cells.Has(TimePart.Minute) && CountsAsTimePasses(hours, days);
        if (periods is not null)
        {
            return PartsOfHours(days, hours, periods, isCounted);
        }

        return isCounted
            ? [.. days.Select((day, i) => day with { Period = hours[i] })]
            : [.. days.Select((day, i) => day.At(TimeSpan.FromHours(hours[i]) + PastTheHour(rows[i])))];
    }

    private static bool CountsThroughDay(int[] periods) => periods.Max() > MostPartsOfHour && Stride(periods) == 1;

    private static bool StampsGiveHours(RowTime[] days) =>
        Array.TrueForAll(days, day => day.Start.Time.Ticks % TimeSpan.TicksPerHour == 0)
        && days.DistinctBy(day => day.Start.Time).Count() > 2;

    private static int Stride(int[] numbers)
    {
        var distinct = numbers.Distinct().Order().ToList();
        return distinct.Zip(distinct.Skip(1), (a, b) => b - a).DefaultIfEmpty(1).Min();
    }

    // Such hours reach 25 when the clocks go back, and stop at 23 with none left out when they go forward.
    private static bool CountsAsTimePasses(int[] hours, RowTime[] days)
    {
        if (hours.Contains(0) || !hours.Contains(24))
        {
            return false;
        }

        if (hours.Contains(25))
        {
            return true;
        }

        return hours.AsSpan().Count(23) > hours.AsSpan().Count(24)
            && hours
                .Index()
                .GroupBy(hour => days[hour.Index].Start, hour => hour.Item)
                .Any(day => MayBeShort(day.Key) && day.Max() == 23 && day.Distinct().Count() == 23);
    }

    private static bool MayBeShort(Stamp day) =>
        Enum.GetValues<DateOrder>().Any(order => day.Local(order) is { } date && Clock.MayChangeOn(date));

    private int[] Numbers(TimePart part, int highest) => [.. rows.Select(row => cells.Whole(row, part, 0, highest))];

    private TimeSpan PastTheHour(Row row) =>
        new(0, cells.Whole(row, TimePart.Minute, 0, 59), cells.Whole(row, TimePart.Second, 0, 59));

    private int[] Hours()
    {
        var mayReach25 = !cells.Has(TimePart.Minute);
        int[] hours =
        [
            .. rows.Select(row =>
                mayReach25 && ClockNumber.Parse(cells.Text(row, TimePart.Hour)) == 25
                    ? 25
                    : cells.Whole(row, TimePart.Hour, 0, 24)
            ),
        ];

        // Some markets call the repeated hour 25 and list it in its place, between the early hours.
        for (var i = 1; i < hours.Length; i++)
        {
            if (
                hours[i] == 25
                && hours[i - 1] <= 3
                && hours.Skip(i).FirstOrDefault(hour => hour != 25) == hours[i - 1] + 1
            )
            {
                hours[i] = hours[i - 1];
            }
        }

        return !hours.Contains(25) || (hours.Contains(24) && !hours.Contains(0))
            ? hours
            : throw cells.Unreadable(
                rows[Array.IndexOf(hours, 25)],
                TimePart.Hour,
                "an hour of a day that counts from 1 to 24 before it. Correct it, or check 'time'"
            );
    }

    // "0030" or "1330". Null unless the whole column is written so.
    private TimeSpan[]? MilitaryTimes()
    {
        var numbers = rows.ConvertAll(row => ClockNumber.Parse(cells.Text(row, TimePart.Hour)) ?? -1);
        return
            numbers.Max() >= 100
            && numbers.TrueForAll(number => number is >= 0 and <= 2400 && number % 100 < 60 && number % 5 == 0)
            ? [.. numbers.Select(number => new TimeSpan(number / 100, number % 100, 0))]
            : null;
    }

    // The parts are numbered 1, 2, 3, 4, or by their minutes.
    private RowTime[] PartsOfHours(RowTime[] days, int[] hours, int[] parts, bool isCounted)
    {
        var stride = parts.Max() > MostPartsOfHour ? Stride(parts) : 1;
        var first = Math.Min(stride, parts.Min());
        var perHour = stride > 1 ? 60 / stride : parts.Max() + 1 - first;
        var length = interval ?? TimeSpan.FromHours(1) / Math.Max(1, perHour);
        if (
            (interval is null && perHour is not (1 or 2 or 4 or 6 or 12))
            || length * (((parts.Max() - first) / stride) + 1) > TimeSpan.FromHours(1)
        )
        {
            throw cells.Unreadable(
                rows[Array.IndexOf(parts, parts.Max())],
                TimePart.Period,
                "the last of an hour's intervals. Check 'time', or give their length as 'interval'"
            );
        }

        var firstHour = FirstHour(hours);
        RowTime Placed(RowTime day, int i)
        {
            var start = TimeSpan.FromHours(hours[i] - firstHour) + (length * ((parts[i] - first) / stride));
            return isCounted
                ? day with
                {
                    Period = (int)(start / length) + 1,
                }
                : day.At(start) with
                {
                    End = day.Start with { Time = start + length },
                };
        }

        return [.. days.Select(Placed)];
    }

    private int FirstHour(int[] hours) =>
        hours.Contains(0) ? 0
        : hours.Contains(24) || side == StampSide.End ? 1
        : side == StampSide.Start ? 0
        : throw new InputException(
            cells.Table.Where(rows[0]),
            "The hours reach neither 0 nor 24, so it is open where they count from. Give 'stamp: end' if hour 1 is the day's first, or else 'stamp: start'."
        );
}
