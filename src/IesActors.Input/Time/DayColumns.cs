using System.Text.RegularExpressions;

namespace IesActors.Input.Time;

/// <summary>A column that holds one interval of each day: named by a time, by a range or by its number.</summary>
internal readonly record struct DayColumn(int Index, TimeSpan Start, TimeSpan? End, int? Period)
{
    public RowTime On(RowTime day) =>
        new(day.Line, day.Start with { Time = Start }, End is { } end ? day.Start with { Time = end } : null, Period);
}

/// <summary>Finds the intervals in the header of a table that has one row a day.</summary>
internal static partial class DayColumns
{
    /// <summary>Fewer numbered columns are more likely regions or plants than the intervals of a day.</summary>
    public const int FewestNumbered = 12;

    /// <summary>Empty unless there are two or more, in rising order.</summary>
    public static List<DayColumn> Of(string[] header)
    {
        var (timed, numbered) = (new List<DayColumn>(), new List<(int Index, int Number)>());
        foreach (var (i, name) in header.Index())
        {
            if (Stamp.ParseTimeRange(name) is var (start, end))
            {
                timed.Add(new(i, start, end, null));
            }
            else if (Stamp.ParseTime(name) is { } time)
            {
                // After the day's other times, 0:00 is its end.
                timed.Add(new(i, time == TimeSpan.Zero && timed.Count > 0 ? TimeSpan.FromDays(1) : time, null, null));
            }
            else if (
                Numbered().Match(name) is { Success: true } match
                && int.TryParse(match.Groups[1].ValueSpan, out var number)
            )
            {
                numbered.Add((i, number));
            }
        }

        return timed.Count > 1 && timed.Zip(timed.Skip(1)).All(pair => pair.First.Start < pair.Second.Start) ? timed
            : numbered is [(_, 0 or 1), _, ..]
            && numbered.Index().All(column => column.Item.Number == numbered[0].Number + column.Index)
                ? [.. numbered.Select((column, n) => new DayColumn(column.Index, default, null, n + 1))]
            : [];
    }

    [GeneratedRegex(@"^(?:H|HE|HH|HR|Hour|Hora|P|SP|Period|Interval)?[ _]?([0-9]{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();
}
