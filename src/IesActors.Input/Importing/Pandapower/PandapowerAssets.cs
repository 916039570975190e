using System.Numerics;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>Makes assets, shunts and held voltages of the elements at pandapower's buses. Powers are in MW and Mvar.</summary>
internal sealed class PandapowerAssets(
    PandaFile file,
    PandapowerOptions options,
    PandapowerBuses buses,
    PandapowerBranches branches,
    ImportedCase target
)
{
    private static readonly string[] RenewableTypes = ["pv", "solar", "wp", "wt", "wind"];

    private static readonly string[] VoltageShares =
    [
        "const_z_percent",
        "const_i_percent",
        "const_z_p_percent",
        "const_i_p_percent",
        "const_z_q_percent",
        "const_i_q_percent",
    ];

    private readonly OrderedDictionary<PandapowerBus, PandaRow> _slacks = [];
    private Dictionary<PandapowerBus, PandapowerBus> _slackOf = [];

    /// <summary>The assets that stand for consumers.</summary>
    public HashSet<string> Loads { get; } = [];

    public void Read(Problems problems)
    {
        void Each(string table, Action<PandaRow, PandapowerBus> read) =>
            file.Table(table)
                .ForEachInService(problems, row =>
                {
                    if (buses.At(row) is { } bus)
                    {
                        read(row, bus);
                    }
                });

        Each("ext_grid", ReadExternalGrid);
        Each("gen", ReadSlackGenerator);
        FindIslands(problems);
        Each("gen", ReadGenerator);
        Each("sgen", (row, bus) => AddStaticGenerator(row, bus, Scaled(row)));
        Each("asymmetric_sgen", (row, bus) => AddStaticGenerator(row, bus, SumOfPhases(row)));
        Each("load", ReadLoad);
        Each("asymmetric_load", (row, bus) => AddConsumer(row, bus, SumOfPhases(row)));
        Each("motor", ReadMotor);
        Each("storage", ReadStorage);
        Each("shunt", ReadShunt);
        Each("ward", ReadWard);
        Each("xward", ReadExtendedWard);
    }

    private static double Scaling(PandaRow row) => row.Number("scaling", absent: 1);

    private static Complex Scaled(PandaRow row) => new Complex(row.Number("p_mw"), row.Number("q_mvar")) * Scaling(row);

    private static void HoldVoltage(PandaRow generator, PandapowerBus bus)
    {
        generator.RefuseFlag(
            "reactive_capability_curve",
            "A capability curve is",
            "Set this to false, and give 'min_q_mvar' and 'max_q_mvar'."
        );
        bus.Hold(generator, generator.Optional("min_q_mvar"), generator.Optional("max_q_mvar"));
    }

    private static void ReadShunt(PandaRow row, PandapowerBus bus)
    {
        row.RefuseFlag(
            "step_dependency_table",
            "A table of powers by step is",
            "Write the present power into the table, and set this to false."
        );
        var rated = row.Has("vn_kv") ? row.Positive("vn_kv") : bus.Nominal;
        var steps = row.Number("step", absent: 1);
        bus.Shunt += new Complex(row.Number("p_mw"), -row.Number("q_mvar")) * steps * Math.Pow(bus.Nominal / rated, 2);
    }

    private static KeyList Keys(PandaRow row, string type, PandapowerBus bus) =>
        new KeyList(row.Where).Add("type", type).Add("bus", bus.Name);

    private void ReadExternalGrid(PandaRow row, PandapowerBus bus)
    {
        var angle = options.HasAngles ? row.Number("va_degree", absent: 0) : 0;
        if (angle != (bus.ReferenceAngle ?? angle))
        {
            throw row.Fault(
                "va_degree",
                $"{_slacks[bus].Name} holds bus {bus.Name} at another angle. Give both the same."
            );
        }

        bus.Hold(row);
        AddSlack(row, bus, angle);
    }

    private void ReadSlackGenerator(PandaRow row, PandapowerBus bus)
    {
        if (row.Flag("slack", blank: false))
        {
            HoldVoltage(row, bus);
            AddSlack(row, bus, bus.ReferenceAngle ?? 0);
        }
    }

    private void AddSlack(PandaRow row, PandapowerBus bus, double angle)
    {
        bus.ReferenceAngle = angle;
        if (_slacks.TryAdd(bus, row))
        {
            target.Add("assets", row.Name, Keys(row, "grid", bus));
        }
        else
        {
            target.Note(row.Where, "The first slack at a bus stands for the others there", row.Name);
        }
    }

    // Two slacks in one island would share its balance by their angles, and a case has one reference there.
    private void FindIslands(Problems problems)
    {
        if (_slacks.Count == 0 && problems.Count == 0)
        {
            problems.Add(
                file.Table("ext_grid").Where,
                "ext_grid: Nothing balances the network. Add an external grid in service, or set a generator's 'slack' to true."
            );
        }

        _slackOf = Connected.To(_slacks.Keys, branches.Links);
        foreach (var (bus, row) in _slacks.Where(slack => _slackOf[slack.Key] != slack.Key))
        {
            problems.Add(
                row.Where,
                $"{row.Label}: {_slacks[_slackOf[bus]].Name} balances this island already, and a second slack is not modelled. "
                    + "Make this one a 'gen' with the power that it gives, or open a switch between them."
            );
        }
    }

    // pandapower leaves an island without a slack dark, whereas in a case any plant would energise it.
    private bool CanFeed(PandaRow row, PandapowerBus bus)
    {
        if (!_slackOf.ContainsKey(bus))
        {
            target.Note(row.Where, "As in pandapower, these feed nothing in, since no slack reaches them", row.Name);
        }

        return _slackOf.ContainsKey(bus);
    }

    private void ReadGenerator(PandaRow row, PandapowerBus bus)
    {
        if (!row.Flag("slack", blank: false) && CanFeed(row, bus))
        {
            HoldVoltage(row, bus);
            AddPlant(row, bus, row.Number("p_mw") * Scaling(row));
        }
    }

    private void AddPlant(PandaRow row, PandapowerBus bus, double output)
    {
        if (output < 0)
        {
            AddLoad(row, row.Name, bus, -output);
            return;
        }

        // Converted networks have 1e9 MW for no limit.
        var most = row.Optional("max_p_mw") is < 1e9 and var limit ? Math.Max(limit, output) : output;
        var strategy = new KeyList(row.Where).Add("rule", "set_point").Add("output", output, "MW");
        target.Add(
            "assets",
            row.Name,
            Keys(row, "thermal", bus).Add("capacity", most, "MW").Add("cost", 0, "$/MWh").Add("strategy", strategy)
        );
    }

    private void AddStaticGenerator(PandaRow row, PandapowerBus bus, Complex power)
    {
        if (!CanFeed(row, bus))
        {
            return;
        }

        if (power.Real >= 0 && RenewableTypes.Contains(row.Text("type")?.ToLowerInvariant()))
        {
            var mustTake = row.Flag("controllable", blank: false) ? 0 : power.Real;
            target.Add(
                "assets",
                row.Name,
                Keys(row, "renewable", bus)
                    .Add("available", power.Real, "MW")
                    .AddUnlessZero("min_output", mustTake, "MW")
            );
        }
        else
        {
            AddPlant(row, bus, power.Real);
        }

        // A plant has no key for a fixed reactive power.
        if (power.Imaginary != 0)
        {
            AddLoad(row, $"{row.Name}_reactive", bus, new(0, -power.Imaginary));
        }
    }

    private Complex SumOfPhases(PandaRow row)
    {
        target.Note(row.Where, "The flow is balanced, so the three phases of these are added up", row.Name);
        double Sum(string quantity, string unit) => "abc".Sum(phase => row.Number($"{quantity}_{phase}_{unit}"));
        return new Complex(Sum("p", "mw"), Sum("q", "mvar")) * Scaling(row);
    }

    private void ReadLoad(PandaRow row, PandapowerBus bus)
    {
        if (
            options.LoadsFollowVoltage
            && Array.Find(VoltageShares, share => row.Optional(share) is not (null or 0)) is { } column
        )
        {
            throw row.Fault(
                column,
                "A load that follows the voltage is not modelled. Set this to 0, and write a constant impedance as a shunt."
            );
        }

        AddConsumer(row, bus, Scaled(row));
    }

    private void ReadMotor(PandaRow row, PandapowerBus bus)
    {
        var active =
            row.Number("pn_mech_mw")
            * row.Number("loading_percent")
            / row.Positive("efficiency_percent")
            * Scaling(row);
        var powerFactor = row.Positive("cos_phi") is <= 1 and var given
            ? given
            : throw row.Fault("cos_phi", "Give 1 at most.");
        AddConsumer(row, bus, new(active, Math.Abs(active) * Math.Tan(Math.Acos(powerFactor))));
    }

    private void ReadStorage(PandaRow row, PandapowerBus bus)
    {
        target.Note(row.Where, "A storage is a load at its set point, and never runs full or empty", row.Name);
        AddLoad(row, row.Name, bus, Scaled(row));
    }

    private void ReadWard(PandaRow row, PandapowerBus bus)
    {
        bus.Shunt += new Complex(row.Number("pz_mw"), -row.Number("qz_mvar"));
        AddLoad(row, row.Name, bus, new(row.Number("ps_mw"), row.Number("qs_mvar")));
    }

    // It is a ward with a voltage source behind an impedance, which gives no active power.
    private void ReadExtendedWard(PandaRow row, PandapowerBus bus)
    {
        ReadWard(row, bus);
        if (CanFeed(row, bus))
        {
            var source = buses.AddInner(row, "source", bus.Nominal);
            source.Hold(row);
            var impedance = new Complex(row.Number("r_ohm"), row.Number("x_ohm"));
            branches.Add(row, row.Name, bus, source, new(impedance, Admittance: 0, Capacity: null));
        }
    }

    private void AddConsumer(PandaRow row, PandapowerBus bus, Complex power)
    {
        Loads.Add(row.Name);
        AddLoad(row, row.Name, bus, power);
    }

    private void AddLoad(PandaRow row, string name, PandapowerBus bus, Complex power)
    {
        if (power.Real >= 0 || CanFeed(row, bus))
        {
            var keys = Keys(row, "load", bus).Add("demand", power.Real, "MW");
            target.Add("assets", name, keys.AddUnlessZero("reactive", power.Imaginary, "Mvar"));
        }
    }
}
