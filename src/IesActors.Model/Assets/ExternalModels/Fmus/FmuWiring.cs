using IesActors.Input.Documents;

namespace IesActors.Model.Assets.ExternalModels.Fmus;

/// <summary>An input of an FMU, and its value in a step.</summary>
internal sealed record FmuInput(FmuVariable Variable, Func<int, ModelOutcome, double> Value);

/// <summary>A part of the offer, in our unit: from the step, or from the values of the variables that are read.</summary>
internal delegate double OfferPart(int step, double[] read);

/// <summary>Joins an FMU's variables to the case's values, the offer and the outcome, and checks their units and kinds.</summary>
internal sealed class FmuWiring
{
    private readonly FmuAsset _asset;
    private readonly Binder _binder;
    private readonly ModelValues _values;
    private readonly Dictionary<string, FmuVariable> _variables;

    public FmuWiring(FmuAsset asset, Binder binder, ModelValues values)
    {
        _asset = asset;
        _binder = binder;
        _values = values;
        _variables = asset.Archive.Description.Variables;
        foreach (var output in asset.Recorded)
        {
            var variable = Find(output, asset.Where("outputs"), $"{asset.Path}.outputs");
            Read.AddRange(variable is null ? [] : [variable]);
            RecordedUnits.Add(variable?.Unit.Name ?? "");
        }

        values.Parameters.ToList().ForEach(AddParameter);
        values.Inputs.ToList().ForEach(AddInput);
        var series = Inputs.Count;
        Connect("power", asset.Outcome.Power, Measure.Power, outcome => outcome.Power);
        Connect("gas", asset.Outcome.Gas, Measure.GasRate, outcome => outcome.Gas);
        Connect("power_price", asset.Outcome.PowerPrice, Measure.PowerPrice, outcome => outcome.Prices.Power);
        Connect("gas_price", asset.Outcome.GasPrice, Measure.GasPrice, outcome => outcome.Prices.Gas);
        SeriesInputs = series;

        var power = asset.Offer.Power is null ? null : Part("power", asset.Offer.Power, Measure.Power);
        Least = power ?? Part("least", asset.Offer.Least, Measure.Power);
        Most = power ?? Part("most", asset.Offer.Most, Measure.Power);
        Price = Part("price", asset.Offer.Price, Measure.PowerPrice);
        Gas = Part("gas", asset.Offer.Gas, Measure.GasRate);
    }

    /// <summary>Each value is a double or a string.</summary>
    public List<(FmuVariable Variable, object Value)> Parameters { get; } = [];

    /// <summary>Those that follow the case's series come first, and then those that hear the outcome.</summary>
    public List<FmuInput> Inputs { get; } = [];

    public int SeriesInputs { get; }

    public bool HearsOutcome => Inputs.Count > SeriesInputs;

    /// <summary>The variables that are read after each step. The recorded ones come first.</summary>
    public List<FmuVariable> Read { get; } = [];

    public List<string> RecordedUnits { get; } = [];

    public OfferPart Least { get; }

    public OfferPart Most { get; }

    public OfferPart Price { get; }

    public OfferPart Gas { get; }

    private static bool IsSame(Unit? one, Unit? other) =>
        one is { } a
        && other is { } b
        && a.Dimension == b.Dimension
        && Math.Abs((a.Factor / b.Factor) - 1) < 1e-9
        && Math.Abs(a.Offset - b.Offset) < 1e-9;

    private static (string Name, int Sign) Signed(string text) =>
        text is ['-', .. var name] ? (name.Trim(), -1) : (text, 1);

    // A dot separates the parts of a path in a case, so an underscore may stand for one in a variable's name.
    private FmuVariable? Find(string name, Location where, string path, bool mayBeText = false)
    {
        var variable = _variables.GetValueOrDefault(name)
            ?? (
                _variables.Values.Where(known => known.Name.Replace('.', '_') == name).ToList() is [var only]
                    ? only
                    : null
            );
        var stated = _values.StatedUnit(name);
        var fault =
            variable is null
                ? $"The FMU has no variable {Spelling.Quote(name)}. {Spelling.Suggest(name, _variables.Keys.Take(Spelling.MostCompared))}"
            : variable.IsArray || !(variable.IsNumber || (mayBeText && variable.Type == "String"))
                ? $"{variable.Name} is not a single number. Choose another variable."
            : stated is not null
            && variable.Unit.Unit is not null
            && variable.Unit != ModelUnit.None
            && !IsSame(stated.Unit, variable.Unit.Unit)
                ? $"The FMU has {variable.Name} in {variable.Unit.Name}, not in {stated.Name}. Remove it from 'units'."
            : null;
        if (fault is not null)
        {
            _binder.Problems.Add(where, $"{path}: {fault}");
            return null;
        }

        return variable! with
        {
            Unit = stated ?? variable.Unit,
        };
    }

    private void AddParameter(MapEntry entry)
    {
        var path = $"{_asset.Path}.parameters.{entry.Key}";
        if (Find(entry.Key, entry.Where, path, mayBeText: true) is not { } variable)
        {
            return;
        }

        if (!variable.HasStart || variable.Causality == "input")
        {
            var advice =
                variable.Causality == "input"
                    ? "It is an input. Put it under 'inputs'."
                    : "The FMU does not let it be set. Choose a parameter.";
            _binder.Problems.Add(entry.Where, $"{path}: {advice}");
        }
        else if (variable.Type == "String")
        {
            Parameters.Add((variable, _binder.Value(typeof(string), new KeyAttribute(""), entry.Value, path) ?? ""));
        }
        else
        {
            var value = variable.Type == "Boolean" ? Flag(entry, path) : _values.Parameter(entry, variable.Unit);
            CheckRange(variable, new Series(value), entry.Where, path);
            Parameters.Add((variable, value));
        }
    }

    private double Flag(MapEntry entry, string path) =>
        _binder.Value(typeof(bool), new KeyAttribute(""), entry.Value, path) is true ? 1 : 0;

    private void AddInput(MapEntry entry)
    {
        var path = $"{_asset.Path}.inputs.{entry.Key}";
        if (FindInput(entry.Key, entry.Where, path) is { } variable)
        {
            var series = _values.Input(entry, variable.Unit);
            CheckRange(variable, series, entry.Where, path);
            Inputs.Add(new(variable, (step, _) => series[step]));
        }
    }

    private FmuVariable? FindInput(string name, Location where, string path)
    {
        var variable = Find(name, where, path);
        var fault =
            variable is null ? null
            : variable.Causality != "input"
                ? $"{variable.Name} is not an input of the FMU. Its causality is '{variable.Causality}'."
            : Inputs.Exists(input => input.Variable.Name == variable.Name)
                ? $"{variable.Name} is given twice. Remove one."
            : null;
        if (fault is not null)
        {
            _binder.Problems.Add(where, $"{path}: {fault}");
        }

        return fault is null ? variable : null;
    }

    // A value that could not be read has been reported already, and stands here as zero.
    private void CheckRange(FmuVariable variable, Series values, Location where, string path)
    {
        if (_binder.Problems.Count > 0 || _binder.Horizon is null)
        {
            return;
        }

        var (least, most) = variable.Type == "Boolean" ? (0, 1) : (variable.Min, variable.Max);
        var slack = 1e-12 * Math.Max(Math.Abs(values.Min), Math.Abs(values.Max));
        if (values.Min < least - slack || values.Max > most + slack)
        {
            _binder.Problems.Add(
                where,
                $"{path}: The FMU takes it only from {least:G6} to {$"{most:G6} {variable.Unit.Name}".Trim()}."
            );
        }
        else if (
            variable.IsWhole
            && Series.From(step => Math.Abs(values[step] - Math.Round(values[step])), values).Max > 1e-9
        )
        {
            _binder.Problems.Add(where, $"{path}: The FMU takes only whole numbers here.");
        }
    }

    private void Connect(string key, string? text, Measure measure, Func<ModelOutcome, double> value)
    {
        if (text is null)
        {
            return;
        }

        var (name, sign) = Signed(text);
        var where = _asset.Outcome.Where(key);
        var path = $"{_asset.Outcome.Path}.{key}";
        if (FindInput(name, where, path) is { } variable && Factor(variable, measure, where, path) is { } factor)
        {
            Inputs.Add(new(variable, (_, outcome) => sign * value(outcome) / factor));
        }
    }

    private OfferPart Part(string key, Node? node, Measure measure)
    {
        var path = $"{_asset.Offer.Path}.{key}";
        if (
            node is not ScalarNode { Text: var text }
            || Signed(text).Name is [] or [(>= '0' and <= '9') or '.' or '+' or '$', ..]
        )
        {
            var series = node is null
                ? null
                : (Series?)_binder.Value(typeof(Series), new KeyAttribute("", measure, Allowed.Any), node, path);
            return (step, _) => series?[step] ?? 0;
        }

        var (name, sign) = Signed(text);
        if (
            Find(name, node.Where, path) is not { } variable
            || Factor(variable, measure, node.Where, path) is not { } factor
        )
        {
            return (_, _) => 0;
        }

        var place = Read.Count;
        Read.Add(variable);
        return (_, read) => sign * factor * read[place];
    }

    /// <summary>Our units in one of the variable's. A mass or an energy stands for the case's gas, as in any other key.</summary>
    private double? Factor(FmuVariable variable, Measure measure, Location where, string path)
    {
        string[] likeOurs = [measure.Info().Unit, "kg/s", "W", "$/kg", "$/J"];
        if (variable.Unit is not { Name.Length: > 0, Unit: { Offset: 0 } unit })
        {
            _binder.Problems.Add(
                where,
                $"{path}: The FMU gives {variable.Name} no unit that ies knows. State it, as in units: {{{variable.Name.Replace('.', '_')}: {measure.Info().Unit}}}."
            );
            return null;
        }

        var like = Array.Find(measure.Info().GasPower == 0 ? likeOurs[..1] : likeOurs, text =>
            UnitParser.Parse(text).Dimension == unit.Dimension
        );
        if (like is null)
        {
            _binder.Problems.Add(
                where,
                $"{path}: The FMU has {variable.Name} in {variable.Unit.Name}, but this is {measure.Info().Noun}. Choose another variable."
            );
            return null;
        }

        var one = new ScalarNode(where, $"1 {like.Replace("$", unit.Currency ?? "$")}");
        return _binder.Quantity(one, $"{path}: {variable.Name}", measure) * unit.Factor / UnitParser.Parse(like).Factor;
    }
}
