using IesActors.Model.Assets.Renewables;

namespace IesActors.Model.Assets.SolarFarms;

/// <summary>Reads a farm's irradiance in the intervals of its data, since a day's mean says nothing of where the sun stood.</summary>
internal sealed class WeatherReader(SolarFarm farm, Binder binder, SunPath path, SlicedWeather sliced)
{
    // Instruments read a few W/m² below zero at night. Far less is a mark of missing data.
    private const double LowestReading = -50;

    /// <summary>The irradiance, in the intervals for which the data gives it.</summary>
    public List<WeatherRow> Rows(int? year)
    {
        var ghi = Irradiance("ghi", year);
        var dni = Irradiance("dni", year);
        var dhi = Irradiance("dhi", year);
        var edges = RowEdges(sliced.Entry(ghi is null ? "dni" : "ghi", year));
        var rows = new List<WeatherRow>(edges.Count);
        for (var i = 1; i < edges.Count; i++)
        {
            var first = edges[i - 1];
            var end = edges[i];
            rows.Add(new(first, end, Mean(ghi, first, end), Mean(dni, first, end), Mean(dhi, first, end)));
        }

        return rows;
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

        var values = sliced.BySlice(key, year);
        var marked = Array.FindIndex(values, value => value < LowestReading);
        return marked < 0
            ? values
            : throw new InputException(
                farm.Where(key),
                $"{farm.Path}.{key}: The value at {path.Slices.Describe(marked)} is {values[marked]:0} W/m2. "
                    + "If that marks missing data, list the file's mark under 'missing', and choose a rule for 'gaps'."
            );
    }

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
        foreach (var ticks in binder.SeriesFiles.RowEdges(entry, path.Steps))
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
