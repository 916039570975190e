using IesActors.Input.Diagnostics;

namespace IesActors.Input.TimeSeries;

/// <summary>Averages intervals over the steps of a run, by time. Coarser data is thereby held.</summary>
internal sealed class Resampler(SeriesEntry entry, StepHorizon horizon)
{
    private readonly double[] _means = new double[horizon.Steps];
    private readonly long _start = horizon.Start.UtcTicks;
    private readonly long _end = horizon.Start.UtcTicks + (horizon.Steps * horizon.Step.Ticks);

    public double[] Resample(List<Sample> samples, bool perHour)
    {
        if (samples[0].Start > _start || samples[^1].End < _end)
        {
            throw entry.Fault("file", $"The data runs from {horizon.Stamp(samples[0].Start)} ({samples[0].Where}) to {horizon.Stamp(samples[^1].End)} ({samples[^1].Where}), "
                + $"and the run from {horizon.Stamp(_start)} to {horizon.Stamp(_end)}. Change the run's time, or check 'stamp', 'zone' and 'shift'.");
        }

        Sample? previous = null;
        foreach (var given in samples.Where(sample => !double.IsNaN(sample.Value)))
        {
            var sample = perHour ? given with { Value = given.Value * TimeSpan.TicksPerHour / (given.End - given.Start) } : given;
            FillGap(previous, sample, samples);
            Add(sample.Start, sample.End, sample.Value);
            previous = sample;
        }

        FillGap(previous, null, samples);
        return _means;
    }

    private void FillGap(Sample? before, Sample? after, List<Sample> all)
    {
        var (from, to) = (Math.Max(before?.End ?? _start, _start), Math.Min(after?.Start ?? _end, _end));
        if (from >= to || entry.Gaps == GapRule.Zero)
        {
            return;
        }

        if (entry.Gaps == GapRule.Fail || before is not { } left || after is not { } right)
        {
            throw new InputException(
                all.Find(sample => sample.End > from).Where,
                $"{Spelling.Quote(entry.Column!)} has no value from {horizon.Stamp(from)} to {horizon.Stamp(to)}. {NumberedRows.GapAdvice(entry)}");
        }

        // The missing rows are put back at the data's own resolution, on the line between the rows on both sides.
        var length = left.End - left.Start;
        var distance = ((right.Start - left.Start) + (right.End - left.End)) / 2.0;
        for (var at = left.End + ((from - left.End) / length * length); at < to; at += length)
        {
            var end = Math.Min(at + length, right.Start);
            Add(at, end, left.Value + ((right.Value - left.Value) * ((at - left.Start) + (end - left.End)) / 2.0 / distance));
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
