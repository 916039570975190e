using IesActors.Input.Documents;

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>The unit in which a model has a value. Unit is null for one that we do not know, and the name is empty for none.</summary>
internal sealed record ModelUnit(string Name, Unit? Unit)
{
    public static ModelUnit None { get; } = new("", Input.Units.Unit.One);

    public static ModelUnit Named(string name) =>
        name.Length == 0 ? None : new(name, UnitSuffix.IsUnit(name) ? UnitParser.Parse(name) : null);
}

/// <summary>Reads the values that a case gives a model, in any unit, and converts them to the model's own.</summary>
internal sealed class ModelValues(ModelAsset asset, Binder binder)
{
    private readonly HashSet<string> _asked = [];

    public IEnumerable<MapEntry> Parameters => Entries(asset.Parameters, "parameters");

    public IEnumerable<MapEntry> Inputs => Entries(asset.Inputs, "inputs");

    /// <summary>What the case's <c>units</c> say of a name, if anything.</summary>
    public ModelUnit? StatedUnit(string name)
    {
        _asked.Add(name);
        return (asset.Units as MapNode)?[name] is ScalarNode unit ? ModelUnit.Named(unit.Text) : null;
    }

    public double Parameter(MapEntry entry, ModelUnit unit)
    {
        var (value, conversion) = Read(typeof(double), "parameters", entry, unit);
        return conversion.Apply(value as double? ?? 0);
    }

    public Series Input(MapEntry entry, ModelUnit unit)
    {
        var (value, conversion) = Read(typeof(Series), "inputs", entry, unit);
        return value is Series series ? Series.From(step => conversion.Apply(series[step]), series) : Series.Zero;
    }

    public void RejectUnusedUnits()
    {
        foreach (var entry in Entries(asset.Units, "units"))
        {
            if (entry.Value is not ScalarNode || !_asked.Contains(entry.Key))
            {
                binder.Problems.Add(
                    entry.Where,
                    $"{asset.Path}.units: Give a unit for a name that the asset uses, not for {Spelling.Quote(entry.Key)}. {Spelling.Suggest(entry.Key, _asked)}"
                );
            }
        }
    }

    private static Measure? MeasureOf(Unit? unit) =>
        Enum.GetValues<Measure>()
            .Where(measure => UnitParser.Parse(measure.Info().Unit).Dimension == unit?.Dimension)
            .Cast<Measure?>()
            .FirstOrDefault();

    private static string? UnitOf(Node node) =>
        node switch
        {
            MapNode series => (series["unit"] as ScalarNode)?.Text ?? "",
            ScalarNode { Text: var text } when text.Trim().Split(' ', 2) is [_, var unit] => unit.Trim(),
            ScalarNode => "",
            _ => null,
        };

    private static Node WithoutUnit(Node node) =>
        node is MapNode series
            ? series.Without("unit")
            : new ScalarNode(node.Where, ((ScalarNode)node).Text.Trim().Split(' ')[0]);

    private IEnumerable<MapEntry> Entries(Node? node, string key) =>
        binder.Entries(node, $"{asset.Path}.{key}").Where(entry => entry.Value is not ScalarNode { IsNull: true });

    // The binder reads it, so that scenarios and searches can change it like any other key.
    private (object? Value, Conversion Conversion) Read(Type type, string key, MapEntry entry, ModelUnit unit)
    {
        var path = $"{asset.Path}.{key}.{entry.Key}";
        object? As(Measure measure, Node node) =>
            binder.Value(type, new KeyAttribute("", measure, Allowed.Any), node, path);

        if (unit == ModelUnit.None && UnitOf(entry.Value) is not (null or "" or "%") and var given)
        {
            binder.Problems.Add(
                entry.Where,
                $"{path}: Nothing says in which unit the model has this. Say it, as in units: {{{entry.Key}: {given}}}."
            );
            return (null, new(1));
        }

        if (unit.Unit is { } own && MeasureOf(own) is { } known)
        {
            var ours = UnitParser.Parse(known.Info().Unit);

            if (own.Currency is { } currency)
            {
                // This fails if the case has another currency.
                _ = binder.Quantity(
                    new ScalarNode(entry.Where, $"1 {currency}"),
                    $"{path} in the model",
                    Measure.Money
                );
            }

            return (As(known, entry.Value), new(ours.Factor / own.Factor, -own.Offset / own.Factor));
        }

        if (UnitOf(entry.Value) != unit.Name)
        {
            binder.Problems.Add(
                entry.Where,
                $"{path}: Give this in {unit.Name}, as the model has it. No other unit can be converted to that."
            );
            return (null, new(1));
        }

        return (As(Measure.Number, WithoutUnit(entry.Value)), new(1));
    }
}
