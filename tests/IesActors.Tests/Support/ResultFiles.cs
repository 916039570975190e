using System.Globalization;
using System.Text.Json.Nodes;

namespace IesActors.Tests.Support;

internal static class ResultFiles
{
    public static List<Dictionary<string, string>> Rows(string path)
    {
        var lines = File.ReadAllLines(path).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    public static JsonNode Entry(string folder, string path) =>
        path.Split('.')
            .Aggregate(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))), (node, key) =>
                node[key]
            );

    public static double Figure(string folder, string path) => (double)Entry(folder, path);

    public static void AssertIdentical(string expected, string actual)
    {
        string[] Names(string folder) => [.. Directory.GetFiles(folder).Select(Path.GetFileName).Order()];
        Assert.Equal(Names(expected), Names(actual));
        Assert.All(Names(expected), name =>
            Assert.Equal(File.ReadAllBytes(Path.Combine(expected, name)), File.ReadAllBytes(Path.Combine(actual, name)))
        );
    }
}
