using System.Numerics;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>A bus of the case, which gathers what the elements at it set.</summary>
/// <param name="name">In the case.</param>
/// <param name="nominal">In kV.</param>
/// <param name="where">Its table.</param>
internal sealed class PandapowerBus(string name, double nominal, Location where)
{
    private double? _voltage;
    private string? _heldBy;
    private double _minReactive;
    private double _maxReactive;

    public string Name => name;

    public double Nominal => nominal;

    public double? MinVoltage { get; set; }

    public double? MaxVoltage { get; set; }

    /// <summary>MW drawn and Mvar given at 1 pu.</summary>
    public Complex Shunt { get; set; }

    /// <summary>In degrees, if the bus balances its island.</summary>
    public double? ReferenceAngle { get; set; }

    /// <summary>Has an element hold the voltage. The reactive limits of all such elements add up.</summary>
    public void Hold(PandaRow element, double? minReactive = null, double? maxReactive = null)
    {
        var voltage = element.Positive("vm_pu");
        if (Math.Abs(voltage - (_voltage ?? voltage)) > 1e-8)
        {
            throw element.Fault("vm_pu", $"{_heldBy} holds bus {name} at another voltage. Give both the same.");
        }

        _voltage = voltage;
        _heldBy = element.Name;
        _minReactive += minReactive ?? double.NegativeInfinity;
        _maxReactive += maxReactive ?? double.PositiveInfinity;
    }

    public KeyList ToKeys() =>
        new KeyList(where)
            .Add("nominal_voltage", nominal, "kV")
            .Add("voltage", _voltage, "pu")
            .Add("reference", ReferenceAngle is null ? null : "true")
            .AddUnlessZero("angle", ReferenceAngle ?? 0, "deg")
            .Add("min_voltage", MinVoltage, "pu")
            .Add("max_voltage", MaxVoltage, "pu")
            .Add("min_reactive", Limit(_minReactive), "Mvar")
            .Add("max_reactive", Limit(_maxReactive), "Mvar")
            .AddUnlessZero("shunt_active", Shunt.Real, "MW")
            .AddUnlessZero("shunt_reactive", Shunt.Imaginary, "Mvar");

    // pandapower's own stand-in for no limit is 1e9 Mvar.
    private double? Limit(double reactive) => _voltage is not null && Math.Abs(reactive) < 1e9 ? reactive : null;
}
