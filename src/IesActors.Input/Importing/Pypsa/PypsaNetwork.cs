namespace IesActors.Input.Importing.Pypsa;

/// <summary>The tables of a PyPSA network, whichever form they were stored in.</summary>
internal sealed class PypsaNetwork(string path)
{
    /// <summary>PyPSA's names of the tables that are read or refused. Others, such as shapes, do not enter its optimisation.</summary>
    public static readonly string[] Lists =
    [
        "snapshots",
        "buses",
        "carriers",
        "generators",
        "loads",
        "lines",
        "line_types",
        "transformers",
        "transformer_types",
        "links",
        "storage_units",
        "stores",
        "global_constraints",
        "processes",
        "investment_periods",
        "scenarios",
    ];

    public string Path { get; } = path;

    public string? Name { get; set; }

    /// <summary>The time of the first snapshot, if it is one.</summary>
    public DateTime? Start { get; set; }

    public Dictionary<string, ComponentTable> Tables { get; } = [];

    /// <summary>Files or variables that belong to no table.</summary>
    public List<string> Unread { get; } = [];

    /// <summary>A network without any has the one snapshot "now".</summary>
    public int Snapshots => Math.Max(1, this["snapshots"].Count);

    public List<Component> this[string list] => Tables.GetValueOrDefault(list)?.Rows ?? [];

    public IEnumerable<Component> Active(string list) => this[list].Where(component => component.IsActive);
}

/// <summary>All components of one kind. It notes which attributes were read.</summary>
internal sealed class ComponentTable(string list, Location where)
{
    public string List { get; } = list;

    public Location Where { get; } = where;

    public List<Component> Rows { get; } = [];

    /// <summary>The static attributes, with a cell for each row.</summary>
    public OrderedDictionary<string, string[]> Columns { get; } = [];

    /// <summary>By attribute.</summary>
    public OrderedDictionary<string, AttributeSeries> Series { get; } = [];

    public HashSet<string> Read { get; } = [];

    public void Add(string name, Location at) => Rows.Add(new(this, Rows.Count, name, at));
}

/// <summary>One attribute's values in each snapshot, by component. A blank is NaN.</summary>
internal sealed record AttributeSeries(Location Where, Dictionary<string, double[]> Values);
