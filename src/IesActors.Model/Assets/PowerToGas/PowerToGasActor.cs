namespace IesActors.Model.Assets.PowerToGas;

/// <summary>
/// Offers the range of power that its ramps allow (truck paper, Eqs. 19–21). In the dispatch, Signal is the level it was
/// called to run at, Part the curtailed power used, and Inflow the power from a battery.
/// </summary>
internal sealed class PowerToGasActor(PowerToGasPlant plant, double hours) : Actor
{
    private double _level;
    private double _warmUpLeft = plant.StartUp;
    private double _consumed;
    private double _curtailed;
    private double _fromBattery;
    private double _revenue;
    private double _capacityHours;
    private int _starts;

    public override Offer Offer(int step)
    {
        var (capacity, running) = (plant.Capacity[step], Math.Max(0, hours - _warmUpLeft));
        var minimum = plant.MinLoad * capacity;
        var lowest = _level - (plant.RampDown * hours);

        // It starts and stops at its minimum load, whatever the ramps.
        return new()
        {
            Low = lowest < minimum || _level <= minimum ? 0 : Math.Min(lowest, capacity),
            High = Math.Min(capacity, running > 0 ? Math.Max(minimum, _level + (plant.RampUp * running)) : capacity),
            Target = minimum,
            LastPower = -_level,
            Wait = _warmUpLeft,
        };
    }

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        var (power, called) = (-dispatch.Power, dispatch.Signal > 0);
        _starts += power > 0 && _level == 0 ? 1 : 0;
        _level = power > 0 ? dispatch.Signal : 0;
        _warmUpLeft = called ? Math.Max(0, _warmUpLeft - hours) : plant.StartUp;
        _warmUpLeft = _warmUpLeft < 1e-9 ? 0 : _warmUpLeft;
        _consumed += power * hours;
        _curtailed += dispatch.Part * hours;
        _fromBattery += dispatch.Inflow * hours;
        _revenue += dispatch.GasSold * hours * plant.GasPrice[step];
        _capacityHours += plant.Capacity[step] * hours;
        (readings[0], readings[1], readings[2]) = (power, dispatch.Part, dispatch.Inflow);
        (readings[3], readings[4]) = (Math.Max(0, power - dispatch.Part - dispatch.Inflow), power * plant.Yield);
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("consumed_mwh", _consumed),
            new("curtailed_used_mwh", _curtailed),
            new("from_battery_mwh", _fromBattery),
            new("bought_mwh", Math.Max(0, _consumed - _curtailed - _fromBattery)),
            new("gas_produced_m3", _consumed * plant.Yield),
            new("gas_revenue", _revenue, Account.GasRevenue),
            new("utilisation", _consumed > 0 ? _consumed / _capacityHours : 0),
            new("starts", _starts)
        );
}
