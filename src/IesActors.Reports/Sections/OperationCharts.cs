namespace IesActors.Reports.Sections;

/// <summary>The charts of a simulation or a plan, whose tables are alike.</summary>
internal sealed class OperationCharts(RunFiles files)
{
    private readonly Periods _battery = new(files, "battery", "charge_mw", "discharge_mw", "level_mwh");
    private readonly Periods _gasPlants = new(
        files,
        "gas_plant",
        "output_mw",
        "on_gas_mw",
        "backup_mw",
        "watched_load_mw",
        "forecast_mw"
    );
    private readonly Periods _powerToGas = new(
        files,
        "power_to_gas",
        "power_mw",
        "curtailed_used_mw",
        "from_battery_mw",
        "bought_mw"
    );
    private readonly Periods _buses = new(files, "buses", "vm_pu", "price_per_mwh", "shortage_mw");
    private readonly Periods _nodes = new(files, "nodes", "pressure_bar", "price_per_m3");
    private readonly Periods _reservoirs = new(files, "reservoir", "volume_m3", "value_per_m3");
    private readonly NetworkDiagram _network = new(files);

    public IEnumerable<Chart> OfSimulation()
    {
        var (tanks, caverns, linepack) = (
            new Periods(files, "gas_tank", "volume_m3"),
            new Periods(files, "gas_storage", "volume_m3"),
            new Periods(files, "linepack", "linepack_m3")
        );
        return
        [
            .. PlanAuditCharts.Of(files),
            .. Dispatch(
                _gasPlants.Sum("output_mw", "gas plants"),
                new Periods(files, "balance", "unserved_mw").Sum("unserved_mw", "unserved")
            ),
            .. _battery.Chart("Battery levels", ChartKind.Line, "MWh", _battery.Each("level_mwh")),
            .. _reservoirs.Chart("Reservoirs", ChartKind.Line, "m³", _reservoirs.Each("volume_m3")),
            .. (tanks.X.Count > 0 ? tanks : caverns).Chart(
                "Stored gas",
                ChartKind.Line,
                "m³",
                [.. tanks.Each("volume_m3"), .. caverns.Each("volume_m3")]
            ),
            .. _powerToGas.Chart(
                "Power-to-gas by source",
                ChartKind.Stack,
                "MW",
                [
                    .. _powerToGas.Sum("curtailed_used_mw", "curtailed"),
                    .. _powerToGas.Sum("from_battery_mw", "battery"),
                    .. _powerToGas.Sum("bought_mw", "bought"),
                ]
            ),
            .. Trucks(),
            .. Prices(),
            .. linepack.Chart("Linepack", ChartKind.Line, "m³", linepack.Each("linepack_m3")),
            .. _gasPlants.Chart(
                "Forecast against load",
                ChartKind.Line,
                "MW",
                [.. _gasPlants.Each("watched_load_mw", ": load"), .. _gasPlants.Each("forecast_mw", ": forecast")]
            ),
            .. Pressures(),
            .. _buses.Chart(
                "Voltages",
                ChartKind.Line,
                "pu",
                _network.Lines.Names.Count > 0 ? _buses.Each("vm_pu") : []
            ),
            .. _network.Charts(),
        ];
    }

    public static Chart[] Bounds(RunFiles files) =>
        files.Rows("bounds") is not [_, ..] bounds
            ? []
            :
            [
                new(
                    "Convergence",
                    ChartKind.Line,
                    "iteration",
                    "$",
                    [
                        new("lower bound", RunFiles.Numbers(bounds, "lower_bound")),
                        new("upper bound", RunFiles.Numbers(bounds, "upper_bound")),
                    ]
                )
                {
                    X = [.. bounds.Select((_, i) => i + 1.0)],
                    Markers =
                    [
                        .. bounds
                            .Index()
                            .Skip(1)
                            .Where(row => row.Item["phase"] != bounds[row.Index - 1]["phase"])
                            .Select(row => new Marker(row.Item["phase"], row.Index + 1)),
                    ],
                },
            ];

    public IEnumerable<Chart> OfPlan()
    {
        var gasStores = new Periods(files, "gas_volumes", "volume_m3");
        var costs = files
            .Summary.Numbers.Where(entry =>
                entry.Key.StartsWith("costs.", StringComparison.Ordinal) && entry.Value != 0
            )
            .ToList();
        var congested = _network
            .Loadings()
            .Where(link => link.Loading > 50)
            .OrderByDescending(link => link.Loading)
            .Take(20)
            .ToList();
        return
        [
            .. Bounds(files),
            new("Costs", ChartKind.Bar, "", "$, discounted", [new("cost", [.. costs.Select(cost => cost.Value)])])
            {
                Categories = [.. costs.Select(cost => cost.Key[6..].Replace('_', ' '))],
            },
            .. Dispatch(
                [.. _gasPlants.Sum("on_gas_mw", "gas plants"), .. _gasPlants.Sum("backup_mw", "backup fuel")],
                _buses.Sum("shortage_mw", "unserved")
            ),
            .. _reservoirs.Chart(
                "Reservoirs",
                ChartKind.Line,
                "m³",
                _reservoirs.Names.Count > 8 ? _reservoirs.Sum("volume_m3", "all") : _reservoirs.Each("volume_m3")
            ),
            .. _reservoirs.Chart("Value of water", ChartKind.Line, "$/m³", _reservoirs.Each("value_per_m3")),
            .. gasStores.Chart("Gas stores", ChartKind.Line, "m³", gasStores.Each("volume_m3")),
            .. Prices(),
            .. Pressures(),
            .. congested.Count == 0
                ? []
                : new Chart[]
                {
                    new(
                        "Congestion",
                        ChartKind.Bar,
                        "line or pipe",
                        "highest loading, %",
                        [new("loading", [.. congested.Select(link => link.Loading)])]
                    )
                    {
                        Categories = [.. congested.Select(link => link.Name)],
                    },
                },
            .. _network.Charts(),
        ];
    }

    public IEnumerable<Chart> OfFlow() =>
        [
            .. Profile("Voltages", _buses, "vm_pu", "bus", "pu"),
            .. Profile("Pressures", _nodes, "pressure_bar", "node", "bar"),
            .. _network.Charts(),
        ];

    private static Chart[] Profile(string title, Periods table, string column, string element, string unit) =>
        table.Names.Count == 0
            ? []
            :
            [
                new(title, ChartKind.Scatter, element, unit, [new(unit, table.Peaks(column))])
                {
                    Categories = [.. table.Names],
                },
            ];

    private Chart[] Prices() =>
        [
            .. _buses.Chart("Price of electricity", ChartKind.Line, "$/MWh", _buses.Each("price_per_mwh")),
            .. _nodes.Chart("Price of gas", ChartKind.Line, "$/m³", _nodes.Each("price_per_m3")),
        ];

    private IEnumerable<Chart> Pressures() =>
        _nodes.Chart("Gas pressures", ChartKind.Line, "bar", _nodes.Each("pressure_bar"));

    private IEnumerable<Chart> Dispatch(ChartSeries[] gasPlants, ChartSeries[] unserved)
    {
        ChartSeries[] Output(string table, string name) =>
            new Periods(files, table, "output_mw").Sum("output_mw", name);
        var grid = new Periods(files, "grid", "import_mw", "export_mw");
        return _buses.Chart(
            "Dispatch",
            ChartKind.Stack,
            "MW",
            [
                .. Output("wind_farm", "wind"),
                .. Output("solar_farm", "sun"),
                .. Output("hydro", "hydro"),
                .. Output("thermal", "thermal"),
                .. gasPlants,
                .. _battery.Sum("discharge_mw", "battery out"),
                .. grid.Sum("import_mw", "import"),
                .. unserved,
                .. _battery.Sum("charge_mw", "battery in", -1),
                .. _powerToGas.Sum("power_mw", "power-to-gas", -1),
                .. grid.Sum("export_mw", "export", -1),
                .. new Periods(files, "load", "demand_mw")
                    .Sum("demand_mw", "load")
                    .Select(load => load with { Unstacked = true }),
            ]
        );
    }

    // A timeline cannot be thinned, so it shows the start of a long run.
    private Chart[] Trucks()
    {
        const int MostSteps = 3000;
        const int MostTrucks = 12;
        string[] states = ["waiting", "loading", "driving", "unloading", "returning"];
        var trucks = new OrderedDictionary<string, List<double>>();
        files.Scan("cng_fleet", (in row) =>
        {
            var name = RunFiles.Name(row["asset"]);
            if (
                (trucks.ContainsKey(name) || (trucks.Count < MostTrucks && trucks.TryAdd(name, [])))
                && trucks[name].Count < MostSteps
            )
            {
                trucks[name].Add(Array.IndexOf(states, row["state"].ToString()));
            }
        });
        var time = _powerToGas.X.Count > 0 ? _powerToGas.X : new Periods(files, "balance", "losses_mw").X;
        return trucks.Count == 0
            ? []
            :
            [
                new(
                    "Trucks",
                    ChartKind.Timeline,
                    "time",
                    "",
                    [.. trucks.Select(truck => new ChartSeries(truck.Key, [.. truck.Value]))]
                )
                {
                    X = [.. time.Take(MostSteps)],
                    IsTime = true,
                    States = states,
                    Note =
                        $"The state at the end of each step{(time.Count > MostSteps ? $", for the first {MostSteps:N0} steps" : "")}. Zoom out to see more.",
                },
            ];
    }
}
