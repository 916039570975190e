using System.Globalization;
using IesActors.Input.Files;
using IesActors.Input.Importing.Pandas;
using static IesActors.Input.GasFiles.ImportedNetwork;

namespace IesActors.Input.GasFiles;

/// <summary>Reads a pandapipes network of gas, so that its flow is the one that <c>pipeflow</c> gives in its hydraulic mode.</summary>
internal sealed class PandapipesReader
{
    private readonly PandaFile _file;
    private readonly ImportedNetwork _network;
    private readonly Problems _problems = new();
    private readonly OrderedDictionary<PandaRow, PandapipesNode> _nodes = [];
    private readonly Dictionary<PandapipesNode, List<PandaRow>> _grids = [];

    private PandapipesReader(CaseFile file)
    {
        _file = new(file);
        _network = new(file.Name);
    }

    public static ImportedNetwork Read(CaseFile file) => new PandapipesReader(file).Read();

    private ImportedNetwork Read()
    {
        var fluid = new PandapipesFluid(_file);
        _file
            .Table("junction")
            .ForEachInService(_problems, row => _nodes[row] = new(row.Id, row.Number("height_m", absent: 0)));
        _problems.ThrowIfAny();
        _file.Table("ext_grid").ForEachInService(_problems, ReadExternalGrid);
        _problems.ThrowIfAny();
        if (_grids.Count == 0)
        {
            throw new InputException(
                _file.Table("ext_grid").Where,
                "ext_grid: Nothing holds a pressure. Add an external grid in service, of the type 'p' or 'pt'."
            );
        }

        _network.Gas = fluid.ToKeys(CommonTemperature());
        foreach (var (row, node) in _nodes)
        {
            // Several external grids at a junction hold the mean of their pressures.
            var held = _grids.GetValueOrDefault(node)?.Average(grid => grid.Number("p_bar"));
            var height = node.Height == 0 ? null : Amount(node.Height, "m");
            _network.Add("nodes", node.Name, row.Where, ("height", height), ("pressure", Amount(held, "barg")));
        }

        var links = new PandapipesLinks(_file, NodeAt, _network);
        links.Read(_problems);
        var supplied = Connected.To(_grids.Keys, links.Open);
        foreach (var (table, sign) in new[] { ("sink", 1), ("source", -1), ("mass_storage", 1) })
        {
            _file.Table(table).ForEachInService(_problems, row => ReadFlow(row, sign, supplied));
        }

        if (_file.Table("mass_storage").Rows.Count > 0)
        {
            _network.Note("A mass storage keeps to its set flow, and never runs full or empty");
        }

        if (_file.RefuseUnread(harmless: _ => false, _problems) is [_, ..] unread)
        {
            _network.Note("These tables play no part in a gas flow, and are not read", unread);
        }

        _problems.ThrowIfAny();
        return _network;
    }

    private PandapipesNode? NodeAt(PandaRow element, string column) =>
        _nodes.GetValueOrDefault(_file.Table("junction").RowNamedBy(element, column));

    private void ReadExternalGrid(PandaRow row)
    {
        if (NodeAt(row, "junction") is not { } node)
        {
            return;
        }

        if (row.Text("type") is not ("p" or "pt"))
        {
            throw row.Fault(
                "type",
                "Only a grid that holds a pressure is modelled. Give 'p' or 'pt', or take it out of service."
            );
        }

        _grids.TryAdd(node, []);
        _grids[node].Add(row);
    }

    // A grid of the type 'pt' sets the temperature of its junction.
    private double CommonTemperature()
    {
        var given = _nodes
            .SelectMany(junction =>
                _grids.GetValueOrDefault(junction.Value)?.FindAll(grid => grid.Text("type") == "pt") is [_, ..] grids
                    ? grids.Select(grid => (Row: grid, Column: "t_k"))
                    : [(Row: junction.Key, Column: "tfluid_k")]
            )
            .ToList();
        var first = given[0].Row.Positive(given[0].Column);
        foreach (var (row, column) in given)
        {
            if (Math.Abs(row.Positive(column) - first) > 1e-6)
            {
                throw row.Fault(
                    column,
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"Temperatures that differ are not modelled, and {given[0].Row.Name} has {first} K. Give every 'tfluid_k' and 't_k' one value."
                    )
                );
            }
        }

        return first;
    }

    private void ReadFlow(PandaRow row, int sign, Dictionary<PandapipesNode, PandapipesNode> supplied)
    {
        if (NodeAt(row, "junction") is not { } node)
        {
            return;
        }

        if (!row.HasColumn("mdot_kg_per_s") || row.Has("mdot_kg_per_s"))
        {
            AddFlow(
                row,
                node,
                sign * row.Number("mdot_kg_per_s") * row.Number("scaling", absent: 1),
                supplied.ContainsKey(node)
            );
        }
        else
        {
            _network.Note("As in pandapipes, a blank flow counts as none", row.Name);
        }
    }

    private void AddFlow(PandaRow row, PandapipesNode node, double drawn, bool isSupplied)
    {
        var rate = Amount(Math.Abs(drawn), "kg/s");
        if (!double.IsNegative(drawn))
        {
            _network.Add("assets", row.Name, row.Where, ("type", "gas_load"), ("node", node.Name), ("demand", rate));
        }
        else if (isSupplied)
        {
            _network.Add(
                "assets",
                row.Name,
                row.Where,
                ("type", "gas_supply"),
                ("node", node.Name),
                ("min_rate", rate),
                ("max_rate", rate)
            );
        }
        else
        {
            _network.Note("As in pandapipes, these feed nothing in, since no external grid reaches them", row.Name);
        }
    }
}
