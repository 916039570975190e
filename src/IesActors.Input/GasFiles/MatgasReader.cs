using IesActors.Input.Documents;
using IesActors.Input.Files;
using static IesActors.Input.GasFiles.ImportedNetwork;

namespace IesActors.Input.GasFiles;

/// <summary>Reads the matgas format of GasModels.jl, in SI or US units, or per unit.</summary>
internal sealed class MatgasReader
{
    private const double MolarMassOfAir = 0.02896;

    private readonly MatgasTables _file;
    private readonly ImportedNetwork _network;
    private readonly MatgasUnits _unit;
    private readonly double _gaugeOffset;
    private readonly double _soundSpeedSquared;
    private readonly Dictionary<string, (double Low, double High)> _pipeLimits = [];
    private bool _holdsPressure;

    private MatgasReader(CaseFile file)
    {
        (_file, _network) = (new MatgasTables(file), new ImportedNetwork(file.Name));
        var gas = _file.Values;
        var gasConstant =
            (gas.Optional("R") ?? 8.314)
            / (gas.Optional("gas_molar_mass") ?? (MolarMassOfAir * gas["gas_specific_gravity"]));
        _unit = MatgasUnits.Of(_file, gasConstant);

        // No gas could be drawn from a junction that must stay below the air's pressure.
        var junctions = _file.Tables.GetValueOrDefault("junction") ?? [];
        if (
            junctions.Find(row =>
                row["status"] != 0 && row["p_max"] * _unit.Pressure is > 0 and < MatgasUnits.Atmosphere
            ) is
            { } low
        )
        {
            _gaugeOffset = MatgasUnits.Atmosphere;
            _network.Note(
                $"Junction {low.Id} allows less than the air's pressure, so all pressures of the file are taken as gauge pressures"
            );
        }

        var compressibility = gas.Optional("compressibility_factor") ?? 1;
        _soundSpeedSquared = gas.Optional("sound_speed") is { } speed
            ? speed * speed
            : compressibility * gasConstant * gas["temperature"];
        _network.Gas = MapNode
            .Of(
                gas.Where,
                (
                    "density",
                    Amount(
                        gas.Optional("standard_density") ?? (MatgasUnits.Atmosphere / (gasConstant * 273.15)),
                        "kg/m3"
                    )
                ),
                ("temperature", Amount(gas["temperature"], "K"))
            )
            .With("compressibility", MapNode.Of(gas.Where, ("at_zero", Amount(compressibility))));
    }

    public static bool Recognises(CaseFile file) =>
        file.Opening().Contains("mgc.", StringComparison.Ordinal)
        && !file.Opening().Contains("mpc.", StringComparison.Ordinal)
        && file.Name.EndsWith(".m", StringComparison.OrdinalIgnoreCase);

    public static ImportedNetwork Read(CaseFile file)
    {
        var reader = new MatgasReader(file);

        // Junctions come last, because pipes narrow their limits.
        foreach (
            var (table, rows) in reader
                ._file.Tables.Where(table => table.Key != "sources")
                .OrderBy(table => table.Key == "junction")
        )
        {
            rows.FindAll(row => !MatgasTables.IsKnown(table) || row["status"] != 0)
                .ForEach(row => reader.Add(table, row));
        }

        reader._network.Complete(reader._holdsPressure);
        return reader._network;
    }

    private void Add(string table, MatgasRow row)
    {
        var name = $"{table}_{(row.Optional("id") is null ? row.Where.Line : row.Id)}";
        string? Flow(double value) => Amount(value * _unit.Flow, "kg/s");
        switch (table)
        {
            case "junction":
                var (low, high) = _pipeLimits.GetValueOrDefault(row.Id, (0, double.PositiveInfinity));
                var held = row["junction_type"] == 1 ? Pressure(row["p_nominal"]) : null;
                _holdsPressure |= held is not null;
                _network.Open.AddNode(row.Id, Bar(Math.Min(high, row["p_max"])));
                _network.Add(
                    "nodes",
                    row.Id,
                    row.Where,
                    ("pressure", held),
                    ("min_pressure", Pressure(Math.Max(low, row["p_min"]))),
                    ("max_pressure", Pressure(Math.Min(high, row["p_max"])))
                );
                NoteIf(row.Optional("elevation") is not (null or 0), "A junction's elevation is left out", row.Id);
                break;
            case "receipt":
                var (least, most) =
                    row["is_dispatchable"] == 1
                        ? (row["injection_min"], row["injection_max"])
                        : (row["injection_nominal"], row["injection_nominal"]);
                _network.Open.AddSupply(row.Name("junction_id"), most);
                _network.Add(
                    "assets",
                    name,
                    row.Where,
                    ("type", "gas_supply"),
                    ("node", row.Name("junction_id")),
                    ("min_rate", Flow(least)),
                    ("max_rate", Flow(most))
                );
                break;
            case "delivery" or "transfer":
                var drawn = row["withdrawal_nominal"];
                (string, string?)[] keys =
                    drawn >= 0
                        ? [("type", "gas_load"), ("demand", Flow(drawn))]
                        : [("type", "gas_supply"), ("min_rate", Flow(-drawn)), ("max_rate", Flow(-drawn))];
                _network.Add("assets", name, row.Where, [.. keys, ("node", row.Name("junction_id"))]);
                NoteIf(row["is_dispatchable"] == 1, "A dispatchable withdrawal keeps to its nominal flow", name);
                break;
            case var _ when MatgasTables.IsKnown(table):
                AddLink(table, name, row);
                break;
            default:
                _network.Note(
                    table.StartsWith("ne_", StringComparison.Ordinal)
                        ? "Candidates for expansion are left out"
                        : "Elements of other kinds are left out",
                    name
                );
                break;
        }
    }

    private void AddLink(string table, string name, MatgasRow row)
    {
        var (from, to, direction) = (row.Name("fr_junction"), row.Name("to_junction"), row.Optional("flow_direction"));
        var (least, most) = (
            row.Optional("flow_min") ?? double.NegativeInfinity,
            row.Optional("flow_max") ?? double.PositiveInfinity
        );
        var isReversed = direction == -1 && table != "compressor";
        var inlet = isReversed ? to : from;
        var outlet = isReversed ? from : to;
        var capacity = Amount(Math.Max(most, -least) * _unit.Flow, "kg/s");
        var isOneWay = direction is 1 or -1 || least >= 0 || row.Optional("is_bidirectional") == 0;
        if (table == "regulator")
        {
            _network.Add(
                new ControlValve(name, row.Where, inlet, outlet, capacity, double.PositiveInfinity, !isOneWay)
            );
            NoteIf(
                row["reduction_factor_min"] > 0 || row["reduction_factor_max"] < 1,
                "A control valve's limits on its pressure ratio are left out",
                name
            );
            return;
        }

        _network.Open.AddLink(from, to, isControlled: table == "compressor");
        List<(string, string?)> keys = [("from", inlet), ("to", outlet), ("capacity", capacity)];
        switch (table)
        {
            case "compressor":
                _network.Note(Simplifications.Compressor, name);
                _network.Add(
                    "compressors",
                    name,
                    row.Where,
                    [
                        .. keys,
                        ("max_ratio", Amount(row["c_ratio_max"])),
                        ("outlet_pressure", Pressure(row["outlet_p_max"])),
                        ("min_inlet_pressure", Pressure(row["inlet_p_min"])),
                    ]
                );
                return;
            case "pipe":
                var length = row["length"] * _unit.Length;
                var diameter = row["diameter"] * _unit.Diameter;
                keys.AddRange(
                    ("conductance", Conductance(diameter, row["friction_factor"] * length / diameter)),
                    ("volume", Amount(Area(diameter) * length, "m3"))
                );
                foreach (var end in new[] { from, to })
                {
                    var (low, high) = _pipeLimits.GetValueOrDefault(end, (0, double.PositiveInfinity));
                    _pipeLimits[end] = (Math.Max(low, row["p_min"]), Math.Min(high, row["p_max"]));
                }

                break;
            case "resistor":
                keys.Add(("conductance", Conductance(row["diameter"] * _unit.Diameter, row["drag"])));
                break;
            case not "short_pipe":
                _network.Note(table == "valve" ? Simplifications.Valve : Simplifications.Resistor, name);
                break;
        }

        NoteIf(least > 0 || (least < 0 && least != -most), Simplifications.FlowBounds, name);
        keys.Add(("one_way", isOneWay ? "true" : null));
        _network.Add(table == "valve" ? "valves" : "pipes", name, row.Where, keys);
    }

    private static double Area(double diameter) => Math.PI * diameter * diameter / 4;

    // p₁² − p₂² = loss · a² · m·|m| / A², where the loss is λ·L/D or a drag factor. With no loss there is no pressure drop.
    private string? Conductance(double diameter, double loss) =>
        Amount(1e5 * Area(diameter) / Math.Sqrt(loss * _soundSpeedSquared), "kg/s/bar");

    private string? Pressure(double value) => Amount(Bar(value), "bar");

    private double Bar(double pressure) => ((pressure * _unit.Pressure) + _gaugeOffset) / 1e5;

    private void NoteIf(bool applies, string simplification, string element)
    {
        if (applies)
        {
            _network.Note(simplification, element);
        }
    }
}
