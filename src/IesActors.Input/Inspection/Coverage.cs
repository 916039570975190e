using IesActors.Input.TimeSeries;

namespace IesActors.Input.Inspection;

/// <summary>The time that a series covers, as the steps of a run. Missing is the time within it that has no value.</summary>
internal sealed record Coverage(StepHorizon Steps, TimeSpan Missing, Location? FirstGap)
{
    public static Coverage Of(SeriesColumn column)
    {
        var (samples, offset) = StampedRows.Read(column, TimeSpan.Zero, TimeSpan.FromHours(1));
        if (column.Entry.TypicalYear || !column.Parts[0].HasYear)
        {
            // Any year will do, and this one has no leap day.
            var year = new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Unspecified).Ticks - offset;
            var end = year + (365 * TimeSpan.TicksPerDay);
            samples = TypicalYear
                .Spread(samples, offset, year, end)
                .FindAll(sample => sample.Start >= year && sample.End <= end);
        }

        var known = samples.FindAll(sample => !double.IsNaN(sample.Value)) is [_, ..] some
            ? some
            : throw column.Entry.Fault("column", $"{column.Name} has no values. Choose another.");
        var (step, span) = (
            known.CountBy(sample => sample.End - sample.Start).MaxBy(count => count.Value).Key,
            known[^1].End - known[0].Start
        );
        var start = new DateTimeOffset(known[0].Start, TimeSpan.Zero).ToOffset(
            TimeSpan.FromMinutes(Math.Round((double)offset / TimeSpan.TicksPerMinute))
        );
        return new(
            new(start, TimeSpan.FromTicks(step), (int)Math.Min(span / step, Limits.Steps)),
            TimeSpan.FromTicks(span - known.Sum(sample => sample.End - sample.Start)),
            known
                .Zip(known.Skip(1))
                .Where(pair => pair.First.End < pair.Second.Start)
                .Select(pair => (Location?)pair.First.Where)
                .FirstOrDefault()
        );
    }
}
