namespace IesActors.Model.Assets.CngFleets;

/// <summary>Follows a fleet through a step in continuous time: one truck loads, leaves when full, and the next takes over.</summary>
internal readonly struct LoadingBay(CngFleet fleet, double hours)
{
    /// <summary>Sets each truck's dispatch to what it does if nothing is loaded.</summary>
    public void Start(ReadOnlySpan<Offer> offers, Span<Dispatch> trucks)
    {
        for (var i = 0; i < trucks.Length; i++)
        {
            var (cargo, hoursAway) = offers[i].Detail<TruckOffer>();
            trucks[i].Detail<TruckDispatch>() = new(
                Loading: 0,
                Unloading: hoursAway > 0 ? UnloadingRate(departure: hoursAway - fleet.RoundTripHours) : 0,
                Cargo: cargo,
                AtPlantFrom: hoursAway
            );
        }
    }

    /// <summary>Loads at a steady rate, in m³/h, up to an amount. Returns the hours in which no truck was at the plant.</summary>
    public double Load(Span<Dispatch> trucks, double rate, double most = double.PositiveInfinity)
    {
        var now = 0.0;
        var idle = 0.0;
        while (now < hours && most > 0)
        {
            ref var truck = ref NextAtPlant(trucks);
            var start = Math.Clamp(truck.AtPlantFrom, now, hours);
            var room = fleet.Payload - truck.Cargo;
            var full = start + (room / rate);

            // An amount that was meant to fill the truck does so, whatever its rounding.
            var leaves = full <= hours && room <= most + (1e-9 * fleet.Payload);
            var loaded = leaves ? room : Math.Min(most, (hours - start) * rate);
            idle += start - now;
            now = leaves ? full : hours;
            most -= loaded;
            truck.Loading += loaded / hours;
            truck.Cargo += loaded;
            if (leaves)
            {
                truck.Cargo = 0;
                truck.AtPlantFrom = full + fleet.RoundTripHours;
                truck.Unloading += UnloadingRate(full, leavesNow: true);
            }
        }

        return idle;
    }

    /// <summary>Loads an amount as early as the sources' rate and the trucks allow. Returns what was loaded.</summary>
    public double LoadAmount(Span<Dispatch> trucks, double rate, double amount)
    {
        if (trucks.IsEmpty || rate == 0)
        {
            return 0;
        }

        // A tank without a limit fills a truck in a thousandth of a step.
        Load(trucks, Math.Min(rate, 1000 * fleet.Payload / hours), amount);
        var loaded = 0.0;
        foreach (ref var truck in trucks)
        {
            loaded += truck.Detail<TruckDispatch>().Loading * hours;
        }

        return loaded;
    }

    // The truck that came first loads; it is the one with any cargo.
    private static ref TruckDispatch NextAtPlant(Span<Dispatch> trucks)
    {
        ref var first = ref trucks[0].Detail<TruckDispatch>();
        for (var i = 1; i < trucks.Length; i++)
        {
            ref var other = ref trucks[i].Detail<TruckDispatch>();
            if (other.AtPlantFrom < first.AtPlantFrom)
            {
                first = ref other;
            }
        }

        return ref first;
    }

    /// <summary>The mean flow in this step out of a truck that left at the given hour of the step.</summary>
    private double UnloadingRate(double departure, bool leavesNow = false)
    {
        var arrival = departure + fleet.DriveHours;
        return fleet.Payload * (Unloaded(arrival, hours) - (leavesNow ? 0 : Unloaded(arrival, 0))) / hours;
    }

    // The margin keeps an instant unloading that falls on the edge of a step from being counted in both steps or neither.
    private double Unloaded(double arrival, double time)
    {
        if (fleet.Unloading > 0)
        {
            return Math.Clamp((time - arrival) / fleet.Unloading, 0, 1);
        }

        return time + 1e-9 >= arrival ? 1 : 0;
    }
}
