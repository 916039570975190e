using IesActors.Library.Extending;
using IesActors.Model.Formulating;
using IesActors.Optimization;

namespace IesActors.Library;

/// <summary>The energy that an asset of your own stores, in MWh.</summary>
/// <param name="CapacityMwh">The most it holds.</param>
/// <param name="InitialMwh">What it holds at the start, and at least at the end of a plan or an optimal dispatch.</param>
public readonly record struct AssetStore(double CapacityMwh, double InitialMwh = 0);

/// <summary>A variable of an <see cref="AssetModel"/>, times a factor.</summary>
public readonly record struct AssetFlow
{
    internal AssetFlow(Term term) => Term = term;

    internal Term Term { get; }

    /// <summary>The same flow the other way.</summary>
    public static AssetFlow operator -(AssetFlow flow) => new(-flow.Term);

    /// <summary>A multiple of the flow.</summary>
    public static AssetFlow operator *(AssetFlow flow, double factor) => new(flow.Term * factor);

    /// <summary>A fraction of the flow.</summary>
    public static AssetFlow operator /(AssetFlow flow, double divisor) => new(flow.Term / divisor);
}

/// <summary>One period of a plan or of an optimal dispatch, to which an asset of your own adds its equations, as the built-in types do.</summary>
public sealed class AssetModel
{
    private readonly PeriodModel _model;
    private readonly RegisteredAsset _asset;
    private readonly Dictionary<int, double> _power = [];
    private readonly Dictionary<int, double> _gasDraw = [];
    private readonly Dictionary<int, double> _stored = [];

    internal AssetModel(PeriodModel model, RegisteredAsset asset)
    {
        _model = model;
        _asset = asset;
    }

    /// <summary>The length of the period.</summary>
    public double Hours => _model.Hours;

    /// <summary>The mean of a profile over the period.</summary>
    public double Mean(Profile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return profile.Mean(_model);
    }

    /// <summary>A new variable in MW, from zero to a limit, which costs its price for each MWh.</summary>
    public AssetFlow Power(string name, double mostMw, double pricePerMwh = 0) =>
        mostMw >= 0 && double.IsFinite(pricePerMwh)
            ? new(_model.Power(name, upTo: mostMw, price: pricePerMwh))
            : throw new InputException(
                _asset.Where(),
                $"{_asset.Path}: '{name}' needs a limit of zero or more, and a finite price. Correct its keys or its type."
            );

    /// <summary>Adds flows, in MW, to its bus. Negative ones are drawn from it.</summary>
    public void Inject(params AssetFlow[] flows) => Add(_power, flows);

    /// <summary>Draws flows, in m³/h, from its node.</summary>
    public void DrawGas(params AssetFlow[] flows) => Add(_gasDraw, flows);

    /// <summary>Fills its <see cref="CustomAsset.Store"/> at these rates, in MW. Negative ones empty it.</summary>
    public void Store(params AssetFlow[] rates) => Add(_stored, rates);

    /// <summary>Keeps the sum of some flows within limits.</summary>
    public void Limit(double atLeast, double atMost, params AssetFlow[] flows)
    {
        var sum = new Dictionary<int, double>();
        Add(sum, flows);
        _model.Limit(atLeast, atMost, Terms(sum, 1));
    }

    internal void Finish(bool hasStore)
    {
        if ((_gasDraw.Count > 0 && _asset.Node is null) || (_stored.Count > 0 && !hasStore))
        {
            throw new InputException(
                _asset.Where(),
                $"{_asset.Path}: It draws gas without a 'node', or its type fills a store that it does not declare. Correct its keys or its type."
            );
        }

        _model.Inject(_model.Bus(_asset.Bus), Terms(_power, 1));
        _model.Report("power_mw", 0);
        _model.Report("gas_draw_m3_h", 0);
        Array.ForEach(Terms(_power, 1), term => _model.Report("power_mw", term));
        Array.ForEach(Terms(_gasDraw, 1), term => _model.Report("gas_draw_m3_h", term));
        if (_asset.Node is not null)
        {
            _model.Inject(_model.Node(_asset.Node), Terms(_gasDraw, -1));
        }

        if (hasStore)
        {
            _model.Store(_asset.Name, Terms(_stored, Hours));
        }
    }

    // A variable may be named more than once, but has one entry in a row.
    private static void Add(Dictionary<int, double> sum, AssetFlow[] flows)
    {
        ArgumentNullException.ThrowIfNull(flows);
        foreach (var flow in flows.Where(flow => flow.Term.Value != 0))
        {
            sum[flow.Term.Column] = sum.GetValueOrDefault(flow.Term.Column) + flow.Term.Value;
        }
    }

    private static Term[] Terms(Dictionary<int, double> sum, double factor) =>
        [.. sum.Select(entry => new Term(entry.Key, factor * entry.Value))];
}
