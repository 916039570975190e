using System.Globalization;
using System.Text;
using IesActors.Input.Files;

namespace IesActors.Input.Importing.Pypsa;

/// <summary>The case that a network becomes, with what all its components share: steps, terminals, names and series.</summary>
internal sealed class PypsaCase
{
    private readonly Dictionary<string, bool> _isElectric = [];
    private readonly OrderedDictionary<string, List<(string Name, double[] Values)>> _series = [];

    public PypsaCase(PypsaNetwork network)
    {
        Network = network;
        Case = new(network.Path);
        var stores = network["stores"].Select(store => store.Text("bus")).ToHashSet();
        var wired = network["lines"]
            .Concat(network["transformers"])
            .SelectMany(branch => new[] { branch.Text("bus0"), branch.Text("bus1") })
            .Concat(network["storage_units"].Select(unit => unit.Text("bus")))
            .ToHashSet();
        foreach (var bus in network["buses"])
        {
            Buses[bus.Name] = bus;
            _isElectric[bus.Name] =
                wired.Contains(bus.Name)
                || (bus.Text("carrier", "AC") is "AC" or "DC" or "electricity" && !stores.Contains(bus.Name));
        }

        var cost = Weight("objective");
        Hours = stores.Count + network["storage_units"].Count > 0 ? Weight("stores") : cost;
        CostWeight = cost / Hours;
    }

    public PypsaNetwork Network { get; }

    public ImportedCase Case { get; }

    public Dictionary<string, Component> Buses { get; } = [];

    /// <summary>The length of a step.</summary>
    public double Hours { get; }

    /// <summary>How many times the objective counts the running costs of a step.</summary>
    public double CostWeight { get; }

    /// <summary>A column of the snapshots' weights. The old layout has one for all purposes.</summary>
    public double Weight(string kind)
    {
        var snapshots = Network["snapshots"];
        var weights = snapshots.ConvertAll(snapshot => snapshot.Positive(kind, snapshot.Positive("weightings", 1)));
        return weights.FindIndex(weight => Math.Abs(weight - weights[0]) > 1e-9 * weight) is >= 0 and var other
            ? throw snapshots[other]
                .Fault(
                    kind,
                    "Weights that differ between snapshots are not modelled. Resample the network to even steps."
                )
            : weights.FirstOrDefault(1);
    }

    public bool IsElectric(Component bus) => _isElectric[bus.Name];

    public Component BusOf(Component component, string attribute) =>
        component.Text(attribute) is var name && Buses.TryGetValue(name, out var bus)
            ? bus
            : throw component.Fault(
                attribute,
                $"There is no bus {Spelling.Quote(name)}. {Spelling.Suggest(name, Buses.Keys)}"
            );

    /// <summary>A line, a link or a store without a carrier has that of its first bus.</summary>
    public string CarrierOf(Component component) =>
        component.Table.List switch
        {
            "lines" or "links" => component.Text("carrier", BusOf(component, "bus0").Text("carrier", "AC")),
            "stores" => component.Text("carrier", BusOf(component, "bus").Text("carrier", "AC")),
            _ => component.Text("carrier"),
        };

    /// <summary>Adds the key that names a bus or a place.</summary>
    public KeyList At(KeyList keys, Component bus) =>
        keys.Add(IsElectric(bus) ? "bus" : "place", ImportedCase.NameOf(bus.Name));

    /// <summary>The keys that every asset starts with.</summary>
    public static KeyList Asset(Component component, string type) =>
        new KeyList(component.Where)
            .Add("type", type)
            .Add("group", component.Text("carrier") is { Length: > 0 } carrier ? ImportedCase.NameOf(carrier) : null);

    /// <summary>Returns its name in the case. Components of different kinds may share a name in PyPSA, so the later one gets its kind added.</summary>
    public string Add(string list, Component component, string kind, KeyList keys)
    {
        var name = component.Name;
        if (Case.FreeName(list, name) != name)
        {
            name = Case.FreeName(list, $"{name} {kind}");
            Case.Note(
                component.Where,
                "These share a name with another component, and have their kind added to it",
                name
            );
        }

        Case.Add(list, name, keys);
        return ImportedCase.NameOf(name);
    }

    /// <summary>Adds an asset that is no component itself, under the name of the one that asks for it and a word.</summary>
    public void AddBeside(Component owner, string word, KeyList keys) =>
        Case.Add("assets", Case.FreeName("assets", $"{owner.Name} {word}"), keys);

    /// <summary>Adds a constant, or a column of a series file. A constant that is the key's default is left out.</summary>
    public void Put(KeyList keys, Component owner, string key, double[] values, string unit, double? unless = null)
    {
        if (values is [var constant])
        {
            keys.Add(key, constant == unless ? null : constant, unit);
            return;
        }

        var file = $"{owner.Table.List}-{key}.csv";
        _series.TryAdd(file, []);

        // Columns are found whatever their case and spaces, so a number keeps them apart.
        var column =
            $"c{_series[file].Count + 1}x_{string.Concat(owner.Name.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'))}_t";
        _series[file].Add((column, values));
        keys.Add(
            key,
            new KeyList(owner.Where)
                .Add("file", $"series/{file}")
                .Add("column", column)
                .Add("unit", unit.Length > 0 ? unit : null)
        );
    }

    /// <summary>An entry for each snapshot whose value is not blank.</summary>
    public IEnumerable<KeyList> Listed(Component owner, double[] values, string key, string unit) =>
        Enumerable
            .Range(0, Network.Snapshots)
            .Where(step => !double.IsNaN(values[step % values.Length]))
            .Select(step =>
                new KeyList(owner.Where).Add("step", step + 1, "").Add(key, values[step % values.Length], unit)
            );

    public void WriteSeries()
    {
        foreach (var (file, columns) in _series)
        {
            var text = new StringBuilder("snapshot,")
                .AppendJoin(',', columns.Select(column => column.Name))
                .Append('\n');
            for (var row = 0; row < Network.Snapshots; row++)
            {
                text.Append(row);
                columns.ForEach(column => text.Append(CultureInfo.InvariantCulture, $",{column.Values[row]}"));
                text.Append('\n');
            }

            Case.AddFile(new CaseFile(file, Encoding.UTF8.GetBytes(text.ToString())));
        }
    }
}
