namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>Reads the tables of RTS-GMLC as a day-ahead unit commitment on a DC network.</summary>
internal sealed class RtsGmlcReader
{
    public const string DayAhead = "DAY_AHEAD";

    private readonly RtsFolder _folder;
    private readonly ImportedCase _case;
    private readonly RtsSeries _series;
    private readonly Problems _problems = new();
    private readonly List<SourceTable> _tables = [];

    // By the names that the file gives them.
    private readonly OrderedDictionary<string, SourceRow> _buses = [];

    private RtsGmlcReader(RtsFolder folder)
    {
        _folder = folder;
        _case = new(folder.Given);
        _series = new(Open("timeseries_pointers.csv", "Simulation", "Object", "Data File"), folder, _case);
    }

    public static ImportedCase Read(RtsFolder folder) => new RtsGmlcReader(folder).Read();

    private ImportedCase Read()
    {
        var simulation = new RtsSimulation(Open("simulation_objects.csv", "Simulation_Parameters", DayAhead));
        _case.Sections.Add("name", "RTS-GMLC");
        simulation.AddTo(_case);
        AddBuses();
        Each(Open("branch.csv", "UID", "From Bus", "X").Rows, AddLine);
        Each(Open("dc_branch.csv", "UID", "From Bus", "MW Load").Rows, AddLink);
        var reserves = Open("reserves.csv", "Reserve Product", "Direction").Rows;
        Each(reserves, row => AddReserve(row, simulation));

        var generators = new RtsGenerators(_case, _series, Open("storage.csv", "GEN UID", "Storage"));
        Each(Open("gen.csv", "GEN UID", "Bus ID", "PMax MW").Rows, row =>
        {
            if (generators.Read(row, BusAt(row, "Bus ID")) is { } asset)
            {
                _case.Add("assets", row.Text("GEN UID"), asset);
            }
        });
        Each(_buses.Values.GroupBy(bus => bus.Id("Area")), AddLoads);
        _problems.ThrowIfAny();

        simulation.NoteUndefined(_case, reserves.ConvertAll(row => row.Text("Reserve Product")));
        generators.NoteUnusedStores();
        _series.NoteUnused();
        foreach (var table in _tables.Where(table => table.Rows.Count > 0 && table.UnreadColumns.Any()))
        {
            _case.Note(table.Table.HeaderAt, "These columns are not used", table.UnreadColumns);
        }

        return _case;
    }

    private SourceTable Open(string name, params string[] known)
    {
        _tables.Add(new(_folder.Read(name), known));
        return _tables[^1];
    }

    // A fault in one row does not hide those in others.
    private void Each<T>(IEnumerable<T> items, Action<T> read)
    {
        foreach (var item in items)
        {
            _problems.Try(() =>
            {
                read(item);
                return item;
            });
        }
    }

    private string BusAt(SourceRow row, string column) =>
        row.Id(column) is var id && _buses.ContainsKey(id)
            ? ImportedCase.NameOf(id)
            : throw row.Fault(column, $"bus.csv has no bus {Spelling.Quote(id)}. {Spelling.Suggest(id, _buses.Keys)}");

    private void AddBuses()
    {
        var table = Open("bus.csv", "Bus ID", "MW Load", "Area");
        foreach (var row in table.Rows)
        {
            // A row that lacks its area would only make others seem wrong.
            row.Id("Area");
            if (!_buses.TryAdd(row.Id("Bus ID"), row))
            {
                throw row.Fault(
                    "Bus ID",
                    $"Line {_buses[row.Id("Bus ID")].Where.Line} has it too. Rename or remove one."
                );
            }
        }

        var power = new KeyList(table.Table.HeaderAt)
            .Add("model", "dc")
            .Add("buses", _buses.Keys.Select(ImportedCase.NameOf));
        _case.Sections.Add("power", power);
    }

    private KeyList Between(SourceRow row, string from, string to) =>
        new KeyList(row.Where).Add("from", BusAt(row, from)).Add("to", BusAt(row, to));

    // As in NREL's published solution, a transformer's ratio does not change its flow.
    private void AddLine(SourceRow row) =>
        _case.Add(
            "power.lines",
            row.Text("UID"),
            Between(row, "From Bus", "To Bus")
                .Add("reactance", row.Number("X", mayBeNegative: true), "pu")
                .Add("capacity", row.Positive("Cont Rating", "MW"), "MW")
        );

    // A link of a case works one way.
    private void AddLink(SourceRow row)
    {
        var name = row.Text("UID");
        var limit = row.Number("MW Load", "MW");
        _case.Add("power.links", name, Between(row, "From Bus", "To Bus").Add("capacity", limit, "MW"));
        _case.Add("power.links", $"{name}_return", Between(row, "To Bus", "From Bus").Add("capacity", limit, "MW"));
    }

    // A bus's 'MW Load' is only its share of its area's series.
    private void AddLoads(IGrouping<string, SourceRow> area)
    {
        var total = area.Sum(bus => bus.Number("MW Load", "MW"));
        if (total == 0 && _series.Find("Area", area.Key, "MW Load") is not null)
        {
            throw area.First()
                .Fault(
                    "MW Load",
                    $"Area {Spelling.Quote(area.Key)} has a series of load, but it is 0 at all its buses. Give them their shares."
                );
        }

        foreach (var bus in area.Where(bus => bus.Number("MW Load", "MW") > 0))
        {
            var demand = _series
                .Require(bus.Where, "Area", area.Key, "MW Load")
                .Add("scale", bus.Number("MW Load", "MW") / total, "");
            var name = BusAt(bus, "Bus ID");
            var load = new KeyList(bus.Where).Add("type", "load").Add("bus", name).Add("demand", demand);
            _case.Add("assets", _case.FreeName("assets", $"load_{name}"), load);
        }
    }

    private void AddReserve(SourceRow row, RtsSimulation simulation)
    {
        var name = row.Text("Reserve Product");
        if (!simulation.Holds(name))
        {
            _case.Note(
                row.Where,
                "These are not among the 'Reserve_Products' of simulation_objects.csv, and are not held",
                name
            );
            return;
        }

        var direction = row.Text("Direction").ToLowerInvariant();
        var reserve = new KeyList(row.Where).Add(
            "direction",
            direction is "up" or "down" ? direction : throw row.Fault("Direction", "Write Up or Down.")
        );
        if (_series.Find("Reserve", name, "Requirement") is { } amount)
        {
            reserve.Add("amount", amount);
        }
        else
        {
            reserve.Add("amount", row.Number("Requirement (MW)", "MW"), "MW");
        }

        reserve
            .Add("response_time", row.Positive("Timeframe (sec)") / 60, "min")
            .Add("assets", row.Names("Eligible Device SubCategories").Select(ImportedCase.NameOf));
        if (BusesOfRegions(row) is var buses && buses.Count < _buses.Count)
        {
            reserve.Add("buses", buses);
        }

        _case.Add("reserves", name, reserve);
    }

    private List<string> BusesOfRegions(SourceRow reserve)
    {
        const string Regions = "Eligible Regions";
        var regions = reserve.Names(Regions);
        var areas = _buses.Values.Select(bus => bus.Id("Area")).Distinct().ToList();
        return regions.Except(areas).FirstOrDefault() is { } unknown
            ? throw reserve.Fault(
                Regions,
                $"bus.csv has no area {Spelling.Quote(unknown)}. {Spelling.Suggest(unknown, areas)}"
            )
            :
            [
                .. _buses
                    .Where(bus => regions.Contains(bus.Value.Id("Area")))
                    .Select(bus => ImportedCase.NameOf(bus.Key)),
            ];
    }
}
