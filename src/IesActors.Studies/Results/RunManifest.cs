using System.Text.Json;

namespace IesActors.Studies.Results;

/// <summary>What made a run, so that it can be repeated.</summary>
internal sealed record RunRecord(
    string Version,
    string Study,
    string Case,
    string CaseHash,
    string[] Assignments,
    long Seed = 0,
    string Command = ""
);

/// <summary>run.json: the record of a finished run, and the files it wrote.</summary>
/// <remarks>TextColumns lists, by file, the columns of each table that are not numbers. Folders of release 0.1.0 lack it.</remarks>
internal sealed record RunManifest(
    int Format,
    RunRecord Run,
    string[] Files,
    Dictionary<string, string[]>? TextColumns = null
)
{
    public const int CurrentFormat = 1;
    private const string Name = "run.json";

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>Null if the folder has none.</summary>
    public static RunManifest? Read(string folder)
    {
        var (path, inside) = (
            Path.Combine(folder, Name),
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar
        );
        if (!File.Exists(path))
        {
            return null;
        }

        RunManifest? manifest;
        try
        {
            manifest = JsonSerializer.Deserialize<RunManifest>(File.ReadAllBytes(path), Json);
        }
        catch (JsonException)
        {
            manifest = null;
        }

        return
            manifest is { Format: CurrentFormat }
            && manifest.Files.All(name =>
                name is not null
                && Path.GetFullPath(Path.Combine(folder, name)).StartsWith(inside, StringComparison.Ordinal)
            )
            ? manifest
            : throw new InputException(
                new Location(path),
                "This is not a run record that this release can read. Use another folder, or a newer release."
            );
    }

    public void Write(string folder, string draftFolder)
    {
        var draft = Path.Combine(draftFolder, Name);
        File.WriteAllText(draft, JsonSerializer.Serialize(this, Json) + "\n");
        File.Move(draft, Path.Combine(folder, Name), overwrite: true);
    }
}
