namespace IesActors.Model.Assets.CngFleets;

/// <summary>Follows the loading bay through the step in continuous time: one truck loads, leaves when full, and the next takes over.</summary>
internal sealed class FleetController(CngFleet fleet, Seat seat) : Controller(seat), IGasReceiver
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

        var trucks = Board.Dispatch.AsSpan(Slot, fleet.Trucks);
        if (phase == Phases.Settle)
        {
            foreach (ref var truck in trucks)
            {
                truck.GasSold = truck.Gas * Gas.SoldShare;
            }

            return;
        }

        for (var i = 0; i < trucks.Length; i++)
        {
            var offer = Board.Offers[Slot + i];
            (trucks[i].Part, trucks[i].Signal) = (offer.Stock, offer.Wait);
            trucks[i].Outflow = offer.Wait > 0 ? UnloadingRate(departure: offer.Wait - fleet.RoundTripHours) : 0;
        }

        AcceptedShare =
            trucks.IsEmpty ? 0
            : _asked > 0 ? 1 - (Load(trucks) / Board.Hours)
            : 1;
        for (var i = 0; i < trucks.Length && Node >= 0; i++)
        {
            trucks[i].Gas = trucks[i].Outflow;
            Gas.Net += trucks[i].Gas;
            Gas.ForSale += fleet.GasPrice[Board.Step] > 0 ? trucks[i].Gas : 0;
        }
    }

    /// <summary>Returns the hours in which no truck was at the plant.</summary>
    private double Load(Span<Dispatch> trucks)
    {
        var (now, idle, end) = (0.0, 0.0, Board.Hours);
        while (now < end)
        {
            // The truck that came first loads; it is the one with any cargo.
            ref var truck = ref trucks[0];
            foreach (ref var other in trucks)
            {
                if (other.Signal < truck.Signal)
                {
                    truck = ref other;
                }
            }

            var start = Math.Clamp(truck.Signal, now, end);
            var full = start + ((fleet.Payload - truck.Part) / _asked);
            idle += start - now;
            now = Math.Min(full, end);
            var loaded = full <= end ? fleet.Payload - truck.Part : (end - start) * _asked;
            truck.Inflow += loaded / end;
            truck.Part += loaded;
            if (full <= end)
            {
                (truck.Part, truck.Signal) = (0, full + fleet.RoundTripHours);
                truck.Outflow += UnloadingRate(full, leavesNow: true);
            }
        }

        return idle;
    }

    /// <summary>The mean flow in this step out of a truck that left at the given hour of the step.</summary>
    private double UnloadingRate(double departure, bool leavesNow = false)
    {
        var arrival = departure + fleet.DriveHours;

        // The margin keeps an instant unloading that falls on the edge of a step from being counted in both steps or neither.
        double Unloaded(double time) =>
            fleet.Unloading > 0 ? Math.Clamp((time - arrival) / fleet.Unloading, 0, 1)
            : time + 1e-9 >= arrival ? 1
            : 0;
        return fleet.Payload * (Unloaded(Board.Hours) - (leavesNow ? 0 : Unloaded(0))) / Board.Hours;
    }
}
