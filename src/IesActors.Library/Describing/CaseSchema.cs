using System.Text.Json.Nodes;
using IesActors.Input.Binding;
using IesActors.Input.Documents;
using IesActors.Input.Tables;
using IesActors.Input.TimeSeries;
using IesActors.Input.Units;
using IesActors.Model.Assets;
using IesActors.Model.Carriers;
using IesActors.Model.Grids;
using IesActors.Model.Reserves;
using IesActors.Studies.Scenarios;
using IesActors.Studies.Sizing;

namespace IesActors.Library.Describing;

/// <summary>The JSON Schema of a case, for editors. It follows from the declarations of the keys, and leaves units and cross-checks to <c>ies check</c>.</summary>
internal sealed class CaseSchema
{
    public const string FileName = "case.schema.json";

    /// <summary>The sections that are read one by one, each with its settings.</summary>
    public static readonly (string Key, Type Type)[] Sections =
    [
        ("time", typeof(TimeSettings)),
        ("plan", typeof(PlanSettings)),
        ("dispatch", typeof(DispatchSettings)),
        ("carbon", typeof(CarbonSettings)),
        ("reserves", typeof(Named<ReserveSettings>)),
        ("power", typeof(PowerSettings)),
        ("gas", typeof(GasSettings)),
        ("places", typeof(Named<PlaceSettings>)),
        ("economics", typeof(EconomicsSettings)),
        ("size", typeof(SizeSettings)),
        ("uncertainty", typeof(Named<UncertaintySource>)),
    ];

    private readonly JsonObject _definitions = [];

    public static string Write()
    {
        var schema = new CaseSchema();
        var root = schema.Keys(typeof(CaseSections));
        foreach (var (key, type) in Sections)
        {
            root["properties"]![key]!["allOf"] = new JsonArray(schema.Value(type));
        }

        root["properties"]!["assets"]!["allOf"] = new JsonArray(schema.ListOrTable(schema.AnyAsset()));
        root.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        root.Insert(1, "title", $"IesActors case, format {CaseSections.CurrentFormat}");
        (root["required"], root["definitions"]) = (new JsonArray("format"), schema._definitions);
        return root.ToJsonString(Summary.Indented) + "\n";
    }

    private static JsonObject OfType(params string[] types) => new() { ["type"] = Array([.. types, "null"]) };

    private static JsonArray Array(IEnumerable<string?> texts) => [.. texts.Select(text => (JsonNode?)text)];

    private static JsonObject Either(JsonObject test, JsonObject then, JsonObject otherwise) =>
        new()
        {
            ["if"] = test,
            ["then"] = then,
            ["else"] = otherwise,
        };

    private static JsonObject Names(JsonObject entry) =>
        new() { ["type"] = Array(["object", "array", "null"]), ["additionalProperties"] = entry };

    // No key is marked as required, since it may come from a table, a network file or a YAML merge.
    private JsonObject Keys(Type type)
    {
        var properties = new JsonObject { ["<<"] = new JsonObject() };
        foreach (var key in KeyInfo.Of(type))
        {
            var unit = key.Declaration.Measure == Measure.Number ? "" : $" Give {key.Declaration.Measure.Expected()}.";
            var property = new JsonObject
            {
                ["description"] = (key.IsRequired ? "Required. " : "") + key.Declaration.Meaning + unit,
            };
            if (key.Type != typeof(Node))
            {
                property["allOf"] = new JsonArray(Value(key.Type));
            }

            properties[key.Name] = property;
        }

        return new()
        {
            ["type"] = Array(["object", "null"]),
            ["properties"] = properties,
            ["additionalProperties"] = false,
        };
    }

    private JsonObject Reference(Type type)
    {
        var name = KeyInfo.SnakeCase(type.Name);
        if (_definitions.TryAdd(name, null))
        {
            _definitions[name] = Keys(type);
        }

        return new() { ["$ref"] = $"#/definitions/{name}" };
    }

    private JsonObject Value(Type type) =>
        type == typeof(Series)
            ? Either(new() { ["type"] = "object" }, Reference(typeof(SeriesEntry)), OfType("string", "number"))
        : type == typeof(int) ? OfType("integer")
        : type == typeof(bool) ? OfType("boolean")
        : type.IsEnum ? new() { ["enum"] = Array([.. Enum.GetNames(type).Select(KeyInfo.SnakeCase), null]) }
        : type.IsSubclassOf(typeof(Settings)) ? Reference(type)
        : type.GetElementType() is { } element
            ? Either(new() { ["type"] = "array" }, new() { ["items"] = Value(element) }, Value(element))
        : type.GenericTypeArguments is [var entry]
            ? CaseDocument.Lists.Any(list => list.Types.Contains(entry)) ? ListOrTable(Reference(entry))
                : Names(Reference(entry))
        : type == typeof(Node) ? []
        : OfType("string", "number");

    private JsonObject ListOrTable(JsonObject entry)
    {
        static JsonObject IsTable() =>
            new()
            {
                ["type"] = "object",
                ["required"] = Array(["file"]),
                ["properties"] = new JsonObject { ["file"] = new JsonObject { ["type"] = "string" } },
            };
        return Either(
            IsTable(),
            Reference(typeof(ListEntry)),
            Names(Either(IsTable(), Reference(typeof(ListEntry)), entry))
        );
    }

    private JsonObject AnyAsset() =>
        new()
        {
            ["properties"] = new JsonObject { ["type"] = new JsonObject { ["enum"] = Array(AssetTypes.BuiltIn.Keys) } },
            ["allOf"] = new JsonArray([
                .. AssetTypes.BuiltIn.Select(type => new JsonObject
                {
                    ["if"] = new JsonObject
                    {
                        ["required"] = Array(["type"]),
                        ["properties"] = new JsonObject { ["type"] = new JsonObject { ["const"] = type.Key } },
                    },
                    ["then"] = Reference(type.Value),
                }),
            ]),
        };
}
