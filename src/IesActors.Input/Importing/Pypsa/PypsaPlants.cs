namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads generators and links, which both have one flow between shares of a capacity.</summary>
internal sealed class PypsaPlants(PypsaCase target, PypsaSizes sizes, PypsaCarbon carbon, PypsaTotals totals)
{
    public void AddGenerator(Component generator)
    {
        var sign = generator.Number("sign", 1);
        if (sign == 0)
        {
            throw generator.NotModelled("sign", "A sign of 0");
        }

        var bus = target.BusOf(generator, "bus");
        var isPlant = target.IsElectric(bus) && sign > 0;
        var flow = PypsaFlow.Of(generator, target, highest: isPlant ? 1000 : 1, Math.Abs(sign));
        var emissions = carbon.PerOutput(generator) / flow.Scale;
        if (emissions > 0 && flow.IsReversible)
        {
            throw generator.NotModelled("p_min_pu", "A negative value beside a carrier with co2_emissions");
        }

        var ramps = new PypsaRamps(target, flow);
        var counting = totals.Counting(flow);

        // Nothing but its series and its want of costs marks a generator as renewable.
        var isRenewable =
            isPlant
            && flow is { Least: [0], Most.Length: > 1, IsCommittable: false, HasSetPoints: false }
            && flow.Most.Max() <= 1
            && generator.Values("marginal_cost", 0) is [0]
            && emissions == 0
            && !ramps.Bind
            && counting.Count == 0;
        var type =
            isRenewable ? "renewable"
            : isPlant ? "thermal"
            : "supply";
        var keys = sign > 0 ? target.At(PypsaCase.Asset(generator, type), bus) : Consumer(generator, bus);
        keys.Add("capacity", flow.Capacity, "MW");
        if (isRenewable)
        {
            target.Put(keys, generator, "capacity_factor", flow.Most, "");
        }
        else
        {
            AddFlow(keys.AddUnlessZero("emissions", emissions, "t/MWh"), flow, ramps);
        }

        var name = sizes.Add(generator, "generator", keys, new(Usable: flow.Scale));
        counting.ForEach(total => total.Members.Add((name, flow.Scale)));
    }

    public void AddLink(Component link)
    {
        var outputs = new KeyList(link.Where);
        var inputs = new KeyList(link.Where);
        var further = link.Table.Columns.Keys.Where(column =>
            column is ['b', 'u', 's', _, ..] and not ("bus0" or "bus1") && column[3..].All(char.IsAsciiDigit)
        );
        foreach (var port in further.Prepend("bus1"))
        {
            var number = port == "bus1" ? "" : port[3..];
            var efficiency = link.Values($"efficiency{number}", 1);
            if (port != "bus1" && link.Text(port).Length == 0)
            {
                continue;
            }

            link.Refuse(0, $"delay{number}");
            var draws = efficiency.Min() < 0;
            if (draws && efficiency.Max() > 0)
            {
                throw link.NotModelled($"efficiency{number}", "An efficiency that changes its sign");
            }

            var terminal = target.At(new(link.Where), target.BusOf(link, port));
            target.Put(terminal, link, draws ? "ratio" : "efficiency", Array.ConvertAll(efficiency, Math.Abs), "");
            (draws ? inputs : outputs).Add(port, terminal);
        }

        var keys = PypsaCase
            .Asset(link, "converter")
            .Add("input", target.At(new(link.Where), target.BusOf(link, "bus0")))
            .Add("outputs", outputs)
            .Add("other_inputs", inputs.ToNode().Entries.Any() ? inputs : null)
            .Add("capacity", link.Number("p_nom", 0, least: 0), "MW");
        var flow = PypsaFlow.Of(link, target, highest: 1);
        AddFlow(keys, flow, new(target, flow));
        sizes.Add(link, "link", keys, new());
    }

    // A generator with a negative sign draws its flow, and gives nothing back.
    private KeyList Consumer(Component generator, Component bus)
    {
        var nothing = target.At(new(generator.Where), bus).Add("efficiency", 0, "");
        return PypsaCase
            .Asset(generator, "converter")
            .Add("input", target.At(new(generator.Where), bus))
            .Add("outputs", new KeyList(generator.Where).Add("none", nothing));
    }

    private void AddFlow(KeyList keys, PypsaFlow flow, PypsaRamps ramps)
    {
        var plant = flow.Plant;
        target.Put(keys, plant, "min_load", flow.Least, "", unless: 0);
        target.Put(keys, plant, "max_load", flow.Most, "", unless: 1);
        target.Put(keys, plant, "cost", plant.Values("marginal_cost", 0).Times(1 / flow.Scale), "$/MWh");
        var commitment = flow.IsCommittable ? Commitment(flow) : null;
        ramps.AddTo(keys, commitment);
        keys.Add("commitment", commitment);
        if (flow.HasSetPoints)
        {
            keys.Add(
                "set_points",
                target.Listed(plant, plant.Values("p_set", double.NaN).Times(flow.Scale), "power", "MW")
            );
        }
    }

    private KeyList Commitment(PypsaFlow flow)
    {
        var plant = flow.Plant;
        if (flow.IsExtendable)
        {
            throw plant.NotModelled("committable", "A commitment beside p_nom_extendable");
        }

        if (flow.IsReversible || flow.Most.Min() * flow.Capacity == 0)
        {
            throw plant.NotModelled(
                "committable",
                "A commitment beside a negative p_min_pu, or a p_nom or p_max_pu of 0,"
            );
        }

        plant.Refuse(0, "p_nom_mod");
        plant.Refuse(1, "initial_status");
        double Hours(string attribute, double otherwise) =>
            plant.Number(attribute, otherwise, least: 0) is var count && double.IsInteger(count)
                ? count * target.Hours
                : throw plant.Fault(attribute, "Give a whole number of snapshots.");

        var up = Hours("up_time_before", 1);
        var down = Hours("down_time_before", 0);
        (string IsOn, double? Hours) before = up > 0 ? ("true", up) : ("false", down > 0 ? down : null);
        if (up > 0 && down > 0 && down < Hours("min_down_time", 0))
        {
            // PyPSA then stops it in the first snapshot, from which its whole minimum time counts.
            var stopsFreely =
                up >= Hours("min_up_time", 0)
                && plant.Number("shut_down_cost", 0) == 0
                && double.IsNaN(plant.Number("p_init", double.NaN));
            if (!stopsFreely)
            {
                throw plant.Fault(
                    "down_time_before",
                    "It was also on before, by up_time_before, whose default is 1. Set one of them to 0."
                );
            }

            before = ("false", 0);
        }

        // The objective does not weigh starts and stops. A unit that is off for no stated time owes none.
        var keys = new KeyList(plant.Where)
            .AddUnlessZero("min_up", Hours("min_up_time", 0), "h")
            .AddUnlessZero("min_down", Hours("min_down_time", 0), "h")
            .AddUnlessZero("start_cost", plant.Number("start_up_cost", 0, least: 0) / target.CostWeight, "$")
            .AddUnlessZero("stop_cost", plant.Number("shut_down_cost", 0, least: 0) / target.CostWeight, "$")
            .Add("initially_on", before.IsOn)
            .Add("initial_time", before.Hours, "h")
            .Add("exact_sizing", "true");
        target.Put(keys, plant, "no_load_cost", plant.Values("stand_by_cost", 0), "$/h", unless: 0);
        return keys;
    }
}
