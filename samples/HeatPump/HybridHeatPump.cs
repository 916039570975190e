using IesActors.Library;

namespace HeatPump;

/// <summary>A heat pump, with a gas boiler for the heat that it cannot give.</summary>
[CustomAssetType("heat_pump")]
internal sealed class HybridHeatPump(AssetKeys keys) : CustomAsset
{
    private readonly Profile _heat = keys.Series("heat", "MW");
    private readonly Profile _performance = keys.Series("cop", "");
    private readonly double _capacity = keys.Quantity("capacity", "MW");
    private readonly double _boilerRate = keys.Quantity("boiler_rate", "m3/MWh", otherwise: 110);
    private double _pumped;
    private double _boiled;

    public override bool IsStateless => true;

    public override IEnumerable<(string Key, double Value)> Figures =>
        [("pump_heat_mwh", _pumped), ("boiler_heat_mwh", _boiled)];

    public override AssetOffer Offer(int period)
    {
        var power = Math.Min(_capacity, _heat[period] / _performance[period]);
        return new(
            LeastMw: -power,
            MostMw: -power,
            GasDrawM3PerHour: Math.Max(0, _heat[period] - (power * _performance[period])) * _boilerRate
        );
    }

    public override void Commit(AssetOutcome outcome)
    {
        _pumped -= outcome.PowerMw * _performance[outcome.Step] * outcome.Hours;
        _boiled += outcome.GasDrawM3PerHour / _boilerRate * outcome.Hours;
    }
}
