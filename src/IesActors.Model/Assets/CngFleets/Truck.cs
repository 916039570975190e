namespace IesActors.Model.Assets.CngFleets;

internal enum TruckState
{
    Waiting,
    Loading,
    Driving,
    Unloading,
    Returning,
}

internal sealed class Truck(CngFleet fleet, double hours, bool sellsAllGas)
    : Actor<TruckOffer, TruckDispatch, TruckReadings>(hours)
{
    private double _cargo;
    private double _hoursAway;

    private TruckState State =>
        _hoursAway <= 0 ? (_cargo > 0 ? TruckState.Loading : TruckState.Waiting)
        : _hoursAway <= fleet.DriveHours ? TruckState.Returning
        : _hoursAway <= fleet.DriveHours + fleet.Unloading ? TruckState.Unloading
        : TruckState.Driving;

    protected override TruckOffer Offer(int step) => new(_cargo, _hoursAway);

    protected override TruckReadings Commit(int step, in Dispatch dispatch, in TruckDispatch detail)
    {
        var next = detail.After(Hours);
        _cargo = next.Cargo;
        _hoursAway = next.HoursAway;
        var loaded = Totals.Loading + (detail.Loading * Hours);
        var delivered = Totals.Unloading + (detail.Unloading * Hours);
        return new()
        {
            State = (int)State,
            Loading = detail.Loading,
            Unloading = detail.Unloading,
            AtPlant = _cargo,
            OnRoad = _hoursAway > fleet.DriveHours ? Math.Max(0, loaded - delivered - _cargo) : 0,
            Revenue = (sellsAllGas ? detail.Loading : dispatch.GasSold) * Hours * fleet.GasPrice[step],
        };
    }

    protected override IEnumerable<Figure> OtherFigures() =>
        [
            new("trips", Math.Round((Totals.Loading - _cargo) / fleet.Payload)),
            new("trip_cost", Totals.Loading * fleet.TripCostPerVolume, Account.Trips),
        ];
}
