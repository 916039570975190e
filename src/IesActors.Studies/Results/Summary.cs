using System.Text.Json;
using System.Text.Json.Nodes;

namespace IesActors.Studies.Results;

/// <summary>A study's answer. Keys are paths, in which dots stand for nested objects.</summary>
internal sealed class Summary
{
    public const int Format = 1;

    public static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public OrderedDictionary<string, string> Texts { get; init; } = [];

    /// <summary>A figure that does not exist is NaN here and null in JSON.</summary>
    public OrderedDictionary<string, double> Numbers { get; init; } = [];

    public List<string> Warnings { get; init; } = [];

    /// <summary>Small tables that are written beside it.</summary>
    public List<SmallTable> Tables { get; init; } = [];

    public double this[string path]
    {
        get => Numbers[path];
        set => Numbers[path] = value;
    }

    public static Summary Of(string study, string name) => new() { Texts = { ["study"] = study, ["name"] = name } };

    public Summary Copy() =>
        new()
        {
            Texts = new(Texts),
            Numbers = new(Numbers),
            Warnings = [.. Warnings],
            Tables = [.. Tables],
        };

    public string ToJson()
    {
        var root = new JsonObject { ["format"] = Format };
        void Put(string path, JsonNode? value)
        {
            var keys = path.Split('.');
            keys[..^1].Aggregate(root, (parent, key) => (JsonObject)(parent[key] ??= new JsonObject()))[keys[^1]] =
                value;
        }

        foreach (var (path, text) in Texts)
        {
            Put(path, text);
        }

        root["warnings"] = new JsonArray([.. Warnings.Select(warning => (JsonNode)warning)]);
        foreach (var (path, number) in Numbers)
        {
            Put(path, double.IsFinite(number) ? number + 0.0 : null);
        }

        return root.ToJsonString(Indented) + "\n";
    }
}
