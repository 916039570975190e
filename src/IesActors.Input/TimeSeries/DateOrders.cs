using IesActors.Input.Time;

namespace IesActors.Input.TimeSeries;

internal static class DateOrders
{
    /// <summary>Whether the day or the month comes first, judged over all joined files.</summary>
    public static DateOrder Judge(List<SeriesRows> parts)
    {
        Location? First(Func<Stamp, bool> test) =>
            parts
                .Select(part =>
                    Array.FindIndex(part.Times, time =>
                        time.Start.EitherOrder && (test(time.Start) || (time.End is { } end && test(end)))
                    )
                        is >= 0
                            and var i
                        ? part.Where(i)
                        : (Location?)null
                )
                .FirstOrDefault(where => where is not null);

        if (First(stamp => stamp.ShortYear) is { } shortYear)
        {
            throw new InputException(
                shortYear,
                "The year has two digits, so any of the three numbers could be it. If it comes last, give 'date_order: day_first' or 'date_order: month_first'."
            );
        }

        return (First(stamp => stamp.Month > 12), First(stamp => stamp.Day > 12)) switch
        {
            ({ } dayFirst, { } monthFirst) => throw new InputException(
                monthFirst,
                $"The month comes first here, and the day at {dayFirst}. Write all dates one way."
            ),
            (not null, _) => DateOrder.DayFirst,
            (_, not null) => DateOrder.MonthFirst,
            _ => First(stamp => !stamp.Dotted && stamp.Month != stamp.Day) is { } doubtful
                ? throw new InputException(
                    doubtful,
                    "No date shows whether the day or the month comes first. Give 'date_order: day_first' or 'date_order: month_first'."
                )
                : DateOrder.DayFirst,
        };
    }
}
