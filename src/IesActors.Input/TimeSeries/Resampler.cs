namespace IesActors.Input.TimeSeries;

/// <summary>Averages intervals over the steps of a run, by time. Coarser data is thereby held.</summary>
internal sealed class Resampler(SeriesColumn column, StepHorizon horizon)
{
    private readonly SeriesEntry _entry = column.Entry;
    private readonly double[] _means = new double[horizon.Steps];
    private readonly long _start = horizon.Start.UtcTicks;
    private readonly long _end = horizon.Start.UtcTicks + (horizon.Steps * horizon.Step.Ticks);

    // From the run's instants to the file's clock, in ticks.
    private long _toFileClock;

    private string YearAdvice =>
        !_entry.TypicalYear && column.Parts[0].HasYear && TypicalYear.IsLikely(column.Parts[0])
            ? " Its months come from different years: give 'typical_year: true'."
            : "";

    private string IntervalAdvice =>
        !_entry.Has("interval") && column.Parts[0].Interval is { } stated
            ? $" The file states that a row lasts {stated.TotalMinutes} min; 'interval' overrules that."
            : "";

    public double[] Resample(bool perHour)
    {
        var samples = Place(perHour);
        if (samples[0].Start > _start || samples[^1].End < _end)
        {
            throw _entry.Fault(
                "file",
                $"The data runs from {horizon.Stamp(samples[0].Start)} ({samples[0].Where}) to {horizon.Stamp(samples[^1].End)} ({samples[^1].Where}), "
                    + $"and the run from {horizon.Stamp(_start)} to {horizon.Stamp(_end)}. Change the run's time, or check 'stamp', 'zone' and 'shift'.{YearAdvice}"
            );
        }

        if (GapCauses.SparseInterval(samples) is { } interval)
        {
            var advice =
                $"{column.Name} has a value every {interval.TotalMinutes} min, and blank rows between. If each value lasts that long, give 'interval: {interval.TotalMinutes} min'.";
            if (
                _entry.Gaps == GapRule.Fail
                && !_entry.Has("interval")
                && samples.Find(IsBlankInRun) is { End: > 0 } blank
            )
            {
                throw new InputException(blank.Where, advice);
            }

            column.Parts[0].Doubts.AddRange(_entry.Has("interval") ? [] : [advice]);
        }

        Sample? previous = null;
        foreach (var sample in samples.Where(sample => !double.IsNaN(sample.Value)))
        {
            FillGap(previous, sample, samples);
            Add(sample.Start, sample.End, sample.Value);
            previous = sample;
        }

        FillGap(previous, null, samples);
        return _means;
    }

    /// <summary>The instants, in UTC ticks and rising order, at which a row starts or ends.</summary>
    public long[] Edges() => [.. Place(perHour: false).SelectMany(row => new[] { row.Start, row.End }).Distinct()];

    // The rows as rates, on the run's own dates.
    private List<Sample> Place(bool perHour)
    {
        var (samples, offset) = StampedRows.Read(column, horizon.Start.Offset, horizon.Step);
        var shift = (long)Math.Round(_entry.Shift * 3_600_000) * TimeSpan.TicksPerMillisecond;
        _toFileClock = offset - shift;
        samples = perHour
            ? samples.ConvertAll(sample =>
                sample with
                {
                    Value = sample.Value * TimeSpan.TicksPerHour / (sample.End - sample.Start),
                }
            )
            : samples;
        if (_entry.TypicalYear || !column.Parts[0].HasYear)
        {
            samples = TypicalYear.Spread(samples, offset, _start - shift, _end - shift) is [_, ..] spread
                ? spread
                : throw _entry.Fault("file", "The data has none of the run's days. Change the run's time.");
        }

        return shift == 0
            ? samples
            : samples.ConvertAll(sample => sample with { Start = sample.Start + shift, End = sample.End + shift });
    }

    private bool IsBlankInRun(Sample sample) =>
        double.IsNaN(sample.Value) && sample.End > _start && sample.Start < _end;

    private void FillGap(Sample? before, Sample? after, List<Sample> all)
    {
        var (from, to) = (Math.Max(before?.End ?? _start, _start), Math.Min(after?.Start ?? _end, _end));
        if (from >= to)
        {
            return;
        }

        var cause = GapCauses.SkippedHour(column, from, to, _toFileClock);
        if (cause is not null)
        {
            column.Parts[0].Doubts.Add($"The hour from {horizon.Stamp(from)} is filled as a gap. {cause}");
        }

        if (_entry.Gaps == GapRule.Zero)
        {
            return;
        }

        if (_entry.Gaps == GapRule.Fail || before is not { } left || after is not { } right)
        {
            throw new InputException(
                all.Find(sample => sample.End > from).Where,
                $"{column.Name} has no value from {horizon.Stamp(from)} to {horizon.Stamp(to)}. {(cause is null ? "" : $"{cause} If not: ")}{column.GapAdvice}{YearAdvice}{IntervalAdvice}"
            );
        }

        // The missing rows are put back at the data's own resolution, on the line between the rows on both sides.
        var length = left.End - left.Start;
        var distance = ((right.Start - left.Start) + (right.End - left.End)) / 2.0;
        for (var at = left.End + ((from - left.End) / length * length); at < to; at += length)
        {
            var end = Math.Min(at + length, right.Start);
            Add(
                at,
                end,
                left.Value + ((right.Value - left.Value) * ((at - left.Start) + (end - left.End)) / 2.0 / distance)
            );
        }
    }

    private void Add(long from, long to, double value)
    {
        var step = horizon.Step.Ticks;
        (from, to) = (Math.Max(from, _start) - _start, Math.Min(to, _end) - _start);
        for (var i = from / step; from < to; i++)
        {
            var until = Math.Min(to, (i + 1) * step);
            _means[i] += value * ((double)(until - from) / step);
            from = until;
        }
    }
}
