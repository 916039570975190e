using IesActors.Model.Assets.Batteries;

namespace IesActors.Model.Assets.PowerToGas;

/// <summary>
/// Chooses a level and reserves its power in <see cref="Phases.Convert"/>. In <see cref="Phases.Produce"/> it hands back the
/// power for any part of the step in which no truck or tank takes the gas.
/// </summary>
internal sealed class PowerToGasController(PowerToGasPlant plant, ConnectionPoint connection)
    : Controller<PowerToGasOffer, PowerToGasDispatch>(connection)
{
    private readonly PowerToGasStrategy _strategy = plant.Strategy;
    private IGasReceiver? _receiver;
    private BatteryController? _battery;
    private Controller[] _served = [];
    private Draw _draw;

    public override Phases Phases => Phases.Convert | Phases.Produce | Phases.Settle;

    public override CutRank? GasRank => CutRank.Plants;

    public override double PowerPaidFor => Math.Max(0, -Dispatch.Power - Detail.CurtailedUsed);

    public override void Connect()
    {
        _receiver = plant.DeliversTo is { } receiver ? (IGasReceiver)Clearing.ControllerOf(receiver) : null;
        _battery = _strategy.Battery is { } battery ? (BatteryController)Clearing.ControllerOf(battery) : null;
        _served = [.. _strategy.Serves.Distinct().Order(NameOrder.Instance).Select(Clearing.ControllerOf)];
    }

    public override void Act(Phases phase)
    {
        if (phase == Phases.Convert)
        {
            Convert();
        }
        else if (phase == Phases.Settle)
        {
            Dispatch.GasSold = Node >= 0 ? Dispatch.Gas * Gas.SoldShare : 0;
        }
        else if (_receiver is null)
        {
            InjectGas(_draw.Total * plant.Yield);
            Gas.ForSale += plant.GasPrice[Clearing.Step] > 0 ? Dispatch.Gas : 0;
        }
        else if (_receiver.AcceptedShare is < 1 and var share)
        {
            Book(_draw, share - 1);
        }
    }

    private void Convert()
    {
        var refused = Math.Max(0, Power.Refused - Power.RefusedUsed);
        var overflow = Power.Overflow;
        var stored = _battery?.Spare ?? 0;
        var wanted = _strategy.Rule switch
        {
            _ when Asked is { } asked => -asked,
            PowerToGasRule.GasDemand => ForGasDemand(stored),
            PowerToGasRule.Optimal => Scheduled,

            // Truck paper, Eqs. 4–7.
            PowerToGasRule.CurtailedWind when Power.Price < _strategy.BuyBelow?[Clearing.Step] => Offer.High,
            PowerToGasRule.MarginalValue when Power.Price < plant.ValueOfPower(Clearing.Case, Clearing.Step) =>
                Offer.High,
            _ => refused + overflow,
        };

        // A lack of power or of room for the gas overrides the ramps.
        var possible = Math.Min(refused + stored + Power.Headroom, FeedLimit / plant.Yield);
        var level = Math.Min(
            Math.Clamp(wanted < Offer.MinLoad ? 0 : wanted, Offer.Low, Math.Max(Offer.Low, Offer.High)),
            possible
        );
        level = level < Offer.MinLoad ? 0 : level;
        Detail.Called = level;

        var fromBattery = Math.Min(level, stored);
        var fromRefused = Math.Min(level - fromBattery, refused);
        var running = Math.Max(0, 1 - (Offer.WarmUpLeft / Clearing.Hours));
        _draw = new(
            running * level,
            running * fromRefused,
            running * Math.Min(level - fromBattery - fromRefused, overflow),
            running * fromBattery
        );
        Book(_draw, 1);
        _receiver?.Ask(_draw.Total * plant.Yield);
    }

    // Battery paper, Eq. 4.
    private double ForGasDemand(double stored)
    {
        var demand = _strategy.Demand?[Clearing.Step] ?? 0;
        foreach (var served in _served)
        {
            demand += served.GasWanted;
        }

        return _battery is null ? demand / plant.Yield : Math.Min(demand / plant.Yield, stored);
    }

    private void Book(Draw draw, double share)
    {
        Inject(-share * draw.Total);
        Power.Net += share * draw.Refused;
        Power.RefusedUsed += share * draw.Refused;
        Power.OverflowUsed += share * draw.Overflow;
        _battery?.Feed(share * draw.Battery);
        Detail.CurtailedUsed += share * (draw.Refused + draw.Overflow);
        Detail.FromBattery += share * draw.Battery;
    }

    /// <summary>Mean power over the step, and the parts of it that are not bought.</summary>
    private readonly record struct Draw(double Total, double Refused, double Overflow, double Battery);
}
