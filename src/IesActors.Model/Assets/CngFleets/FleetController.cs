namespace IesActors.Model.Assets.CngFleets;

/// <summary>Takes the gas that its sources offer, for as much of the step as a truck is at the plant.</summary>
internal sealed class FleetController(CngFleet fleet, ConnectionPoint connection) : Controller(connection), IGasReceiver
{
    private double _asked;

    public override Phases Phases => Phases.Declare | Phases.Load | (Node >= 0 ? Phases.Settle : Phases.None);

    public double AcceptedShare { get; private set; }

    public void Ask(double rate) => _asked += rate;

    public override void Act(Phases phase)
    {
        if (phase == Phases.Declare)
        {
            _asked = 0;
            return;
        }

        var trucks = Clearing.Dispatch.AsSpan(Slot, fleet.Trucks);
        if (phase == Phases.Settle)
        {
            foreach (ref var truck in trucks)
            {
                truck.GasSold = truck.Gas * Gas.SoldShare;
            }

            return;
        }

        var bay = new LoadingBay(fleet, Clearing.Hours);
        bay.Start(Clearing.Offers.AsSpan(Slot, fleet.Trucks), trucks);
        AcceptedShare =
            trucks.IsEmpty ? 0
            : _asked > 0 ? 1 - (bay.Load(trucks, _asked) / Clearing.Hours)
            : 1;
        for (var i = 0; i < trucks.Length && Node >= 0; i++)
        {
            trucks[i].Gas = trucks[i].Detail<TruckDispatch>().Unloading;
            Gas.Net += trucks[i].Gas;
            Gas.ForSale += fleet.GasPrice[Clearing.Step] > 0 ? trucks[i].Gas : 0;
        }
    }
}
