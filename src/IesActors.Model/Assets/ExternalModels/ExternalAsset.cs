using System.Text.Json.Nodes;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Model.Assets;
using IesActors.Model.Assets.ExternalModels;

[assembly: AssetType("external", typeof(ExternalAsset), Headlines = ["drawn_mwh"])]

namespace IesActors.Model.Assets.ExternalModels;

/// <summary>A program in any language, which speaks the protocol of <see cref="ExternalModel"/>.</summary>
internal sealed class ExternalAsset : ModelAsset
{
    [Key("The program and its arguments. No shell reads them.")]
    public required string[] Command { get; init; }

    [Key("The files that it needs. They travel with the case, and lie side by side in the folder where it runs.")]
    public string[] Files { get; init; } = [];

    /// <summary>By the names that they have in its folder.</summary>
    public Dictionary<string, byte[]> Contents { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<(string Name, JsonValue Value)> ParameterValues { get; } = [];

    public List<(string Name, Series Values)> InputValues { get; } = [];

    public override IModel CreateModel(StepHorizon horizon) => new ExternalModel(this, horizon);

    protected override string[] ReadModel(Binder binder, ModelValues values)
    {
        ModelUnit UnitOf(string name) => values.StatedUnit(name) ?? ModelUnit.None;

        if (Command is [] or ["", ..] || (Source["command"] is ScalarNode && Command[0].Contains(' ')))
        {
            Reject(
                binder.Problems,
                "command",
                "List the program and each of its arguments, as in [python3, model.py]."
            );
        }

        Array.ForEach(Files, path => AddFile(binder, path));
        foreach (var entry in values.Parameters)
        {
            var unit = UnitOf(entry.Key);
            var word = unit == ModelUnit.None ? WordOf(entry.Value) : null;
            ParameterValues.Add((entry.Key, word ?? JsonValue.Create(values.Parameter(entry, unit))));
        }

        InputValues.AddRange(values.Inputs.Select(entry => (entry.Key, values.Input(entry, UnitOf(entry.Key)))));
        return Array.ConvertAll(Recorded, output => UnitOf(output).Name);
    }

    // What starts like a number is read as one, so that a faulty number is not passed on as text.
    private static JsonValue? WordOf(Node value) =>
        (value as ScalarNode)?.Text switch
        {
            null or [(>= '0' and <= '9') or '-' or '+' or '.' or '$', ..] => null,
            "true" => JsonValue.Create(true),
            "false" => JsonValue.Create(false),
            var text => JsonValue.Create(text),
        };

    private void AddFile(Binder binder, string path)
    {
        var name = path.Split('/', '\\')[^1];
        if (path.Contains('*') || name is "" or "." or ".." || name.Contains(':') || Contents.ContainsKey(name))
        {
            Reject(
                binder.Problems,
                "files",
                $"Name each file by itself, and no two alike: {Spelling.Quote(path)} does not do."
            );
        }
        else if (binder.Problems.Try(() => binder.Files.Open(path, Where("files"))) is [CaseFile file])
        {
            Contents[name] = file.Bytes;
        }
    }
}
