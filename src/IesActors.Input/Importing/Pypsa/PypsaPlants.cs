namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads generators and links, which both have one flow between shares of a capacity.</summary>
internal sealed class PypsaPlants(PypsaCase target, PypsaSizes sizes, PypsaCarbon carbon)
{
    /// <summary>The first that is committable.</summary>
    public Component? Committed { get; private set; }

    public void AddGenerator(Component generator)
    {
        generator.Refuse(1, "sign");
        generator.Refuse(double.NegativeInfinity, "e_sum_min");
        generator.Refuse(double.PositiveInfinity, "e_sum_max");
        var bus = target.BusOf(generator, "bus");
        var isElectric = target.IsElectric(bus);
        var emissions = carbon.PerOutput(generator);
        var least = generator.Values("p_min_pu", 0, isElectric || emissions > 0 ? 0 : -1, 1);
        var most = generator.Values("p_max_pu", 1, 0, isElectric ? 1000 : 1);
        var cost = generator.Values("marginal_cost", 0);
        var operation = Operation(generator, least, most);

        // Nothing but its series and its want of costs marks a generator as renewable.
        var isRenewable =
            isElectric
            && most.Length > 1
            && most.Max() <= 1
            && least is [0]
            && cost is [0]
            && emissions == 0
            && operation == default;
        var keys = target.At(
            PypsaCase.Asset(
                generator,
                isRenewable ? "renewable"
                    : isElectric ? "thermal"
                    : "supply"
            ),
            bus
        );
        keys.Add("capacity", generator.Number("p_nom", 0, least: 0), "MW");
        if (isRenewable)
        {
            target.Put(keys, generator, "capacity_factor", most, "");
        }
        else
        {
            AddFlow(keys.AddUnlessZero("emissions", emissions, "t/MWh"), generator, least, most, operation);
        }

        sizes.Add(generator, "generator", keys, new());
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
        var least = link.Values("p_min_pu", 0, -1, 1);
        var most = link.Values("p_max_pu", 1, 0, 1);
        AddFlow(keys, link, least, most, Operation(link, least, most));
        sizes.Add(link, "link", keys, new());
    }

    private void AddFlow(
        KeyList keys,
        Component plant,
        double[] least,
        double[] most,
        (double? Up, double? Down, KeyList? Commitment) operation
    )
    {
        target.Put(keys, plant, "min_load", least, "", unless: 0);
        target.Put(keys, plant, "max_load", most, "", unless: 1);
        target.Put(keys, plant, "cost", plant.Values("marginal_cost", 0), "$/MWh");
        keys.Add("ramp_up", operation.Up, "MW/h")
            .Add("ramp_down", operation.Down, "MW/h")
            .Add("commitment", operation.Commitment);
    }

    private (double? Up, double? Down, KeyList? Commitment) Operation(Component plant, double[] least, double[] most)
    {
        plant.Refuse(double.NaN, "p_set", "p_init");
        plant.Refuse(0, "marginal_cost_quadratic");
        if (plant.Flag("maintainable"))
        {
            throw plant.NotModelled("maintainable", "Maintenance");
        }

        if (
            Enumerable
                .Range(0, Math.Max(least.Length, most.Length))
                .Any(i => least[i % least.Length] > most[i % most.Length])
        )
        {
            throw plant.Fault("p_min_pu", "It exceeds p_max_pu. Lower it.");
        }

        plant.Table.Read.Add("stand_by_cost");
        return (
            Ramp(plant, "ramp_limit_up", least, most),
            Ramp(plant, "ramp_limit_down", least, most),
            plant.Flag("committable") ? Commitment(plant, least, most) : null
        );
    }

    // In MW/h. Null where it cannot bind.
    private double? Ramp(Component plant, string attribute, double[] least, double[] most)
    {
        var share = plant.Number(attribute, double.NaN, least: 0, most: double.PositiveInfinity);
        if (!(share < most.Max() - Math.Min(0, least.Min())))
        {
            return null;
        }

        // A case lets a plant's limits override its ramps, and does not scale them with a size.
        var beside =
            plant.Flag("committable") ? "committable"
            : PypsaSizes.IsExtendable(plant, "p_nom") ? "p_nom_extendable"
            : plant.Number("up_time_before", 1) == 0 ? "an up_time_before of 0"
            : least.Length > 1 || most.Length > 1 ? "a series of p_min_pu or p_max_pu"
            : null;
        return beside is not null ? throw plant.NotModelled(attribute, $"A ramp limit beside {beside}")
            : plant.Number("p_nom", 0) is > 0 and var capacity ? plant.Positive(attribute, 0) * capacity / target.Hours
            : null;
    }

    private KeyList Commitment(Component plant, double[] least, double[] most)
    {
        Committed ??= plant;
        if (least.Min() < 0 || most.Min() * plant.Number("p_nom", 0) == 0)
        {
            throw plant.NotModelled(
                "committable",
                "A commitment beside a negative p_min_pu, or a p_nom or p_max_pu of 0,"
            );
        }

        plant.Refuse(0, "p_nom_mod");
        plant.Refuse(1, "initial_status");
        foreach (var limit in new[] { "ramp_limit_start_up", "ramp_limit_shut_down" })
        {
            if (
                plant.Number(limit, double.NaN) < most.Max()
                || (
                    most.Max() > 1
                    && !double.IsNaN(plant.Number("ramp_limit_up", plant.Number("ramp_limit_down", double.NaN)))
                )
            )
            {
                throw plant.NotModelled(limit, "A ramp limit beside committable");
            }
        }

        double Hours(string attribute, double otherwise) =>
            plant.Number(attribute, otherwise, least: 0) is var count && double.IsInteger(count)
                ? count * target.Hours
                : throw plant.Fault(attribute, "Give a whole number of snapshots.");

        var up = Hours("up_time_before", 1);
        var down = Hours("down_time_before", 0);
        if (up > 0 && down > 0 && down < Hours("min_down_time", 0))
        {
            throw plant.Fault(
                "down_time_before",
                "It was also on before, by up_time_before, whose default is 1. Set one of them to 0."
            );
        }

        // The objective does not weigh starts and stops. A unit that is off for no stated time owes none.
        var keys = new KeyList(plant.Where)
            .AddUnlessZero("min_up", Hours("min_up_time", 0), "h")
            .AddUnlessZero("min_down", Hours("min_down_time", 0), "h")
            .AddUnlessZero("start_cost", plant.Number("start_up_cost", 0, least: 0) / target.CostWeight, "$")
            .AddUnlessZero("stop_cost", plant.Number("shut_down_cost", 0, least: 0) / target.CostWeight, "$")
            .Add("initially_on", up > 0 ? "true" : "false")
            .AddUnlessZero("initial_time", up > 0 ? up : down, "h");
        target.Put(keys, plant, "no_load_cost", plant.Values("stand_by_cost", 0), "$/h", unless: 0);
        return keys;
    }
}
