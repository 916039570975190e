using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Units;

namespace IesActors.Studies.Sizing;

/// <summary>A number of the case and the values it may take, in its base unit. A step of zero makes it continuous.</summary>
internal sealed record Axis(string Path, Measure Measure, double From, double To, double Step, double[]? Values = null)
{
    /// <summary>The path with its unit, as results name it.</summary>
    public string Key => Measure.Info().Suffix is { Length: > 0 } unit ? $"{Path}_{unit}" : Path;

    /// <summary>An optimal sizing may go beyond its top.</summary>
    public bool IsOpen { get; init; }

    public bool IsDiscrete => Step > 0 || Values is not null || From == To;

    public double Count => Values?.Length ?? (From == To ? 1 : Math.Floor(((To - From) / Step) + 1e-9) + 1);

    /// <summary>The case's own reader gives each value its meaning, so any unit that the key takes will do.</summary>
    public static Axis Read(
        string path,
        RangeSettings range,
        CaseSource source,
        Study study,
        MapNode document,
        RangeEnds? ends = null
    )
    {
        Observation Observe(Node value)
        {
            if (ends?.At(path, value) is { IsNumber: true } known)
            {
                return known;
            }

            var (probe, problems) = (new Adjustments { Watched = { [path] = null } }, new Problems());

            // The case need not be valid as a whole at an end of the range.
            problems.Try(() => source.Load(study, NodePath.Set(document, path, value), probe));
            if (probe.Watched[path] is { IsNumber: true } found)
            {
                return found;
            }

            problems.ThrowIfAny();
            throw new InputException(
                value.Where,
                $"{range.Path}: {Spelling.Quote(path)} is no number that can be varied. {source.SuggestPath(path)}"
            );
        }

        if (range.Values is { } listed)
        {
            var values = listed.Select(value => Observe(value).Value).Distinct().Order().ToArray();
            return new(path, Observe(listed[0]).Measure, values[0], values[^1], 0, values);
        }

        var (from, to) = (Observe(range.From!), Observe(range.To!));
        var step = range.Step is null ? (from.Kind == ValueKind.Whole ? 1 : 0) : StepOf(range, from.Measure);
        return from.Value > to.Value
                ? throw new InputException(
                    range.Where("to"),
                    $"{range.Path}: The range is empty, since 'to' lies below 'from'. Swap them."
                )
            : range.Step is not null && (step <= 0 || (from.Kind == ValueKind.Whole && !double.IsInteger(step)))
                ? throw new InputException(
                    range.Where("step"),
                    $"{range.Path}: 'step' must be more than zero, and whole for a whole number."
                )
            : new(path, from.Measure, from.Value, to.Value, step) { IsOpen = range.Open };
    }

    public double At(double index) => Values?[(int)index] ?? Tidy(From + (index * Step));

    /// <summary>The value at a position from 0 to 1. Discrete values get equal shares of the way.</summary>
    public double AtPosition(double position) =>
        IsDiscrete
            ? At(Math.Min(Count - 1, Math.Floor(position * Count)))
            : Math.Clamp(Tidy(double.Lerp(From, To, position)), From, To);

    public MapNode Apply(MapNode document, double value) =>
        NodePath.Set(document, Path, new ScalarNode(document.Where, Measure.Write(value)));

    private static double Tidy(double value) => double.Parse($"{value:G12}", null);

    // A step is a difference, so the offset of °C or barg does not count.
    private static double StepOf(RangeSettings range, Measure measure)
    {
        try
        {
            var (value, unit) = UnitConverter.Split((range.Step as ScalarNode)?.Text ?? "");
            return value * new UnitConverter().To(measure, unit, allowAmount: false).Factor;
        }
        catch (FormatException error)
        {
            throw new InputException(range.Where("step"), $"{range.Path}.step: {error.Message}");
        }
    }
}
