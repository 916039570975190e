using System.Globalization;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.Importing;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Input.GasFiles;

/// <summary>Its highest outlet pressure is in bar, and its capacity as a case would write it.</summary>
internal sealed record ControlValve(
    string Name,
    Location Where,
    string From,
    string To,
    string? Capacity,
    double HighestOutlet,
    bool PassesBack
);

/// <summary>A gas network from another tool's file, as the keys of a case. Each value keeps the line it came from.</summary>
internal sealed class ImportedNetwork(string file)
{
    private const int MostNamedInLine = 1000;

    private readonly Dictionary<string, List<MapEntry>> _lists = new()
    {
        ["nodes"] = [],
        ["pipes"] = [],
        ["compressors"] = [],
        ["regulators"] = [],
        ["valves"] = [],
        ["assets"] = [],
    };
    private readonly OrderedDictionary<string, List<string>> _simplified = [];
    private readonly List<ControlValve> _controlValves = [];
    private readonly Location _whole = new(file, 1);

    /// <summary>The keys of the <c>gas</c> section besides its lists.</summary>
    public MapNode Gas { get; set; } = new(new Location(file, 1), []);

    public OpenSettings Open { get; } = new();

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

    public MapNode Document
    {
        get
        {
            var gas = Gas;
            foreach (var name in _lists.Keys.Where(name => name != "assets"))
            {
                gas = gas.With(name, List(name));
            }

            return new MapNode(_whole, []).With("gas", gas).With("assets", List("assets"));
        }
    }

    public static bool IsGasFile(CaseFile file) =>
        GasLibReader.Recognises(file)
        || MatgasReader.Recognises(file)
        || PandaFile.KindOf(file) == PandaKind.Pandapipes;

    public static ImportedNetwork Read(CaseFile network, CaseFile? nomination, Location askedAt)
    {
        UnreadFormats.Refuse(network);
        UnreadFormats.RefuseOtherThan(PandaKind.Pandapipes, network);
        if (GasLibReader.Recognises(network))
        {
            return GasLibReader.Read(network, nomination);
        }

        if (!IsGasFile(network))
        {
            throw new InputException(
                askedAt,
                $"{network.Name} is neither GasLib XML nor matgas or pandapipes JSON. For a table, write nodes: {{file: ...}} and pipes: {{file: ...}}."
            );
        }

        var isPandapipes = PandaFile.KindOf(network) == PandaKind.Pandapipes;
        if (nomination is not null)
        {
            throw new InputException(
                askedAt,
                $"A {(isPandapipes ? "pandapipes" : "matgas")} file holds its own flows. Remove 'nomination'."
            );
        }

        return isPandapipes ? PandapipesReader.Read(network) : MatgasReader.Read(network);
    }

    /// <summary>Null for a value that sets no limit.</summary>
    public static string? Amount(double? value, string unit = "") =>
        value is { } number && !(Math.Abs(number) >= 1e20)
            ? string.Create(CultureInfo.InvariantCulture, $"{number:G15} {unit}").TrimEnd()
            : null;

    /// <summary>A dot would separate the parts of a path.</summary>
    public static string NameOf(string id) => id.Replace('.', '_');

    public void Add(string list, string name, Location where, params IEnumerable<(string Key, string? Value)> keys) =>
        _lists[list].Add(new(NameOf(name), where, MapNode.Of(where, keys)));

    /// <summary>It becomes a regulator in <see cref="Complete"/>, when the limits behind it are known.</summary>
    public void Add(ControlValve valve)
    {
        _controlValves.Add(valve);
        Open.AddLink(valve.From, valve.To, isControlled: true);
    }

    /// <summary>Makes the settings that the file leaves open, once all its elements are added.</summary>
    public void Complete(bool holdsPressure)
    {
        var allowedBehind = Open.AllowedBehind();
        foreach (var valve in _controlValves)
        {
            // With no limit at all, it stands wide open at any pressure that a pipeline has.
            var setPoint = Math.Min(Math.Min(valve.HighestOutlet, allowedBehind(valve.From, valve.To)), 1000);
            Add(
                "regulators",
                valve.Name,
                valve.Where,
                ("from", valve.From),
                ("to", valve.To),
                ("capacity", valve.Capacity),
                ("outlet_pressure", Amount(setPoint, "bar"))
            );
            Note(
                Simplifications.ControlValve,
                string.Create(CultureInfo.InvariantCulture, $"{valve.Name} ({setPoint:G6} bar)")
            );
            if (valve.PassesBack)
            {
                Add(
                    "pipes",
                    $"{valve.Name}_return",
                    valve.Where,
                    ("from", valve.To),
                    ("to", valve.From),
                    ("capacity", valve.Capacity),
                    ("one_way", "true")
                );
                Note("Gas can flow back past a two-way control valve, through a one-way pipe", $"{valve.Name}_return");
            }
        }

        if (!holdsPressure && Open.SlackNodes() is [_, ..] slacks)
        {
            Gas = Gas.With(
                "slack_nodes",
                new ListNode(_whole, [.. slacks.Select(node => new ScalarNode(_whole, node))])
            );
        }
    }

    public void Note(string simplification, params IEnumerable<string> elements)
    {
        _simplified.TryAdd(simplification, []);
        _simplified[simplification].AddRange(elements);
    }

    private MapNode List(string name) => new(_whole, _lists[name]);
}
