using IesActors.Input.Binding;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;
using IesActors.Model.Formulating;

namespace IesActors.Library;

/// <summary>A quantity that may vary over time.</summary>
public sealed class Profile
{
    private readonly Series _values;
    private readonly double _factor;

    internal Profile(Series values, double factor) => (_values, _factor) = (values, factor);

    /// <summary>Its value in a period, in the unit it was asked for in.</summary>
    public double this[int period] => _factor * _values[period];

    internal double Mean(PeriodModel model) => _factor * model[_values];
}

/// <summary>
/// The keys of one asset. A case may give each in any unit of the right dimension, and searches and scenarios may change it.
/// Errors are reported with their file and line, and a key that is never read is one.
/// </summary>
public sealed class AssetKeys
{
    private readonly Settings _asset;
    private readonly Dictionary<string, object?> _read = [];
    private Binder? _binder;

    internal AssetKeys(Settings asset, Binder binder) => (_asset, _binder) = (asset, binder);

    internal IEnumerable<string> Names => _read.Keys;

    /// <summary>A single value.</summary>
    /// <param name="key">Its name in the case.</param>
    /// <param name="unit">The unit to return it in, such as <c>MW</c>. An empty one is a plain number or a share.</param>
    /// <param name="otherwise">The default. Without one, the key must be given.</param>
    /// <param name="mayBeNegative">Allows values below zero.</param>
    public double Quantity(string key, string unit, double? otherwise = null, bool mayBeNegative = false) =>
        Read(key, unit, typeof(double), otherwise is null, mayBeNegative) is (double value, var factor)
            ? factor * value
            : otherwise ?? 1;

    /// <summary>A single value or a series.</summary>
    /// <inheritdoc cref="Quantity"/>
    public Profile Series(string key, string unit, double? otherwise = null, bool mayBeNegative = false) =>
        Read(key, unit, typeof(Series), otherwise is null, mayBeNegative) is (Series values, var factor)
            ? new(values, factor)
            : new(new Series(otherwise ?? 1), 1);

    /// <summary>Reports a key as wrong. Say what to change.</summary>
    public void Reject(string key, string message)
    {
        if (_binder is not null)
        {
            _asset.Reject(_binder.Problems, key, message);
        }
    }

    /// <summary>Later instances get the values that were read for the first.</summary>
    internal void Close() => _binder = null;

    private static (Measure Measure, double Factor) MeasureOf(string unit)
    {
        var wanted =
            UnitSuffix.IsUnit(unit) || unit.Length == 0
                ? UnitParser.Parse(unit)
                : throw new ArgumentException($"'{unit}' is not a unit.", nameof(unit));
        return Enum.GetValues<Measure>()
            .Select(measure => (Measure: measure, Base: UnitParser.Parse(measure.Info().Unit)))
            .Where(known => known.Base.Dimension == wanted.Dimension && wanted.Offset == 0)
            .Select(known => ((Measure, double)?)(known.Measure, known.Base.Factor / wanted.Factor))
            .FirstOrDefault()
            ?? throw new ArgumentException(
                $"No key of a case is measured in '{unit}'. Ask for a unit of the case reference: K, not °C.",
                nameof(unit)
            );
    }

    private (object? Value, double Factor) Read(string key, string unit, Type type, bool isRequired, bool mayBeNegative)
    {
        var (measure, factor) = MeasureOf(unit);
        if (_binder is not null && !_read.ContainsKey(key))
        {
            _read[key] = _asset.Source[key] is { } node
                ? _binder.Value(
                    type,
                    new KeyAttribute("", measure, mayBeNegative ? Allowed.Any : Allowed.NotNegative),
                    node,
                    Binder.Join(_asset.Path, key)
                )
                : null;
            if (isRequired && !_asset.Has(key))
            {
                Reject(key, $"'{key}' is missing. Give {measure.Expected()}.");
            }
        }

        return (_read.GetValueOrDefault(key), factor);
    }
}
