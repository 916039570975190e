namespace IesActors.Model.Assets.CngFleets;

internal enum TruckState
{
    Waiting,
    Loading,
    Driving,
    Unloading,
    Returning,
}

/// <summary>
/// Offers its load so far (Stock) and the hours until it is at the plant (Wait, negative if it has been waiting).
/// The dispatch gives both again, as Part and Signal, for the end of the step.
/// </summary>
internal sealed class Truck(CngFleet fleet, double hours, bool sellsAllGas) : Actor
{
    private double _cargo;
    private double _wait;
    private double _loaded;
    private double _delivered;
    private double _revenue;

    private double OnRoad => _wait > fleet.DriveHours ? Math.Max(0, _loaded - _delivered - _cargo) : 0;

    private TruckState State =>
        _wait <= 0 ? (_cargo > 0 ? TruckState.Loading : TruckState.Waiting)
        : _wait <= fleet.DriveHours ? TruckState.Returning
        : _wait <= fleet.DriveHours + fleet.Unloading ? TruckState.Unloading
        : TruckState.Driving;

    public override Offer Offer(int step) => new() { Stock = _cargo, Wait = _wait };

    public override void Commit(int step, in Dispatch dispatch, Span<double> readings)
    {
        (_cargo, _wait) = (dispatch.Part, dispatch.Signal - hours);
        _loaded += dispatch.Inflow * hours;
        _delivered += dispatch.Outflow * hours;
        _revenue += (sellsAllGas ? dispatch.Inflow : dispatch.GasSold) * hours * fleet.GasPrice[step];
        (readings[0], readings[1], readings[2], readings[3], readings[4]) = (
            (int)State,
            dispatch.Inflow,
            dispatch.Outflow,
            _cargo,
            OnRoad
        );
    }

    public override void Report(List<Figure> figures) =>
        figures.AddRange(
            new("loaded_m3", _loaded),
            new("delivered_m3", _delivered),
            new("on_road_m3", OnRoad),
            new("at_plant_m3", _cargo),
            new("trips", Math.Round((_loaded - _cargo) / fleet.Payload)),
            new("gas_revenue", _revenue, Account.GasRevenue),
            new("trip_cost", _loaded * fleet.TripCostPerVolume, Account.Trips)
        );
}
