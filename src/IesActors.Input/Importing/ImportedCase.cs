using System.Text;
using IesActors.Input.Documents;
using IesActors.Input.Files;

namespace IesActors.Input.Importing;

/// <summary>The case that another tool's file or folder stands for. Each value keeps the file and line that it came from.</summary>
internal sealed class ImportedCase(string path)
{
    private const int MostNamed = 8;

    private readonly Dictionary<string, OrderedDictionary<string, MapEntry>> _lists = [];
    private readonly OrderedDictionary<string, List<string>> _notes = [];

    /// <summary>The file or folder as a whole.</summary>
    public Location Whole { get; } = new(path);

    /// <summary>The folder to which the paths in a <c>--set</c> are relative.</summary>
    public string Folder { get; } = Directory.Exists(path) ? path : Path.GetDirectoryName(path) ?? "";

    /// <summary>The keys of the case besides its lists. Readers write format 1.</summary>
    public KeyList Sections { get; } = new KeyList(new(path)).Add("format", "1");

    /// <summary>The data files of the case, by the paths under which it names them.</summary>
    public OrderedDictionary<string, CaseFile> Files { get; } = [];

    /// <summary>What was left out or simplified, each with the elements it touches.</summary>
    public string[] Warnings =>
        [.. _notes.Select(note => note.Value.Count == 0 ? $"{note.Key}." : $"{note.Key}: {Few(note.Value)}.")];

    public MapNode Document =>
        _lists.Aggregate(Sections.ToNode(), (document, list) =>
            NodePath.Set(document, list.Key, new MapNode(Whole, [.. list.Value.Values]))
        );

    /// <summary>A dot would separate the parts of a path.</summary>
    public static string NameOf(string id) => Characters.Composed(id).Replace('.', '_');

    /// <summary>Adds an entry to a list such as <c>assets</c> or <c>power.lines</c>.</summary>
    public void Add(string list, string id, KeyList keys)
    {
        _lists.TryAdd(list, []);
        var name = NameOf(id);
        if (id.Contains('.'))
        {
            Note(keys.Where, "A name cannot hold a dot, so these have _ in its place", name);
        }

        if (!_lists[list].TryAdd(name, new(name, keys.Where, keys.ToNode())))
        {
            throw new InputException(
                keys.Where,
                $"The name {Spelling.Quote(name)} is taken at {_lists[list][name].Where}. Rename or remove one."
            );
        }
    }

    /// <summary>A name for something that the file does not name, which no entry of the list has so far.</summary>
    public string FreeName(string list, string wanted) =>
        _lists.GetValueOrDefault(list)?.ContainsKey(NameOf(wanted)) == true ? FreeName(list, wanted + "_") : wanted;

    /// <summary>Makes a file part of the case, and returns the path by which the case names it.</summary>
    public string AddFile(CaseFile file)
    {
        var name = string.Concat(
            Path.GetFileName(file.Name).Select(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' ? c : '_')
        );
        while (Files.Keys.Contains($"series/{name}", StringComparer.OrdinalIgnoreCase))
        {
            name = "_" + name;
        }

        Files[$"series/{name}"] = file;
        return $"series/{name}";
    }

    /// <summary>Warnings name the file without its folder, so that results do not depend on where it lies.</summary>
    public void Note(Location about, string simplification, params IEnumerable<string> elements)
    {
        var text = $"{Path.GetFileName(about.File)}: {simplification}";
        _notes.TryAdd(text, []);
        _notes[text].AddRange(elements);
    }

    /// <summary>The document as YAML, under the name of what it was read from.</summary>
    public CaseFile ToFile() => new(Whole.File, Encoding.UTF8.GetBytes(YamlWriter.Write(Document)));

    private static string Few(List<string> elements)
    {
        var names = elements.Distinct().Select(name => Spelling.Quote(name)[1..^1]).ToList();
        return string.Join(", ", names.Take(MostNamed))
            + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
    }
}
