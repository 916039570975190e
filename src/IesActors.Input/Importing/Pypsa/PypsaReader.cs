using System.Globalization;

namespace IesActors.Input.Importing.Pypsa;

/// <summary>Reads a PyPSA network as an optimal dispatch in one window, with an optimal sizing if anything is extendable.</summary>
internal sealed class PypsaReader
{
    private readonly PypsaNetwork _network;
    private readonly PypsaCase _target;
    private readonly PypsaSizes _sizes;
    private readonly PypsaCarbon _carbon;
    private readonly PypsaTotals _totals;
    private readonly Problems _problems = new();

    private PypsaReader(PypsaNetwork network)
    {
        _network = network;
        _target = new(network);
        _sizes = new(_target);
        _carbon = new(_target);
        _totals = new(_target);
    }

    private ImportedCase Case => _target.Case;

    public static ImportedCase Read(PypsaNetwork network)
    {
        foreach (var list in new[] { "investment_periods", "scenarios", "processes" })
        {
            if (network[list] is [var first, ..])
            {
                throw new InputException(
                    first.Where,
                    $"The network has {list}, which are not modelled. Export it without them."
                );
            }
        }

        // The oldest versions kept the cap on emissions here.
        network["network"].ForEach(whole => whole.Refuse(double.NaN, "co2_limit"));
        foreach (var table in network.Tables.Values.Where(table => table.List != "network"))
        {
            CheckNames(table);
        }

        return new PypsaReader(network).Read();
    }

    private static void CheckNames(ComponentTable table)
    {
        var names = new HashSet<string>();
        if (table.Rows.Find(row => row.Name.Length == 0 || !names.Add(row.Name)) is { } wrong)
        {
            throw wrong.Fault("name", "It is blank or given twice. Give each row a name of its own.");
        }

        foreach (var (attribute, series) in table.Series)
        {
            if (series.Values.Keys.FirstOrDefault(name => !names.Contains(name)) is { } unknown)
            {
                throw new InputException(
                    series.Where,
                    $"{attribute}: There is no {Spelling.Quote(unknown)} among the {table.List}. {Spelling.Suggest(unknown, names)}"
                );
            }
        }
    }

    private ImportedCase Read()
    {
        var plants = new PypsaPlants(_target, _sizes, _carbon, _totals);
        var stores = new PypsaStores(_target, _sizes, _carbon, _totals);
        var branches = new PypsaBranches(_target, _sizes);
        Each("global_constraints", new PypsaConstraints(_target, _carbon, _totals, _sizes).Add);
        Each("buses", AddPlace);
        Each("lines", branches.AddLine);
        Each("transformers", branches.AddTransformer);
        Each("generators", plants.AddGenerator);
        Each("storage_units", stores.AddStorageUnit);
        Each("stores", stores.AddStore);
        Each("links", plants.AddLink);
        Each("loads", AddLoad);
        _problems.ThrowIfAny();
        _totals.Write();
        _carbon.WriteFloors();
        AddSections();
        _target.WriteSeries();
        AccountForTheRest();
        return Case;
    }

    // A fault in one row does not hide those in others.
    private void Each(string list, Action<Component> read) =>
        _network[list]
            .ForEach(component =>
                _problems.Try(() =>
                {
                    if (list is "buses" or "global_constraints" || component.IsActive)
                    {
                        read(component);
                    }
                    else
                    {
                        Case.Note(component.Where, "These are not active, and are left out", component.Name);
                    }

                    return component;
                })
            );

    private void AddPlace(Component bus)
    {
        if (
            bus.Table.Columns.Keys.FirstOrDefault(column => column.StartsWith("nom_m", StringComparison.Ordinal)) is
            { } limit
        )
        {
            throw bus.NotModelled(limit, "A limit on a carrier's capacity at a bus");
        }

        // A place of hydrogen would count in kg, and PyPSA's figures are in MWh.
        if (!_target.IsElectric(bus))
        {
            Case.Add("places", bus.Name, new KeyList(bus.Where).Add("carrier", $"{bus.Text("carrier", "AC")} energy"));
        }
    }

    private void AddLoad(Component load)
    {
        var bus = _target.BusOf(load, "bus");
        var keys = _target.At(new KeyList(load.Where).Add("type", _target.IsElectric(bus) ? "load" : "demand"), bus);
        _target.Put(keys, load, "demand", load.Values("p_set", 0).Times(-load.Number("sign", -1)), "MW");
        _target.Add("assets", load, "load", keys);
    }

    private void AddSections()
    {
        var where = Case.Whole;
        var start = (_network.Start ?? new DateTime(2000, 1, 1)).ToString("s", CultureInfo.InvariantCulture);
        var hours = _network.Snapshots * _target.Hours;
        var buses = _network["buses"].Where(_target.IsElectric).Select(bus => ImportedCase.NameOf(bus.Name));
        Case.Sections.Add("name", _network.Name is { Length: > 0 } name ? name : "PyPSA network")
            .Add(
                "time",
                new KeyList(where)
                    .Add("start", start)
                    .Add("step", _target.Hours, "h")
                    .Add("steps", _network.Snapshots, "")
            )
            .Add(
                "dispatch",
                new KeyList(where)
                    .Add("method", "optimal")
                    .Add("window", hours, "h")
                    .Add("commit", hours, "h")
                    .Add("gap", "0.001 %")
            )
            .Add(
                "pypsa",
                new KeyList(where)
                    .Add("weight", _target.CostWeight, "")
                    .AddUnlessZero("annual_constant", _sizes.AnnualConstant, "$")
            )
            .Add("carbon", _carbon.Cap is null ? null : new KeyList(where).Add("cap", _carbon.Cap, "t"))
            .Add("size", _sizes.Any ? _sizes.Section() : null)
            .Add("power", new KeyList(where).Add("model", "dc").Add("buses", buses));
        if (_target.CostWeight != 1)
        {
            Case.Note(
                where,
                "The weights 'objective' and 'stores' differ. A step lasts as long as 'stores' says, and only pypsa.objective is weighted by 'objective'"
            );
        }
    }

    // A series that nothing has read may be one that a later PyPSA optimises with.
    private void AccountForTheRest()
    {
        foreach (var table in _network.Tables.Values.Where(table => table.Read.Count > 1 || table.List == "snapshots"))
        {
            foreach (var (attribute, series) in table.Series.Where(series => !table.Read.Contains(series.Key)))
            {
                throw new InputException(
                    series.Where,
                    $"{table.List}, {attribute}: A series or curve of this is not modelled. Remove it, or solve this network with PyPSA."
                );
            }

            var unused = table
                .Columns.Keys.Where(column =>
                    !table.Read.Contains(column)
                    && Array.Exists(table.Columns[column], cell => cell.Length > 0)
                    && !PypsaAttributes.IsWithoutEffect(table.List, column)
                )
                .ToList();
            if (
                table.List == "snapshots"
                && unused.Except(["snapshot", "stores", "generators"]).FirstOrDefault() is { } other
            )
            {
                throw new InputException(
                    table.Where,
                    $"snapshots, {other}: This is not modelled. Keep only snapshot, objective, stores and generators."
                );
            }

            if (table.List != "snapshots" && unused.Count > 0)
            {
                Case.Note(table.Where, $"These columns of the {table.List} have no effect", unused);
            }
        }

        if (_network.Unread.Count > 0)
        {
            Case.Note(Case.Whole, "These tables are not used", _network.Unread);
        }
    }
}
