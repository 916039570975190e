using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace IesActors.Tests.Importing;

/// <summary>Writes synthetic networks as to_json does.</summary>
/// <remarks>A blank line parts the tables. Each starts with its name and columns, and each row with its index. A dash is a blank.</remarks>
internal static class PandaJson
{
    private static readonly JsonSerializerOptions AsPython = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Power(string tables, string version = "3.3.2", string options = "{}") =>
        Net("pandapowerNet", tables, $$"""{"version": "{{version}}", "f_hz": 50, "user_pf_options": {{options}}}""");

    /// <summary>The density is a table, the viscosity a constant and Z a line.</summary>
    public static string Gas(string tables, string options = "{}", bool isGas = true)
    {
        var properties = new JsonObject
        {
            ["density"] = Wrap("FluidPropertyInterExtra", """{"x": [263, 283, 303], "y": [0.83, 0.77, 0.72]}"""),
            ["viscosity"] = Wrap("FluidPropertyConstant", """{"value": 1.1e-5}"""),
            ["compressibility"] = Wrap("FluidPropertyLinear", """{"offset": 1, "slope": -0.002}"""),
        };
        var fluid = new JsonObject
        {
            ["name"] = "stuff",
            ["is_gas"] = isGas,
            ["all_properties"] = properties,
        };
        return Net(
            "pandapipesNet",
            tables,
            $$"""{"fluid": {{Wrap("Fluid", fluid.ToJsonString(AsPython))}}, "user_pf_options": {{options}}}"""
        );
    }

    private static JsonObject Wrap(string type, JsonNode content) =>
        new()
        {
            ["_module"] = "any",
            ["_class"] = type,
            ["_object"] = content,
        };

    private static string Net(string type, string tables, string values)
    {
        var net = JsonNode.Parse(values);
        foreach (var table in tables.ReplaceLineEndings("\n").Split("\n\n"))
        {
            var rows = table
                .Split('\n')
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .ToList();
            var frame = new JsonObject
            {
                ["columns"] = Cells(rows[0].Skip(1)),
                ["index"] = Cells(rows.Skip(1).Select(row => row[0])),
                ["data"] = new JsonArray([.. rows.Skip(1).Select(row => Cells(row.Skip(1)))]),
            };
            net[rows[0][0]] = Wrap("DataFrame", frame.ToJsonString(AsPython));
        }

        return Wrap(type, net).ToJsonString(new(AsPython) { WriteIndented = true });
    }

    private static JsonArray Cells(IEnumerable<string> words) => [.. words.Select(Cell)];

    private static JsonNode Cell(string word) =>
        word == "-" ? null
        : char.IsLetter(word[0]) && word is not ("true" or "false") ? JsonValue.Create(word)
        : JsonNode.Parse(word);
}
