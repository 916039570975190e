namespace IesActors.Reports.Sections;

/// <summary>The charts of a simulation or a plan, whose tables are alike.</summary>
internal sealed class OperationCharts(RunFiles files)
{
    private readonly AssetCharts _tables = new(
        files,
        alsoRead: new()
        {
            ["gas_plant"] = ["watched_load_mw", "forecast_mw"],
            ["power_to_gas"] = ["curtailed_used_mw", "from_battery_mw", "bought_mw"],
            ["reservoir"] = ["volume_m3", "value_per_m3"],
            ["gas_volumes"] = ["volume_m3"],
            ["buses"] = ["vm_pu", "price_per_mwh", "shortage_mw"],
            ["nodes"] = ["pressure_bar", "price_per_m3"],
            ["balance"] = ["unserved_mw"],
            ["linepack"] = ["linepack_m3"],
        }
    );
    private readonly NetworkDiagram _network = new(files);

    private Periods Buses => _tables["buses"];

    private Periods Nodes => _tables["nodes"];

    public IEnumerable<Chart> OfSimulation()
    {
        var gasPlants = _tables["gas_plant"];
        var powerToGas = _tables["power_to_gas"];
        var linepack = _tables["linepack"];
        return
        [
            .. PlanAuditCharts.Of(files),
            .. Buses.Chart("Dispatch", ChartKind.Stack, "MW", _tables.Dispatch("balance", "unserved_mw")),
            .. _tables.Levels(),
            .. powerToGas.Chart(
                "Power-to-gas by source",
                ChartKind.Stack,
                "MW",
                [
                    .. powerToGas.Sum("curtailed_used_mw", "curtailed"),
                    .. powerToGas.Sum("from_battery_mw", "battery"),
                    .. powerToGas.Sum("bought_mw", "bought"),
                ]
            ),
            .. Trucks(),
            .. Prices(),
            .. PlaceCharts.Of(files),
            .. linepack.Chart("Linepack", ChartKind.Line, "m³", linepack.Each("linepack_m3")),
            .. gasPlants.Chart(
                "Forecast against load",
                ChartKind.Line,
                "MW",
                [.. gasPlants.Each("watched_load_mw", ": load"), .. gasPlants.Each("forecast_mw", ": forecast")]
            ),
            .. Pressures(),
            .. Buses.Chart("Voltages", ChartKind.Line, "pu", _network.Lines.Names.Count > 0 ? Buses.Each("vm_pu") : []),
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
        var reservoirs = _tables["reservoir"];
        var gasStores = _tables["gas_volumes"];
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
            .. Buses.Chart("Dispatch", ChartKind.Stack, "MW", _tables.Dispatch("buses", "shortage_mw")),
            .. _tables.Levels(exceptTables: ["reservoir", "gas_volumes"]),
            .. reservoirs.Chart(
                "Reservoirs",
                ChartKind.Line,
                "m³",
                reservoirs.Names.Count > 8 ? reservoirs.Sum("volume_m3", "all") : reservoirs.Each("volume_m3")
            ),
            .. reservoirs.Chart("Value of water", ChartKind.Line, "$/m³", reservoirs.Each("value_per_m3")),
            .. gasStores.Chart("Gas stores", ChartKind.Line, "m³", gasStores.Each("volume_m3")),
            .. Prices(),
            .. PlaceCharts.Of(files),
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
            .. OutageCharts.Of(files),
            .. Profile("Price of electricity", Buses, "price_per_mwh", "bus", "$/MWh"),
            .. Profile("Price of gas", Nodes, "price_per_m3", "node", "$/m³"),
            .. Profile("Voltages", Buses, "vm_pu", "bus", "pu"),
            .. Profile("Pressures", Nodes, "pressure_bar", "node", "bar"),
            .. _network.Charts(),
        ];

    private static Chart[] Profile(string title, Periods table, string column, string element, string unit) =>
        table.Names.Count == 0 || !table.Has(column)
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
            .. Buses.Chart("Price of electricity", ChartKind.Line, "$/MWh", Buses.Each("price_per_mwh")),
            .. Nodes.Chart("Price of gas", ChartKind.Line, "$/m³", Nodes.Each("price_per_m3")),
        ];

    private IEnumerable<Chart> Pressures() =>
        Nodes.Chart("Gas pressures", ChartKind.Line, "bar", Nodes.Each("pressure_bar"));

    // A timeline cannot be thinned, so it shows the start of a long run.
    private Chart[] Trucks()
    {
        const int MostSteps = 3000;
        const int MostTrucks = 12;
        string[] states = ["waiting", "loading", "driving", "unloading", "returning"];
        var trucks = new OrderedDictionary<string, List<double>>();
        files.Scan("cng_fleet", row =>
        {
            var name = row.Text("asset");
            if (
                (trucks.ContainsKey(name) || (trucks.Count < MostTrucks && trucks.TryAdd(name, [])))
                && trucks[name].Count < MostSteps
            )
            {
                trucks[name].Add(Array.IndexOf(states, row.Text("state")));
            }
        });
        var time = _tables["balance"].X;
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
