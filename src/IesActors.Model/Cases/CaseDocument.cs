using IesActors.Input;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.GasFiles;
using IesActors.Input.Importing;
using IesActors.Input.Importing.Pandapower;
using IesActors.Input.Importing.Pandas;
using IesActors.Input.Tables;
using IesActors.Model.Assets;
using IesActors.Model.Assets.PipelineNodes;
using IesActors.Model.Grids;

namespace IesActors.Model.Cases;

/// <summary>Makes a case's document whole: the tables and network files it names are written out, and its changes applied.</summary>
internal sealed class CaseDocument(SeriesFiles files, Problems problems)
{
    private PandapowerNetwork? _pandapower;

    /// <summary>The lists that may be tables, each with the settings of its entries.</summary>
    public static IEnumerable<(string Path, IEnumerable<Type> Types)> Lists =>
        [
            ("power.buses", [typeof(BusSettings)]),
            ("power.lines", [typeof(LineSettings)]),
            ("power.links", [typeof(PowerLinkSettings)]),
            ("gas.nodes", [typeof(PipelineNode)]),
            ("gas.pipes", [typeof(PipeSettings)]),
            ("gas.compressors", [typeof(CompressorSettings)]),
            ("gas.regulators", [typeof(RegulatorSettings)]),
            ("gas.valves", [typeof(ValveSettings)]),
            ("places", [typeof(PlaceSettings)]),
            ("assets", AssetTypes.ByName.Values),
        ];

    /// <summary>What an imported network lost.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Changes to where a list comes from apply before it is read, and all others after.</summary>
    public MapNode Complete(MapNode root, IEnumerable<(string Path, Node Value)> changes)
    {
        MapNode Apply(MapNode document, (string Path, Node Value) change) =>
            problems.Try(() => NodePath.Set(document, change.Path, change.Value)) ?? document;
        var ofSource = changes.ToLookup(change => ChangesSource(root, change.Path));
        var whole = WriteOut(ofSource[false].Aggregate(WriteOut(ofSource[true].Aggregate(root, Apply)), Apply));
        if (_pandapower is null)
        {
            return whole;
        }

        PandapowerCase.RefuseJoinedBuses(whole, _pandapower, problems);
        return PandapowerCase.ScaleLoads(whole, _pandapower);
    }

    private static bool ChangesSource(MapNode root, string path)
    {
        var keys = path.Split('.');
        return path is "gas.file" or "gas.nomination"
            || (path == "power.file" && NodePath.Find(root, path) is not null)
            || Enumerable
                .Range(1, keys.Length)
                .Any(depth =>
                    Lists.Any(list =>
                        list.Path == string.Join('.', keys[..depth])
                        || list.Path == string.Join('.', keys[..(depth - 1)])
                    )
                    && ListEntry.Describes(NodePath.Find(root, string.Join('.', keys[..depth])))
                    && (
                        depth == keys.Length
                        || Array.Exists(KeyInfo.Of(typeof(ListEntry)), key => key.Name == keys[depth])
                    )
                );
    }

    // The case's own keys lie over the file's, and an empty one removes an entry.
    private static Node Overlay(Node under, Node over)
    {
        if (under is not MapNode below || NodePath.AsNames(over) is not MapNode above)
        {
            return over;
        }

        var (given, known) = (
            above.Entries.DistinctBy(entry => entry.Key).ToDictionary(entry => entry.Key),
            below.Entries.Select(entry => entry.Key).ToHashSet()
        );
        var kept = below
            .Entries.Select(entry =>
                given.TryGetValue(entry.Key, out var own) ? own with { Value = Overlay(entry.Value, own.Value) } : entry
            )
            .Where(entry => entry.Value is not ScalarNode { IsNull: true });
        return new MapNode(above.Where, [.. above.Entries.Where(entry => !known.Contains(entry.Key)), .. kept]);
    }

    private static MapNode LayOver(MapNode network, MapNode root, string section)
    {
        var own = root.With(section, ((MapNode)root[section]!).Without("file"));
        return (MapNode)Overlay(network, own["assets"] is null ? own.Without("assets") : own);
    }

    private MapNode WriteOut(MapNode root)
    {
        var before = problems.Count;
        foreach (var (path, types) in Lists)
        {
            if (
                NodePath.Find(root, path) is MapNode list
                && (ListEntry.Describes(list) || list.Entries.Any(entry => ListEntry.Describes(entry.Value)))
            )
            {
                var entries = ListEntry.Describes(list)
                    ? Rows(list, path, types)
                    : list.Entries.SelectMany(entry =>
                        ListEntry.Describes(entry.Value) ? Rows(entry.Value, $"{path}.{entry.Key}", types) : [entry]
                    );
                root = NodePath.Set(root, path, new MapNode(list.Where, [.. entries]));
            }

            if (NodePath.AsNames(NodePath.Find(root, path)) is MapNode { Entries.Count: > Limits.Entries } tooLong)
            {
                problems.Add(tooLong.Where, $"{path}: {Limits.TooManyEntries}");
            }
        }

        root = NodePath.Find(root, "power.file") is ScalarNode powerFile
            ? problems.Try(() => WithPowerFile(root, powerFile)) ?? root
            : root;
        root = NodePath.Find(root, "gas.file") is ScalarNode file
            ? problems.Try(() => WithGasFile(root, file)) ?? root
            : root;

        // Without its lists, the rest of the case would only seem wrong.
        if (problems.Count > before)
        {
            problems.ThrowIfAny();
        }

        return MovedGasLinks.Redirect(root);
    }

    private List<MapEntry> Rows(Node table, string path, IEnumerable<Type> types) =>
        new Binder(problems, files).Bind<ListEntry>(table, path) is { } entry
            ? problems.Try(() =>
                ListTables.Read(entry, types.SelectMany(KeyInfo.Of).ToLookup(key => key.Name), files.Tables, problems)
            ) ?? []
            : [];

    // A MATPOWER file is not written out. It is read with the rest of the case, and its faults are reported there.
    private MapNode WithPowerFile(MapNode root, ScalarNode name)
    {
        if (new Problems().Try(() => files.Files.Open(name.Text, name.Where)) is not [var file])
        {
            return root;
        }

        UnreadFormats.Refuse(file);
        UnreadFormats.RefuseOtherThan(PandaKind.Pandapower, file);
        if (PandaFile.KindOf(file) != PandaKind.Pandapower)
        {
            return root;
        }

        _pandapower = PandapowerReader.Read(file);
        Warnings.AddRange(_pandapower.Case.Warnings);
        return LayOver(_pandapower.Case.Document.Without("format"), root, "power");
    }

    private MapNode WithGasFile(MapNode root, ScalarNode file)
    {
        CaseFile Open(ScalarNode name) =>
            files.Files.Open(name.Text, name.Where) is [var only]
                ? only
                : throw new InputException(name.Where, "gas: Name one file.");
        var network = ImportedNetwork.Read(
            Open(file),
            NodePath.Find(root, "gas.nomination") is ScalarNode nomination ? Open(nomination) : null,
            file.Where
        );
        Warnings.AddRange(network.Warnings);
        return LayOver(network.Document, root.With("gas", ((MapNode)root["gas"]!).Without("nomination")), "gas");
    }
}
