using System.Text;
using IesActors.Input.Files;

namespace IesActors.Tests.Support;

/// <summary>Cases held in memory.</summary>
internal static class Cases
{
    public static CaseFile File(string name, string text) => new(name, Encoding.UTF8.GetBytes(text));

    /// <summary>Files whose names start with "part" are also joined as "part*".</summary>
    public static CaseSource Source(string yaml, params CaseFile[] files)
    {
        var known = files.ToDictionary(file => file.Name, file => new[] { file });
        known["part*"] = [.. files.Where(file => file.Name.StartsWith("part", StringComparison.Ordinal))];
        return new CaseSource(new CaseBundle(File("case.yaml", yaml), [], known));
    }

    /// <summary>A case with one bus, b, and one gas node, n, unless the networks are given.</summary>
    public static string Yaml(
        int steps,
        string assets,
        string step = "1 h",
        string power = "{buses: [b]}",
        string gas = "{heating_value: 36 MJ/m3, nodes: [n]}"
    ) =>
        $$"""
            format: 1
            time: {start: 2026-01-01T00:00Z, step: {{step}}, steps: {{steps}}}
            power: {{power}}
            gas: {{gas}}
            assets:
            {{Indent(assets)}}
            """;

    public static string Indent(string text) => "  " + text.ReplaceLineEndings("\n  ");

    public static string Values(string unit, params IEnumerable<double> values) =>
        $"{{values: [{string.Join(", ", values)}], unit: {unit}}}";

    public static IReadOnlyList<Problem> Problems(string yaml, params CaseFile[] files) =>
        Assert.Throws<InputException>(() => Source(yaml, files).Load(Study.Simulate)).Problems;
}
