namespace IesActors.Model.Assets.SolarFarms;

/// <summary>
/// Reads a farm's weather once more, by slice. Its keys hold means over steps or blocks, from which no yield follows: a day's
/// mean says nothing of where the sun stood. A year stands for the data of that year, and null for the case's own.
/// </summary>
internal sealed class WeatherReader(SolarFarm farm, Binder binder, SunPath path)
{
    // Instruments read a few W/m² below zero at night. Far less is a mark of missing data.
    private const double LowestReading = -50;

    /// <summary>The irradiance, in the intervals for which the data gives it.</summary>
    public List<WeatherRow> Rows(int? year)
    {
        var ghi = Irradiance("ghi", year);
        var dni = Irradiance("dni", year);
        var dhi = Irradiance("dhi", year);
        var edges = RowEdges(Entry(ghi is null ? "dni" : "ghi", year));
        var rows = new List<WeatherRow>(edges.Count);
        for (var i = 1; i < edges.Count; i++)
        {
            var first = edges[i - 1];
            var end = edges[i];
            rows.Add(new(first, end, Mean(ghi, first, end), Mean(dni, first, end), Mean(dhi, first, end)));
        }

        return rows;
    }

    public bool IsFromFile(string key) => Entry(key, null)?.File is not null;

    /// <summary>Values without stamps belong to the run's steps, and hold through each.</summary>
    public double[] BySlice(string key, int? year)
    {
        var entry = Entry(key, year);
        var declared = Array.Find(KeyInfo.Of(typeof(SolarFarm)), info => info.Name == key)!.Declaration;

        // A file's only row lasts for one step, however long that is.
        var bySlice = entry?.Time is not null && (path.Steps.Steps > 1 || RowEdgesInTicks(entry).Length > 2);
        var reader = Plain(bySlice ? path.Slices : path.Steps);
        var series = entry?.Read(reader, declared)
            ?? (Series)reader.Value(typeof(Series), declared, farm.Source[key]!, Binder.Join(farm.Path, key))!;
        var values = new double[path.Slices.Steps];
        var held = bySlice ? 1 : path.SlicesPerStep;
        for (var slice = 0; slice < values.Length; slice++)
        {
            values[slice] = series[slice / held];
        }

        return values;
    }

    private static double? Mean(double[]? values, int first, int end)
    {
        if (values is null)
        {
            return null;
        }

        var inRun = values.AsSpan(Math.Max(0, first)..Math.Min(values.Length, end));
        var sum = 0.0;
        foreach (var value in inRun)
        {
            sum += Math.Max(0, value);
        }

        return sum / inRun.Length;
    }

    private double[]? Irradiance(string key, int? year)
    {
        if (!farm.Gives(key))
        {
            return null;
        }

        var values = BySlice(key, year);
        var marked = Array.FindIndex(values, value => value < LowestReading);
        return marked < 0
            ? values
            : throw new InputException(
                farm.Where(key),
                $"{farm.Path}.{key}: The value at {path.Slices.Describe(marked)} is {values[marked]:0} W/m2. "
                    + "If that marks missing data, list the file's mark under 'missing', and choose a rule for 'gaps'."
            );
    }

    // It makes no draws, and its warnings were given when the keys were first read.
    private Binder Plain(Horizon horizon) => new(binder.Problems, binder.SeriesFiles) { Horizon = horizon };

    private SeriesEntry? Entry(string key, int? year)
    {
        var entry = farm.EntryOf(key, Plain(path.Steps));
        return year is { } drawn && entry?.File is not null ? entry.OfYear(drawn, path.Steps) : entry;
    }

    private long[] RowEdgesInTicks(SeriesEntry entry) => binder.SeriesFiles.RowEdges(entry, path.Steps);

    // As slices, from the last edge at or before the run's start to the first at or after its end.
    private List<int> RowEdges(SeriesEntry? entry)
    {
        if (entry?.Time is null)
        {
            return [.. Enumerable.Range(0, path.Steps.Steps + 1).Select(step => step * path.SlicesPerStep)];
        }

        // A row is followed outside the run for a month at most, and less where slices are only seconds long.
        var count = path.Slices.Steps;
        var reach = Math.Min(31 * 24 / path.Slices.StepHours, 100_000);
        List<int> edges = [0];
        foreach (var ticks in RowEdgesInTicks(entry))
        {
            var position = (double)(ticks - path.StartOf(0)) / path.Slices.Step.Ticks;
            var slice = (int)Math.Floor(Math.Clamp(position, -reach, count + reach) + 0.5);
            if (slice <= 0)
            {
                edges[0] = slice;
            }
            else if (slice > edges[^1] && edges[^1] < count)
            {
                edges.Add(slice);
            }
        }

        return edges;
    }
}
