using System.Runtime.CompilerServices;

namespace IesActors.Input.TimeSeries;

/// <summary>A quantity in its base unit, constant or with a value for each period of the study.</summary>
internal sealed class Series
{
    private readonly double[]? _values;

    public Series(double constant) => Min = Max = constant;

    public Series(double[] values) => (_values, Min, Max) = (values, values.Min(), values.Max());

    public static Series Zero { get; } = new(0);

    public static Series One { get; } = new(1);

    public static Series Unlimited { get; } = new(double.PositiveInfinity);

    public double Min { get; }

    public double Max { get; }

    /// <summary>1 for a constant.</summary>
    public int Length => _values?.Length ?? 1;

    public double this[int period]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values is null ? Max : _values[period];
    }

    /// <summary>A series computed period by period from others, which is constant if they all are.</summary>
    public static Series From(Func<int, double> value, params ReadOnlySpan<Series?> inputs)
    {
        var length = 0;
        foreach (var input in inputs)
        {
            length = Math.Max(length, input?._values?.Length ?? 0);
        }

        if (length == 0)
        {
            return new Series(value(0));
        }

        var values = new double[length];
        for (var i = 0; i < length; i++)
        {
            values[i] = value(i);
        }

        return new Series(values);
    }

    public bool Exceeds(Series other) => Max > other.Min && From(i => this[i] > other[i] ? 1 : 0, this, other).Max > 0;
}
