namespace IesActors.Studies.Scenarios;

internal sealed record Histogram(double[] Centres, double[] Counts)
{
    private const int Bins = 30;

    public static Histogram Of(IReadOnlyCollection<double> sample)
    {
        var (low, high) = sample.Count == 0 ? (0, 0) : (sample.Min(), sample.Max());
        var (width, counts) = ((high - low) / Bins, new double[high > low ? Bins : 1]);
        foreach (var value in sample)
        {
            counts[high > low ? Math.Min(Bins - 1, (int)((value - low) / width)) : 0]++;
        }

        return new([.. counts.Select((_, bin) => low + ((bin + 0.5) * width))], counts);
    }
}
