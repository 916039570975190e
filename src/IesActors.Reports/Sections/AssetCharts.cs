using IesActors.Model.Stepping;

namespace IesActors.Reports.Sections;

/// <summary>The dispatch and level charts, which take in the tables of whatever asset types a run's <see cref="ChartList"/> names.</summary>
internal sealed class AssetCharts
{
    private const double Negligible = 1e-7;

    private readonly RunFiles _files;
    private readonly ChartedColumn[] _charted;
    private readonly Dictionary<string, string[]> _alsoRead;
    private readonly Dictionary<string, Periods> _tables = [];

    /// <summary>Each table is read once, so <paramref name="alsoRead"/> names the columns that other charts need of it.</summary>
    public AssetCharts(RunFiles files, Dictionary<string, string[]> alsoRead)
    {
        _files = files;
        _alsoRead = alsoRead;
        _charted =
            files.Header(ChartList.Table).Length > 0 ? Listed(files) : Unlisted(files.Summary.Texts["study"] == "plan");
    }

    public Periods this[string table]
    {
        get
        {
            if (!_tables.TryGetValue(table, out var periods))
            {
                var columns = _charted.Where(column => column.Table == table).Select(column => column.Column);
                periods = new Periods(_files, table, [.. columns.Union(_alsoRead.GetValueOrDefault(table, []))]);
                _tables[table] = periods;
            }

            return periods;
        }
    }

    /// <summary>The series of the dispatch chart. Unserved load belongs to no asset type, so its column is given.</summary>
    public ChartSeries[] Dispatch(string unservedTable, string unservedColumn) =>
        [
            .. _charted
                .Append(new(unservedTable, unservedColumn, "unserved", DispatchLayer.Unserved))
                .Where(column => column.Layer != DispatchLayer.None)
                .OrderBy(column => column.Layer)
                .SelectMany(Stacked),
        ];

    public IEnumerable<Chart> Levels(params string[] exceptTables) =>
        _charted
            .Where(column => column.Layer == DispatchLayer.None && !exceptTables.Contains(column.Table))
            .Where(column => this[column.Table].X.Count > 0)
            .GroupBy(column => (Title: column.Label, Unit: Outputs.UnitOf(column.Column)))
            .SelectMany(chart =>
                this[chart.First().Table]
                    .Chart(
                        chart.Key.Title,
                        ChartKind.Line,
                        chart.Key.Unit,
                        [.. chart.SelectMany(column => this[column.Table].Each(column.Column))]
                    )
            );

    private static ChartedColumn[] Listed(RunFiles files)
    {
        var listed = new List<ChartedColumn>();
        var layers = Enum.GetValues<DispatchLayer>().ToDictionary(ChartList.NameOf);
        files.Scan(ChartList.Table, row =>
        {
            // A report reads nothing outside its folder.
            var table = row.Text("table");
            if (table != Path.GetFileName(table))
            {
                throw new InvalidDataException();
            }

            listed.Add(new(table, row.Text("column"), row.Text("label"), layers[row.Text("layer")]));
        });
        return [.. listed];
    }

    // The folders of release 0.1.0 have no list. These are all the types that it charted.
    private static ChartedColumn[] Unlisted(bool isPlan)
    {
        ChartedColumn[] ofBoth =
        [
            new("load", "demand_mw", "load", DispatchLayer.Demand),
            new("grid", "import_mw", "import", DispatchLayer.Import),
            new("grid", "export_mw", "export", DispatchLayer.Export),
            new("wind_farm", "output_mw", "wind", DispatchLayer.Renewable),
            new("solar_farm", "output_mw", "sun", DispatchLayer.Renewable),
            new("battery", "charge_mw", "battery in", DispatchLayer.Charge),
            new("battery", "discharge_mw", "battery out", DispatchLayer.Discharge),
            new("thermal", "output_mw", "thermal", DispatchLayer.Thermal),
            new("hydro", "output_mw", "hydro", DispatchLayer.Hydro),
            new("power_to_gas", "power_mw", "power-to-gas", DispatchLayer.Consumption),
        ];
        return isPlan
            ?
            [
                .. ofBoth,
                new("gas_plant", "on_gas_mw", "gas plants", DispatchLayer.Thermal),
                new("gas_plant", "backup_mw", "backup fuel", DispatchLayer.Thermal),
            ]
            :
            [
                .. ofBoth,
                new("gas_plant", "output_mw", "gas plants", DispatchLayer.Thermal),
                new("battery", "level_mwh", "Battery levels"),
                new("reservoir", "volume_m3", "Reservoirs"),
                new("gas_tank", "volume_m3", "Stored gas"),
                new("gas_storage", "volume_m3", "Stored gas"),
            ];
    }

    /// <summary>A series is stacked on one side of zero, so one that lies on both becomes two.</summary>
    public static ChartSeries[] BySign(ChartSeries net)
    {
        if (net.Y.All(value => value > -Negligible) || net.Y.All(value => value < Negligible))
        {
            return [net];
        }

        return
        [
            new($"{net.Name} out", Array.ConvertAll(net.Y, value => Math.Max(0, value))),
            new($"{net.Name} in", Array.ConvertAll(net.Y, value => Math.Min(0, value))),
        ];
    }

    private IEnumerable<ChartSeries> Stacked(ChartedColumn column)
    {
        var isDrawn = column.Layer is DispatchLayer.Charge or DispatchLayer.Consumption or DispatchLayer.Export;
        var sum = this[column.Table].Sum(column.Column, column.Label, sign: isDrawn ? -1 : 1);
        return column.Layer switch
        {
            DispatchLayer.Demand => sum.Select(series => series with { Unstacked = true }),
            DispatchLayer.Net => sum.SelectMany(BySign),
            _ => sum,
        };
    }
}
