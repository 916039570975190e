using System.Text.Json;
using System.Text.Json.Nodes;
using IesActors.Input.Documents;
using IesActors.Library.Describing;
using Json.Schema;

namespace IesActors.Tests.Manual;

public class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(CaseSchema.Write());

    [Fact]
    public void ThePublishedSchemaIsCurrent() =>
        Derived.AssertCurrent($"docs/{CaseSchema.FileName}", CaseSchema.Write());

    [Fact]
    public void EveryExampleFitsIt() =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Places.Repository, "examples"), "case.yaml", SearchOption.AllDirectories),
            path => Assert.True(Fits(File.ReadAllText(path)), path)
        );

    [Theory]
    [InlineData("assets: {a: {type: load, bus: b, demand: {file: s.csv, column: [a, b], time: [d, t]}}}", true)]
    [InlineData("assets: {many: {file: l.csv, each: {type: load}}}\npower: {buses: [a], lines: {file: l.csv}}", true)]
    [InlineData("assets: {a: {type: load, capacity: 1 MW}}", false)]
    [InlineData("assets: {a: {type: laod}}", false)]
    [InlineData("assets: {a: {type: load, demand: {gaps: skip}}}", false)]
    [InlineData("gas: {pipes: {p: {lenght: 1 km}}}", false)]
    [InlineData("time: {steps: many}", false)]
    public void ItTellsRightKeysFromWrong(string keys, bool fits) => Assert.Equal(fits, Fits($"format: 1\n{keys}"));

    private static bool Fits(string yaml) =>
        Schema
            .Evaluate(JsonSerializer.SerializeToElement(Json(YamlReader.ReadFile(yaml, "case.yaml", new Problems()))))
            .IsValid;

    private static JsonNode Json(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, Json(entry.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(Json)]),
            ScalarNode { IsNull: false, Text: var text } => bool.TryParse(text, out var flag) ? flag
            : decimal.TryParse(text, out var number) ? number
            : (JsonNode)text,
            _ => null,
        };
}
