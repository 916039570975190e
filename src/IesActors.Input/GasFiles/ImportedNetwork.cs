using System.Globalization;
using IesActors.Input.Documents;
using IesActors.Input.Files;

namespace IesActors.Input.GasFiles;

/// <summary>A gas network from another tool's file, as the keys of a case. Each value keeps the line it came from.</summary>
internal sealed class ImportedNetwork(string file)
{
    private const int MostNamedInLine = 1000;

    private readonly Dictionary<string, List<MapEntry>> _lists = new()
    {
        ["nodes"] = [],
        ["pipes"] = [],
        ["compressors"] = [],
        ["assets"] = [],
    };
    private readonly OrderedDictionary<string, List<string>> _simplified = [];
    private readonly Location _whole = new(file, 1);

    /// <summary>The keys of the <c>gas</c> section besides its lists.</summary>
    public MapNode Gas { get; set; } = new(new Location(file, 1), []);

    /// <summary>What was simplified, each with the elements it touches.</summary>
    public IEnumerable<string> Warnings =>
        _simplified.Select(note =>
            $"{Path.GetFileName(file)}: {note.Key}"
            + (
                note.Value.Count == 0
                    ? "."
                    : $": {string.Join(", ", note.Value.Take(MostNamedInLine))}{(note.Value.Count > MostNamedInLine ? " and more" : "")}."
            )
        );

    public MapNode Document =>
        new MapNode(_whole, [])
            .With(
                "gas",
                Gas.With("nodes", List("nodes")).With("pipes", List("pipes")).With("compressors", List("compressors"))
            )
            .With("assets", List("assets"));

    public static bool IsGasFile(CaseFile file) => GasLibReader.Recognises(file) || MatgasReader.Recognises(file);

    public static ImportedNetwork Read(CaseFile network, CaseFile? nomination, Location askedAt) =>
        GasLibReader.Recognises(network) ? GasLibReader.Read(network, nomination)
        : !MatgasReader.Recognises(network)
            ? throw new InputException(
                askedAt,
                $"{network.Name} is neither GasLib XML nor matgas. For a table, write nodes: {{file: ...}} and pipes: {{file: ...}}."
            )
        : nomination is null ? MatgasReader.Read(network)
        : throw new InputException(askedAt, "A matgas file holds its own flows. Remove 'nomination'.");

    /// <summary>Null for a value that sets no limit.</summary>
    public static string? Amount(double? value, string unit = "") =>
        value is { } number && !(Math.Abs(number) >= 1e20)
            ? string.Create(CultureInfo.InvariantCulture, $"{number:G15} {unit}").TrimEnd()
            : null;

    /// <summary>A dot would separate the parts of a path.</summary>
    public static string NameOf(string id) => id.Replace('.', '_');

    public void Add(string list, string name, Location where, params IEnumerable<(string Key, string? Value)> keys) =>
        _lists[list].Add(new(NameOf(name), where, MapNode.Of(where, keys)));

    public void Note(string simplification, params IEnumerable<string> elements)
    {
        _simplified.TryAdd(simplification, []);
        _simplified[simplification].AddRange(elements);
    }

    private MapNode List(string name) => new(_whole, _lists[name]);
}
