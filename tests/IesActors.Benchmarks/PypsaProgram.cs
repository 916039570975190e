using IesActors.Input.Importing.Pypsa;
using IesActors.Networks.Power;
using IesActors.Optimization;

namespace IesActors.Benchmarks;

/// <summary>
/// The linear program that PyPSA gives its solver, for the attributes that scigrid-de and model-energy use. As there, the variables
/// of the dispatch are free, and each limit is a row. Only the choice of independent loops, and the order of rows and columns, are ours.
/// </summary>
internal sealed class PypsaProgram
{
    private const double Infinity = double.PositiveInfinity;

    // PyPSA multiplies the voltage law by this.
    private const double LoopScale = 1e5;

    private readonly PypsaNetwork _network;
    private readonly Dictionary<string, int> _buses;

    public PypsaProgram(string folder)
    {
        _network = PypsaFolder.Read(folder);
        _buses = _network["buses"].Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        for (var row = 0; row < _buses.Count * Snapshots; row++)
        {
            Program.AddRow(0, 0);
        }

        _network["loads"].ForEach(AddLoad);
        _network["generators"].ForEach(AddGenerator);
        _network["links"].ForEach(AddLink);
        _network["storage_units"].ForEach(AddStorageUnit);
        _network["stores"].ForEach(AddStore);
        AddBranches([.. _network["lines"], .. _network["transformers"]]);
    }

    public LinearProgram Program { get; } = new();

    private int Snapshots => _network.Snapshots;

    private static double At(double[] values, int snapshot) => values[values.Length == 1 ? 0 : snapshot];

    private double Weight(string kind, int snapshot) => _network["snapshots"][snapshot].Number(kind, 1);

    private int Balance(Component component, string port, int snapshot) =>
        (_buses[component.Text(port)] * Snapshots) + snapshot;

    private void AddLoad(Component load)
    {
        var demand = load.Values("p_set", 0);
        for (var t = 0; t < Snapshots; t++)
        {
            Program.PutConstant(Balance(load, "bus", t), -At(demand, t));
        }
    }

    private void AddGenerator(Component generator)
    {
        var most = generator.Values("p_max_pu", 1);
        var output = Variables(CapacityOf(generator, "p_nom"), 0, most, generator.Number("marginal_cost", 0));
        Inject(generator, "bus", output, 1);
    }

    private void AddLink(Component link)
    {
        var flow = Variables(CapacityOf(link, "p_nom"), 0, [1], link.Number("marginal_cost", 0));
        Inject(link, "bus0", flow, -1);
        Inject(link, "bus1", flow, link.Number("efficiency", 1));
    }

    private void AddStorageUnit(Component unit)
    {
        var capacity = CapacityOf(unit, "p_nom");
        var discharge = Variables(capacity, 0, [1], unit.Number("marginal_cost", 0));
        var charge = Variables(capacity, 0, [1]);
        Inject(unit, "bus", discharge, 1);
        Inject(unit, "bus", charge, -1);
        AddLevels(
            Variables(capacity, 0, [unit.Number("max_hours", 1)]),
            unit.Flag("cyclic_state_of_charge"),
            new(charge, unit.Number("efficiency_store", 1)),
            new(discharge, -1 / unit.Number("efficiency_dispatch", 1))
        );
    }

    private void AddStore(Component store)
    {
        var output = Variables(capacity: null, 0, []);
        Inject(store, "bus", output, 1);
        AddLevels(Variables(CapacityOf(store, "e_nom"), 0, [1]), store.Flag("e_cyclic"), new Term(output, -1));
    }

    // A store that is not cyclic starts empty.
    private void AddLevels(int level, bool isCyclic, params Term[] flows)
    {
        for (var t = 0; t < Snapshots; t++)
        {
            var row = Program.AddRow(0, 0, new Term(level + t, -1));
            if (t > 0 || isCyclic)
            {
                Program.Put(row, level + ((t + Snapshots - 1) % Snapshots), 1);
            }

            foreach (var flow in flows)
            {
                Program.Put(row, flow.Column + t, flow.Value * Weight("stores", t));
            }
        }
    }

    private void AddBranches(List<Component> components)
    {
        var flows = components.ConvertAll(branch => Variables(CapacityOf(branch, "s_nom"), -1, [1]));
        foreach (var (branch, flow) in components.Zip(flows))
        {
            Inject(branch, "bus0", flow, -1);
            Inject(branch, "bus1", flow, 1);
        }

        var branches = components.ConvertAll(branch => new Branch(
            branch.Name,
            _buses[branch.Text("bus0")],
            _buses[branch.Text("bus1")],
            0,
            Reactance(branch)
        ));
        foreach (var loop in Loops.Independent(_buses.Count, branches, _ => true))
        {
            for (var t = 0; t < Snapshots; t++)
            {
                var row = Program.AddRow(0, 0);
                foreach (var (branch, sign) in loop)
                {
                    Program.Put(row, flows[branch] + t, sign * LoopScale * branches[branch].Reactance);
                }
            }
        }
    }

    // Per unit on 1 MVA.
    private double Reactance(Component branch)
    {
        if (branch.Table.List == "transformers")
        {
            return branch.Number("x", 0) / branch.Number("s_nom", 0);
        }

        var voltage = _network["buses"][_buses[branch.Text("bus0")]].Number("v_nom", 1);
        var perLength = LineTypes.Standard[branch.Text("type")].Reactance;
        return perLength * branch.Number("length", 0) / branch.Number("num_parallel", 1) / (voltage * voltage);
    }

    private Capacity CapacityOf(Component component, string attribute)
    {
        if (!component.Flag($"{attribute}_extendable"))
        {
            return new(component.Number(attribute, 0), Column: null);
        }

        var column = Program.AddColumn(-Infinity, Infinity, component.Number("capital_cost", 0), 1);
        Program.AddRow(0, Infinity, new Term(column, 1));
        return new(0, column);
    }

    /// <summary>One for each snapshot, with limits for each unit of a capacity. Returns the first.</summary>
    private int Variables(Capacity? capacity, double least, double[] most, double cost = 0)
    {
        var first = Program.Columns.Length;
        for (var t = 0; t < Snapshots; t++)
        {
            var variable = new Term(Program.AddColumn(-Infinity, Infinity, cost * Weight("objective", t), 1), 1);
            if (capacity is not null)
            {
                Subtract(Program.AddRow(0, Infinity, variable), capacity, least);
                Subtract(Program.AddRow(-Infinity, 0, variable), capacity, At(most, t));
            }
        }

        return first;
    }

    private void Subtract(int row, Capacity capacity, double factor)
    {
        Program.PutConstant(row, -factor * capacity.Given);
        if (capacity.Column is { } column && factor != 0)
        {
            Program.Put(row, column, -factor);
        }
    }

    private void Inject(Component component, string port, int first, double factor)
    {
        for (var t = 0; t < Snapshots; t++)
        {
            Program.Put(Balance(component, port, t), first + t, factor);
        }
    }

    private sealed record Capacity(double Given, int? Column);
}
