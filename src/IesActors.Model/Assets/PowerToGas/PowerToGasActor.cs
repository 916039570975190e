namespace IesActors.Model.Assets.PowerToGas;

internal sealed class PowerToGasActor(PowerToGasPlant plant, double hours)
    : Actor<PowerToGasOffer, PowerToGasDispatch, PowerToGasReadings>(hours)
{
    private double _load;
    private double _warmUpLeft = plant.StartUp;
    private double _capacityHours;
    private int _starts;

    protected override PowerToGasOffer Offer(int step)
    {
        LastPower = -_load;
        var capacity = plant.Capacity[step];
        var running = Math.Max(0, Hours - _warmUpLeft);
        var minimum = plant.MinLoad * capacity;
        var lowest = _load - (plant.RampDown * Hours);

        // It starts and stops at its minimum load, whatever the ramps.
        return new(
            Low: lowest < minimum || _load <= minimum ? 0 : Math.Min(lowest, capacity),
            High: Math.Min(capacity, running > 0 ? Math.Max(minimum, _load + (plant.RampUp * running)) : capacity),
            MinLoad: minimum,
            WarmUpLeft: _warmUpLeft
        );
    }

    protected override PowerToGasReadings Commit(int step, in Dispatch dispatch, in PowerToGasDispatch detail)
    {
        var power = -dispatch.Power;
        _starts += power > 0 && _load == 0 ? 1 : 0;
        _load = power > 0 ? detail.Called : 0;
        _warmUpLeft = detail.Called > 0 ? Math.Max(0, _warmUpLeft - Hours) : plant.StartUp;
        _warmUpLeft = _warmUpLeft < 1e-9 ? 0 : _warmUpLeft;
        _capacityHours += plant.Capacity[step] * Hours;
        return new()
        {
            Power = power,
            CurtailedUsed = detail.CurtailedUsed,
            FromBattery = detail.FromBattery,
            Bought = Math.Max(0, power - detail.CurtailedUsed - detail.FromBattery),
            Gas = power * plant.Yield,
            On = Unit?.Add(step, new(detail.On, Reserve: 0), power) ?? double.NaN,
            Revenue = dispatch.GasSold * Hours * plant.GasPrice[step],
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        [
            new("bought_mwh", Math.Max(0, Totals.Power - Totals.CurtailedUsed - Totals.FromBattery)),
            new("gas_produced_m3", Totals.Power * plant.Yield),
            new("utilisation", Totals.Power > 0 ? Totals.Power / _capacityHours : 0),
            .. Unit is null ? [new("starts", _starts)] : Array.Empty<Figure>(),
        ];
}
