namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads storage units and stores.</summary>
internal sealed class PypsaStores(PypsaCase target, PypsaSizes sizes, PypsaCarbon carbon, PypsaTotals totals)
{
    public void AddStorageUnit(Component unit)
    {
        unit.Refuse(double.NaN, "p_dispatch_set", "p_store_set");
        var power = unit.Number("p_nom", 0, least: 0);
        var hours = unit.Number("max_hours", 1, least: 0);
        var keys = target.At(PypsaCase.Asset(unit, "battery"), target.BusOf(unit, "bus"));
        var charging = unit.Values("p_min_pu", -1, most: 0).Times(-1);
        var discharging = unit.Values("p_max_pu", 1, least: 0);
        if (PypsaSizes.IsExtendable(unit, "p_nom") || charging.Length + discharging.Length > 2)
        {
            keys.Add("power", power, "MW").Add("duration", hours, "h");
            target.Put(keys, unit, "charge_availability", charging, "", unless: 1);
            target.Put(keys, unit, "discharge_availability", discharging, "", unless: 1);
        }
        else
        {
            keys.Add("capacity", power * hours, "MWh")
                .Add("max_charge", power * charging[0], "MW")
                .Add("max_discharge", power * discharging[0], "MW");
        }

        // A lake without pumps is often given no efficiency of storing.
        var charges = charging.Max() > 0;
        keys.Add("charge_efficiency", charges ? unit.Positive("efficiency_store", 1, most: 1) : null, "")
            .Add("discharge_efficiency", unit.Positive("efficiency_dispatch", 1, most: 1), "")
            .Add("simultaneous", "true");
        target.Put(keys, unit, "cycle_cost", unit.Values("marginal_cost", 0, least: 0), "$/MWh", unless: 0);
        var inflow = unit.Values("inflow", 0, least: 0);
        var spillCost = unit.Values("spill_cost", 0);
        target.Put(keys, unit, "inflow", inflow, "MW", unless: 0);
        target.Put(keys, unit, "spill_cost", inflow is [0] ? [0] : spillCost, "$/MWh", unless: 0);
        keys.Add(
            "set_levels",
            target.Listed(unit, unit.Values("state_of_charge_set", double.NaN, least: 0), "level", "MWh")
        );
        AddLevels(
            keys,
            unit,
            new("cyclic_state_of_charge", "state_of_charge_initial", "p_nom"),
            power * hours,
            least: [0]
        );
        sizes.Add(unit, "storage unit", keys, new(Key: "power"));
    }

    public void AddStore(Component store)
    {
        var bus = target.BusOf(store, "bus");
        var capacity = store.Number("e_nom", 0, least: 0);
        var cost = store.Values("marginal_cost", 0);
        var (least, most) = Limits(store, capacity);
        if (carbon.FinalLevels(store) is { } final)
        {
            (least, most) = EndingWithin(store, final, capacity, least, most);
        }

        var isBattery = target.IsElectric(bus) && cost is [0] && least is [0] && most is [1];
        var keys = target
            .At(PypsaCase.Asset(store, isBattery ? "battery" : "store"), bus)
            .Add("capacity", capacity, "MWh");

        // The cost is on its net output.
        target.Put(keys, store, "cost", cost, "$/MWh", unless: 0);
        target.Put(keys, store, "charge_cost", cost.Times(-1), "$/MWh", unless: 0);
        target.Put(keys, store, "min_level", least, "", unless: 0);
        target.Put(keys, store, "max_level", most, "", unless: 1);
        AddLevels(keys, store, new("e_cyclic", "e_initial", "e_nom"), capacity, least);
        sizes.Add(store, "store", keys, new("e_nom", Unit: "MWh"));
    }

    private static (double[] Least, double[] Most) Limits(Component store, double capacity)
    {
        var least = store.Values("e_min_pu", 0, -1, 1);
        var most = store.Values("e_max_pu", 1, -1, 1);
        if (Snapshots.Zip(least, most, (lower, upper) => lower - upper).Max() > 0)
        {
            throw store.Fault("e_min_pu", "It exceeds e_max_pu. Lower it.");
        }

        return Array.TrueForAll(store.Values("e_set", double.NaN, least: 0), double.IsNaN) ? (least, most)
            : PypsaSizes.IsExtendable(store, "e_nom")
                ? throw store.NotModelled("e_set", "A set level beside e_nom_extendable")
            : Snapshots.Pin(store, "e_set", capacity, least, most);
    }

    private (double[] Least, double[] Most) EndingWithin(
        Component store,
        Bounds final,
        double capacity,
        double[] least,
        double[] most
    )
    {
        var everySnapshot = new double[target.Network.Snapshots];
        least = Snapshots.Zip(least, everySnapshot, (share, _) => share);
        most = Snapshots.Zip(most, everySnapshot, (share, _) => share);
        least[^1] = Math.Max(least[^1], final.Least / capacity);
        most[^1] = Math.Min(most[^1], final.Most / capacity);
        return least[^1] <= most[^1]
            ? (least, most)
            : throw store.Fault("e_nom", "No last level within its limits keeps the limit on CO2. Widen one of them.");
    }

    private void AddLevels(KeyList keys, Component store, Attributes names, double capacity, double[] least)
    {
        store.Refuse(1, "sign");
        store.Refuse(0, "marginal_cost_quadratic");
        var loss = store.Number("standing_loss", 0, 0, 1);
        var level = store.Number(names.Initial, 0, least: 0);
        keys.Add("set_points", target.Listed(store, store.Values("p_set", double.NaN), "power", "MW"));
        keys.AddUnlessZero("standing_loss", 100 * loss, "%/h");
        target.Put(keys, store, "holding_cost", store.Values("marginal_cost_storage", 0), "$/MWh", unless: 0);
        if (store.Flag(names.Cyclic))
        {
            keys.Add("cyclic", "true");
            return;
        }

        totals.RefuseCountedStore(store, target.CarrierOf(store));
        carbon.RefuseEmittingStore(
            store,
            store.Text("carrier"),
            names.Size == "e_nom" ? target.BusOf(store, "bus").Text("carrier") : ""
        );

        // PyPSA spares the initial level the first step's loss, so the case starts higher by that loss.
        var amount = level == 0 ? 0 : level / Math.Pow(1 - loss, target.Hours);
        if (amount > 1000 * level)
        {
            throw store.NotModelled(
                names.Initial,
                "An initial level beside a standing_loss of over 99.9 % in a snapshot"
            );
        }

        if (amount == 0 || (amount <= capacity && !PypsaSizes.IsExtendable(store, names.Size)))
        {
            keys.Add("initial_level", amount == 0 ? 0 : amount / capacity, "");
        }
        else
        {
            keys.Add("initial_amount", amount, "MWh");
        }

        keys.Add("final_level", Math.Min(0, least[^1]), "");
    }

    /// <summary>The names that storage units and stores give the same things.</summary>
    private sealed record Attributes(string Cyclic, string Initial, string Size);
}
