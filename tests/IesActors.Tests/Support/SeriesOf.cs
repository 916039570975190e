using IesActors.Input.Files;
using IesActors.Model.Assets.Loads;

namespace IesActors.Tests.Support;

/// <summary>Reads a series as the demand of a load.</summary>
internal static class SeriesOf
{
    public const string NewYear = "2026-01-01T00:00Z";

    /// <summary>The file is s.csv, and a bar ends each of its lines.</summary>
    public static double[] Read(string entry, int steps, string csv, string start = NewYear, string step = "1 h") =>
        Read(entry, steps, [Cases.File("s.csv", csv.Replace('|', '\n'))], start, step);

    public static double[] Read(string entry, int steps, CaseFile[] files, string start = NewYear, string step = "1 h")
    {
        var yaml = Cases
            .Yaml(steps, $"l: {{type: load, bus: b, demand: {{{entry}}}}}", step)
            .Replace(NewYear, start, StringComparison.Ordinal);
        var demand = ((Load)Cases.Source(yaml, files).Load(Study.Simulate).Asset("l")).Demand;
        return [.. Enumerable.Range(0, steps).Select(i => demand[i])];
    }
}
