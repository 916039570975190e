using IesActors.Input.Files;
using IesActors.Studies.Flows;
using IesActors.Studies.Simulating;

namespace IesActors.Tests.Support;

/// <summary>A finished simulation, with its tables in memory.</summary>
internal sealed class Simulated
{
    private readonly SimulationLayout _layout;

    public Simulated(string yaml, params CaseFile[] files)
        : this(Cases.Source(yaml, files).Load(Study.Simulate)) { }

    public Simulated(Case system)
    {
        using var simulation = new Simulation(system, new PackedActors(system));
        (Case, _layout) = (system, simulation.Layout);
        while (!simulation.Finished)
        {
            var chunk = simulation.Advance().AsTask().Result;
            Frames.AddRange(chunk.Frames);
            Violations.AddRange(chunk.Violations);
        }

        Summary = simulation.Summarise().AsTask().Result;
    }

    public Case Case { get; }

    public Summary Summary { get; }

    public List<double> Frames { get; } = [];

    public List<Violation> Violations { get; } = [];

    public double this[string path] => Summary[path];

    public bool Has(string table) =>
        _layout.Tables.Exists(candidate => candidate.File == table && candidate.Rows.Length > 0);

    /// <summary>A column over time, summed over the rows that carry the label, or over all rows.</summary>
    public double[] Column(string table, string column, string label = null)
    {
        var layout = _layout.Tables.Find(candidate => candidate.File == table);
        Assert.True(layout is not null, $"There is no table {table}");
        var index = layout.Values.Concat(layout.Appended).ToList().IndexOf(column);
        Assert.True(index >= 0, $"{table} has no column {column}");
        var appended = index - layout.Values.Count;
        var places = layout
            .Rows.Index()
            .Where(row => label is null || LabelOf(table, row.Item.Labels) == label)
            .Select(row =>
                appended < 0
                    ? row.Item.Offset + index
                    : layout.AppendedAt + (row.Index * layout.Appended.Length) + appended
            )
            .ToList();
        Assert.True(places.Count > 0, $"{table} has no row {label}");
        return
        [
            .. Enumerable
                .Range(0, Case.Horizon.Periods)
                .Select(step => places.Sum(place => Frames[(step * _layout.Width) + place])),
        ];
    }

    private static string LabelOf(string table, string[] labels) =>
        table == "reserve_holders" ? string.Join('/', labels) : labels[table == "branches" ? 1 : 0];
}
