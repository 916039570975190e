using System.Text.Json.Nodes;

namespace IesActors.Tests.Commands;

/// <summary>Runs the reference cases, whose results come from independent solvers.</summary>
public class AcceptanceTests
{
    private static readonly string[] Keys = ["time", "stage", "block", "bus", "node", "pipe", "index"];

    [Theory]
    [InlineData("power-flow", "flow")]
    [InlineData("gas-flow", "flow")]
    [InlineData("optimal-flow", "flow")]
    [InlineData("battery-sizing", "simulate")]
    [InlineData("ptg-trucks", "simulate")]
    [InlineData("dispatch", "simulate")]
    [InlineData("dispatch-pressure", "simulate")]
    [InlineData("battery-sizing", "size")]
    [InlineData("ptg-trucks", "size")]
    [InlineData("expansion", "size")]
    [InlineData("pypsa", "simulate")]
    [InlineData("pypsa", "size")]
    [InlineData("small-tree", "plan")]
    [InlineData("three-bus", "plan")]
    [InlineData("small", "plan")]
    [InlineData("small-milp", "plan")]
    [InlineData("national-lp", "plan")]
    [InlineData("national", "plan")]
    public void MatchesTheReference(string name, string command)
    {
        var folder = Places.Reference($"cases/{name}");
        var runs = JsonNode
            .Parse(File.ReadAllText(Path.Combine(folder, "expected.json")))
            .AsArray()
            .Where(run => (string)run["args"][0] == command)
            .ToList();
        Assert.NotEmpty(runs);
        foreach (var run in runs)
        {
            using var scratch = new Scratch();
            Child.IesIn(folder, [.. run["args"].AsArray().GetValues<string>(), "--out", scratch.Root]).Exits(0);
            foreach (var (path, range) in run["summary"]?.AsObject() ?? [])
            {
                Assert.InRange(ResultFiles.Figure(scratch.Root, path), (double)range[0], (double)range[1]);
            }

            foreach (var (written, expected) in run["tables"]?.AsObject() ?? [])
            {
                Compare(
                    ResultFiles.Rows(Path.Combine(folder, (string)expected)),
                    ResultFiles.Rows(scratch[written]),
                    (double?)run["slack"] ?? 1e-6
                );
            }
        }
    }

    private static void Compare(
        List<Dictionary<string, string>> expected,
        List<Dictionary<string, string>> written,
        double slack
    )
    {
        string Key(Dictionary<string, string> row) =>
            string.Join('/', Keys.Where(expected[0].ContainsKey).Select(key => row[key]));
        var found = written.ToDictionary(Key);
        foreach (var row in expected)
        {
            foreach (var column in row.Keys.Except(Keys))
            {
                Assert.Equal(
                    row.Number(column),
                    found[Key(row)].Number(column),
                    (1e-5 * Math.Abs(row.Number(column))) + slack
                );
            }
        }
    }
}
