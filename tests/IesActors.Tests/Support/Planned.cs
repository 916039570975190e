using IesActors.Input.Files;
using IesActors.Studies.Planning;

namespace IesActors.Tests.Support;

/// <summary>A finished plan, with its tables as they are written.</summary>
internal sealed class Planned
{
    private readonly Dictionary<string, List<Dictionary<string, string>>> _tables;

    public Planned(string yaml, PlanOptions options = null, params CaseFile[] files)
        : this(Planner.RunLocally(Cases.Source(yaml, files).Load(Study.Plan), options ?? new())) { }

    public Planned(PlanResult result)
    {
        using var scratch = new Scratch();
        using var folder = new RunFolder(scratch.Root, overwrite: false);
        result.Tables.Write(folder);
        (Summary, _tables) = (
            result.Summary,
            Directory.GetFiles(folder.Staging).ToDictionary(Path.GetFileNameWithoutExtension, ResultFiles.Rows)
        );
    }

    public Summary Summary { get; }

    public double this[string path] => Summary[path];

    /// <summary>A column in the order of the periods, for one element or for all.</summary>
    public double[] Column(string table, string column, string name = null)
    {
        string[] labels = ["asset", "bus", "node", "branch", "link", "pipe", "compressor", "regulator", "valve"];
        var rows = _tables[table]
            .FindAll(row => name is null || labels.Any(label => row.GetValueOrDefault(label) == name));
        Assert.True(rows.Count > 0, $"{table} has no row {name}");
        return [.. rows.Select(row => row[column].Length == 0 ? double.NaN : row.Number(column))];
    }

    public static string Yaml(
        int stages,
        string assets,
        string blocks = "[1 h]",
        string power = "{buses: [b]}",
        string gas = "{heating_value: 36 MJ/m3, nodes: [n]}",
        string plan = ""
    ) =>
        $$"""
            format: 1
            plan: {stages: {{stages}}, blocks: {{blocks}}{{plan}}}
            power: {{power}}
            gas: {{gas}}
            assets:
            {{Cases.Indent(assets)}}
            """;
}
