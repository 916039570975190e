namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads storage units and stores.</summary>
internal sealed class PypsaStores(PypsaCase target, PypsaSizes sizes, PypsaCarbon carbon)
{
    public void AddStorageUnit(Component unit)
    {
        unit.Refuse(double.NaN, "p_dispatch_set", "p_store_set");
        unit.Refuse(0, "spill_cost");
        var power = unit.Number("p_nom", 0, least: 0);
        var hours = unit.Number("max_hours", 1, least: 0);
        var keys = target.At(PypsaCase.Asset(unit, "battery"), target.BusOf(unit, "bus"));
        if (PypsaSizes.IsExtendable(unit, "p_nom"))
        {
            unit.Refuse(-1, "p_min_pu");
            unit.Refuse(1, "p_max_pu");
            keys.Add("power", power, "MW").Add("duration", hours, "h");
        }
        else
        {
            keys.Add("capacity", power * hours, "MWh")
                .Add("max_charge", Math.Abs(power * unit.Number("p_min_pu", -1, most: 0)), "MW")
                .Add("max_discharge", power * unit.Number("p_max_pu", 1, least: 0), "MW");
        }

        // A lake without pumps is often given no efficiency of storing.
        var charges = unit.Number("p_min_pu", -1) < 0;
        keys.Add("charge_efficiency", charges ? unit.Positive("efficiency_store", 1, most: 1) : null, "")
            .Add("discharge_efficiency", unit.Positive("efficiency_dispatch", 1, most: 1), "")
            .Add("simultaneous", "true");
        target.Put(keys, unit, "cycle_cost", unit.Values("marginal_cost", 0, least: 0), "$/MWh", unless: 0);
        target.Put(keys, unit, "inflow", unit.Values("inflow", 0, least: 0), "MW", unless: 0);
        AddSetLevels(keys, unit, "state_of_charge_set");
        AddEnds(keys, unit, "cyclic_state_of_charge", "state_of_charge_initial", "p_nom", power * hours);
        sizes.Add(unit, "storage unit", keys, new(Key: "power"));
    }

    public void AddStore(Component store)
    {
        var bus = target.BusOf(store, "bus");
        var capacity = store.Number("e_nom", 0, least: 0);
        var keys = target
            .At(PypsaCase.Asset(store, target.IsElectric(bus) ? "battery" : "store"), bus)
            .Add("capacity", capacity, "MWh");
        store.Refuse(double.NaN, "e_set");
        if (target.IsElectric(bus))
        {
            store.Refuse(0, "marginal_cost", "e_min_pu");
            store.Refuse(1, "e_max_pu");
        }
        else
        {
            // The cost is on its net output.
            var cost = store.Values("marginal_cost", 0);
            target.Put(keys, store, "cost", cost, "$/MWh", unless: 0);
            target.Put(keys, store, "charge_cost", Array.ConvertAll(cost, value => -value), "$/MWh", unless: 0);
            var least = store.Values("e_min_pu", 0, 0, 1);
            var most = store.Values("e_max_pu", 1, 0, 1);

            // A cyclic store of a case starts within the limits of its first step, and PyPSA's within those of its last.
            if (store.Flag("e_cyclic") && (least[^1] < least[0] || most[^1] > most[0]))
            {
                throw store.NotModelled(
                    "e_cyclic",
                    "A cyclic store with narrower limits in the first snapshot than in the last"
                );
            }

            target.Put(keys, store, "min_level", least, "", unless: 0);
            target.Put(keys, store, "max_level", most, "", unless: 1);
        }

        AddEnds(keys, store, "e_cyclic", "e_initial", "e_nom", capacity);
        sizes.Add(store, "store", keys, new("e_nom", Unit: "MWh"));
    }

    private void AddSetLevels(KeyList keys, Component unit, string attribute)
    {
        var levels = unit.Values(attribute, double.NaN, least: 0);
        keys.Add(
            "set_levels",
            Enumerable
                .Range(0, target.Network.Snapshots)
                .Where(step => !double.IsNaN(levels[step % levels.Length]))
                .Select(step =>
                    new KeyList(unit.Where).Add("step", step + 1, "").Add("level", levels[step % levels.Length], "MWh")
                )
        );
    }

    private void AddEnds(KeyList keys, Component store, string cyclic, string initial, string size, double capacity)
    {
        store.Refuse(1, "sign");
        store.Refuse(double.NaN, "p_set");
        store.Refuse(0, "marginal_cost_quadratic", "marginal_cost_storage");
        var loss = store.Number("standing_loss", 0, 0, 1);
        var level = store.Number(initial, 0, least: 0);
        keys.AddUnlessZero("standing_loss", 100 * loss, "%/h");
        if (store.Flag(cyclic))
        {
            keys.Add("cyclic", "true");
            return;
        }

        carbon.RefuseEmittingStore(
            store,
            store.Text("carrier"),
            size == "e_nom" ? target.BusOf(store, "bus").Text("carrier") : ""
        );
        if (level > 0 && PypsaSizes.IsExtendable(store, size))
        {
            throw store.NotModelled(initial, $"An initial level beside {size}_extendable");
        }

        // PyPSA spares the initial level the first step's loss, so the case starts higher by that loss.
        var share = level == 0 ? 0 : level / Math.Pow(1 - loss, target.Hours) / capacity;
        if (share > 1 + 1e-12)
        {
            throw store.Fault(
                initial,
                "With one snapshot's standing loss added it exceeds the capacity, which is not modelled. Lower it."
            );
        }

        keys.Add("initial_level", share, "").Add("final_level", 0, "");
    }
}
