using System.Numerics;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.Importing.Pandapower;

/// <summary>Makes a case's lines of pandapower's lines, transformers, impedances and switches.</summary>
internal sealed class PandapowerBranches(
    PandaFile file,
    PandapowerOptions options,
    PandapowerBuses buses,
    ImportedCase target
)
{
    private readonly PandapowerTransformers _transformers = new(options, target);

    public List<(PandapowerBus From, PandapowerBus To)> Links { get; } = [];

    public void Read(Problems problems)
    {
        file.Table("line").ForEachInService(problems, ReadLine);
        file.Table("trafo").ForEachInService(problems, ReadTransformer);
        file.Table("trafo3w").ForEachInService(problems, ReadThreeWinding);
        file.Table("impedance").ForEachInService(problems, ReadImpedance);
        file.Table("switch").ForEachInService(problems, ReadSwitch);
    }

    public void Add(PandaRow row, string name, PandapowerBus from, PandapowerBus to, PiCircuit circuit)
    {
        if (from == to)
        {
            from.Shunt += circuit.Shorted * from.Nominal * from.Nominal;
            target.Note(row.Where, "A branch with both ends at one bus counts as a shunt of that bus", name);
            return;
        }

        if (circuit.Impedance == 0)
        {
            throw row.Fault("It has no impedance. Give it one, or put a closed switch in its place.");
        }

        Links.Add((from, to));
        target.Add("power.lines", name, circuit.ToKeys(row.Where, from, to));
    }

    /// <summary>The share of its rating that a branch may carry.</summary>
    private static double UsableShare(PandaRow row) =>
        (row.Optional("df") ?? 1) * (row.Optional("max_loading_percent") is > 0 and var percent ? percent / 100 : 1);

    // An open end is a bus of its own, since the other end still feeds the charging or magnetising current.
    private PandapowerBus OpenEnd(PandaRow row, string column) =>
        buses.AddInner(row, column.Replace("bus", "open", StringComparison.Ordinal), buses.NominalAt(row, column));

    private PandapowerBus? End(PandaRow row, string column) =>
        buses.IsOpen(row, column) ? OpenEnd(row, column) : buses.At(row, column);

    private PandapowerBus? ClosedEnd(PandaRow row, string column) =>
        buses.IsOpen(row, column) ? null : buses.At(row, column);

    // Unlike a transformer, a line to a bus that is out of service stays charged from its other end.
    private void ReadLine(PandaRow row)
    {
        var from = ClosedEnd(row, "from_bus");
        var to = ClosedEnd(row, "to_bus");
        if (from is null && to is null)
        {
            return;
        }

        from ??= OpenEnd(row, "from_bus");
        to ??= OpenEnd(row, "to_bus");
        var length = row.Positive("length_km");
        var parallel = row.Positive("parallel", absent: 1);
        var series = new Complex(row.Number("r_ohm_per_km"), row.Number("x_ohm_per_km"));
        var shunt = new Complex(
            row.Number("g_us_per_km", absent: 0) * 1e-6,
            2 * Math.PI * options.Frequency * row.Number("c_nf_per_km") * 1e-9
        );
        var rating = Math.Sqrt(3) * from.Nominal * row.Optional("max_i_ka") * parallel;

        // pandapower takes the ohms at the from bus's voltage.
        var referred = Math.Pow(to.Nominal / from.Nominal, 2);
        Add(
            row,
            row.Name,
            from,
            to,
            new(series * length / parallel * referred, shunt * length * parallel / referred, rating * UsableShare(row))
        );
    }

    private void ReadTransformer(PandaRow row)
    {
        string[] ends = ["hv_bus", "lv_bus"];
        if (
            ends.Any(end => ClosedEnd(row, end) is not null)
            && ends.All(end => buses.IsOpen(row, end) || buses.At(row, end) is not null)
        )
        {
            AddWinding(row, row.Name, End(row, "hv_bus")!, End(row, "lv_bus")!, _transformers.TwoWinding(row));
        }
    }

    private void ReadThreeWinding(PandaRow row)
    {
        var sides = PandapowerTransformers.ThreeSides;
        if (sides.All(side => ClosedEnd(row, $"{side}_bus") is null))
        {
            return;
        }

        var star = buses.AddInner(row, "star", buses.NominalAt(row, "hv_bus"));
        foreach (var (side, winding) in sides.Zip(_transformers.ThreeWinding(row)))
        {
            if (End(row, $"{side}_bus") is { } bus)
            {
                AddWinding(row, $"{row.Name}_{side}", side == "hv" ? bus : star, side == "hv" ? star : bus, winding);
            }
        }
    }

    private void AddWinding(PandaRow row, string name, PandapowerBus high, PandapowerBus low, Winding winding) =>
        Add(row, name, high, low, winding.ToCircuit(high.Nominal, low.Nominal, UsableShare(row), options));

    private void ReadImpedance(PandaRow row)
    {
        if (buses.At(row, "from_bus") is not { } from || buses.At(row, "to_bus") is not { } to)
        {
            return;
        }

        double BothWays(string forth, string back, double value) =>
            Math.Abs(row.Number(back, absent: value) - value) <= 1e-12 * Math.Abs(value)
                ? value
                : throw row.Fault(
                    back,
                    $"An impedance that differs by direction is not modelled. Make this equal '{forth}'."
                );

        var series = new Complex(
            BothWays("rft_pu", "rtf_pu", row.Number("rft_pu")),
            BothWays("xft_pu", "xtf_pu", row.Number("xft_pu"))
        );
        var arm = new Complex(
            BothWays("gf_pu", "gt_pu", row.Number("gf_pu", absent: 0)),
            BothWays("bf_pu", "bt_pu", row.Number("bf_pu", absent: 0))
        );
        var baseOhm = to.Nominal * to.Nominal / row.Positive("sn_mva");
        Add(row, row.Name, from, to, new(series * baseOhm, 2 * arm / baseOhm, Capacity: null));
    }

    private void ReadSwitch(PandaRow row)
    {
        if (
            buses.SwitchesWithImpedance.Contains(row)
            && buses.At(row) is { } from
            && buses.At(row, "element") is { } to
        )
        {
            var direction = new Complex(options.SwitchRatio, 1);
            var size = row.Number("z_ohm") * Math.Pow(to.Nominal / from.Nominal, 2);
            var rating = Math.Sqrt(3) * from.Nominal * row.Optional("in_ka");
            Add(row, row.Name, from, to, new(direction / direction.Magnitude * size, Admittance: 0, rating));
        }
    }
}
