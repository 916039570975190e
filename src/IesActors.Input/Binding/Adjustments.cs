using IesActors.Input.TimeSeries;
using IesActors.Input.Units;

namespace IesActors.Input.Binding;

internal enum ValueKind
{
    Whole,
    Number,
    Series,

    /// <summary>An element that can be out of service.</summary>
    Element,
}

/// <summary>What stands at a path of a case. Value is in the base unit, and NaN for what is no single number.</summary>
internal sealed record Observation(ValueKind Kind, Measure Measure, double Value = double.NaN)
{
    public bool IsNumber => Kind != ValueKind.Element && !double.IsNaN(Value);
}

/// <summary>Changes a quantity as it is read. A series from a file can also be had for another year.</summary>
internal delegate Series Perturbation(Series given, Func<int, Series>? ofYear);

/// <summary>Lets a study look at, and change, the quantities of a case while it is read.</summary>
internal sealed class Adjustments
{
    /// <summary>Paths to look at. Each gets what was found there, or stays null.</summary>
    public Dictionary<string, Observation?> Watched { get; } = [];

    /// <summary>By the path of a quantity, or of an element, whose availability it then gives.</summary>
    public Dictionary<string, Perturbation> Perturbations { get; private init; } = [];

    /// <summary>The part of each perturbation that chooses other years or days. A forecast moves with these, and misses the rest.</summary>
    public Dictionary<string, Perturbation> Resamplings { get; private init; } = [];

    /// <summary>Set to read the case as it is known at a step: series by their forecasts, and without the outages that begin later.</summary>
    public int? KnownAt { get; private init; }

    /// <summary>The steps at which the outages applied so far begin, apart from the first step.</summary>
    public SortedSet<int> OutageStarts { get; } = [];

    public Adjustments AsKnownAt(int step) =>
        new()
        {
            Perturbations = Perturbations,
            Resamplings = Resamplings,
            KnownAt = step,
        };

    public Series ApplyToForecast(string path, Series forecast, Func<int, Series>? ofYear) =>
        KnownAt is not null && Resamplings.TryGetValue(path, out var resample) ? resample(forecast, ofYear) : forecast;

    public bool Touches(string path) => Within(Watched.Keys, path) || Within(Perturbations.Keys, path);

    public void Observe(string path, ValueKind kind, Measure measure, double value = double.NaN)
    {
        if (Watched.ContainsKey(path))
        {
            Watched[path] = new(kind, measure, value);
        }
    }

    public object Apply(string path, KeyAttribute key, object value, Func<int, Series>? ofYear = null)
    {
        Observe(
            path,
            value switch
            {
                int => ValueKind.Whole,
                double => ValueKind.Number,
                _ => ValueKind.Series,
            },
            key.Measure,
            value switch
            {
                int whole => whole,
                double number => number,
                _ => value is Series { Length: 1 } constant ? constant.Max : double.NaN,
            }
        );
        if (value is int || !Perturbations.TryGetValue(path, out var perturb))
        {
            return value;
        }

        var drawn = perturb(value as Series ?? new Series((double)value), ofYear);
        return !key.Allowed.Contains(drawn.Min) || !key.Allowed.Contains(drawn.Max)
                ? throw new FormatException(
                    $"The draw takes it out of range: it must be {key.Allowed.Describe()}. Give the factor a 'min' or 'max'."
                )
            : value is Series ? drawn
            : drawn[0];
    }

    /// <summary>Scales the keys that an outage takes away by the element's availability.</summary>
    public void ApplyOutage(Settings element, KeyInfo[] keys)
    {
        var lost = Array.FindAll(keys, key => key.Declaration.LostInOutage);
        if (lost.Length == 0)
        {
            return;
        }

        Observe(element.Path, ValueKind.Element, Measure.Number);
        var available = Perturbations.GetValueOrDefault(element.Path)?.Invoke(Series.One, null);
        if (available is not null)
        {
            available = Foreseen(available);
        }

        foreach (var key in lost)
        {
            if (available is not null && key.Property.GetValue(element) is Series series)
            {
                key.Property.SetValue(
                    element,
                    Series.From(i => available[i] == 0 ? 0 : available[i] * series[i], available, series)
                );
            }
        }
    }

    private Series Foreseen(Series available)
    {
        var nextStart = int.MaxValue;
        for (var step = 1; step < available.Length; step++)
        {
            if (available[step] < available[step - 1])
            {
                OutageStarts.Add(step);
                nextStart = step > KnownAt ? Math.Min(nextStart, step) : nextStart;
            }
        }

        return nextStart == int.MaxValue
            ? available
            : Series.From(step => step < nextStart ? available[step] : 1, available);
    }

    private static bool Within(IEnumerable<string> paths, string parent) =>
        paths.Any(path =>
            path.StartsWith(parent, StringComparison.Ordinal)
            && (path.Length == parent.Length || path[parent.Length] == '.')
        );
}
