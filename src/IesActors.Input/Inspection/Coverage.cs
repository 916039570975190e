using System.Numerics;
using IesActors.Input.TimeSeries;

namespace IesActors.Input.Inspection;

/// <summary>The time that a series covers, from its first value to its last.</summary>
internal sealed class Coverage
{
    private const long Day = TimeSpan.TicksPerDay;

    public Coverage(SeriesColumn column)
    {
        var (samples, offset) = StampedRows.Read(column, TimeSpan.Zero, TimeSpan.FromHours(1));
        SparseInterval = GapCauses.SparseInterval(samples);
        var usual = samples.CountBy(sample => sample.End - sample.Start).MaxBy(count => count.Value).Key;
        if (column.Entry.TypicalYear || !column.Parts[0].HasYear)
        {
            // Any year will do, and this one has no leap day.
            var year = new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Unspecified).Ticks - offset;
            var end = year + (365 * Day);
            samples = TypicalYear
                .Spread(samples, offset, year, end)
                .FindAll(sample => sample.Start >= year && sample.End <= end);
        }

        var known = samples.FindAll(sample => !double.IsNaN(sample.Value)) is [_, ..] some
            ? some
            : throw column.Entry.Fault("column", $"{column.Name} has no values. Choose another.");
        var span = known[^1].End - known[0].Start;
        var step = StepFor(usual, span);
        var start = new DateTimeOffset(known[0].Start, TimeSpan.Zero)
            .ToOffset(TimeSpan.FromMinutes(Math.Round((double)offset / TimeSpan.TicksPerMinute)))
            .AddHours(column.Entry.Shift);
        RowLength = TimeSpan.FromTicks(usual);
        RowsWithValues = known.DistinctBy(sample => sample.Where).Count();
        Span = TimeSpan.FromTicks(span);
        SpanWithBlanks = TimeSpan.FromTicks(samples[^1].End - samples[0].Start);
        Steps = new(start, TimeSpan.FromTicks(step), (int)Math.Min(span / step, Limits.Steps));
        Missing = TimeSpan.FromTicks(span - known.Sum(sample => sample.End - sample.Start));
        foreach (var (before, after) in known.Zip(known.Skip(1)).Where(pair => pair.First.End < pair.Second.Start))
        {
            FirstGap ??= before.Where;
            MayLackZone |= GapCauses.SkippedHour(column, before.End, after.Start, offset) is not null;
        }
    }

    /// <summary>A run over all of it.</summary>
    public StepHorizon Steps { get; }

    /// <summary>That of most rows.</summary>
    public TimeSpan RowLength { get; }

    public int RowsWithValues { get; }

    public TimeSpan Span { get; }

    /// <summary>From the first row to the last, blank or not.</summary>
    public TimeSpan SpanWithBlanks { get; }

    /// <summary>The time within the span that has no value.</summary>
    public TimeSpan Missing { get; }

    public Location? FirstGap { get; }

    /// <summary>A gap lies where the clocks go forward.</summary>
    public bool MayLackZone { get; }

    /// <summary>The distance between values, if blank rows stand between all of them.</summary>
    public TimeSpan? SparseInterval { get; }

    // Months, and days in a zone with summer time, vary in length. The step is then one that fills the span.
    private static long StepFor(long usual, long span)
    {
        if (usual < 28 * Day && span % usual == 0)
        {
            return usual;
        }

        var common = (long)BigInteger.GreatestCommonDivisor(BigInteger.GreatestCommonDivisor(usual, span), Day);
        return common >= TimeSpan.TicksPerMinute ? common : Math.Min(usual, span);
    }
}
