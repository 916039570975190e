using IesActors.Input;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.GasFiles;
using IesActors.Input.Importing;
using IesActors.Input.Importing.Pandas;

namespace IesActors.Model.Cases;

internal enum Study
{
    Flow,
    Simulate,
    Plan,
}

/// <summary>A parsed case file, from which a case can be read for any study.</summary>
internal sealed class CaseSource
{
    public const string PolicyKey = "--policy";

    private readonly MainFile _main;
    private readonly string[] _assignments;
    private readonly Problems _documentProblems = new();

    public CaseSource(CaseFile main, string[] assignments, ICaseFiles files)
        : this(new MainFile(main), assignments, new SeriesFiles(files), variant: "") { }

    public CaseSource(CaseBundle bundle)
        : this(
            new MainFile(bundle.Main, bundle.ImportWarnings),
            bundle.Assignments,
            new SeriesFiles(new BundledFiles(bundle.Files)),
            variant: ""
        ) { }

    // A variant's changes come first, so that --set overrides them.
    private CaseSource(MainFile main, string[] assignments, SeriesFiles files, string variant)
    {
        (_main, _assignments, SeriesFiles) = (main, assignments, files);
        Document = main.Document
            ?? YamlReader.ReadFile(main.File.Text(), main.File.Name, _documentProblems) as MapNode
            ?? throw new InputException(
                new Location(main.File.Name, 1),
                "This is not a case. A case is YAML that starts with 'format: 1'."
            );
        var variants =
            (Document["variants"] ?? new MapNode(Document.Where, [])) as MapNode
            ?? throw new InputException(
                Document["variants"]!.Where,
                "variants: Expected names, each with its changes, as in {dry: {assets.lake.inflow: 0 m3/s}}."
            );
        Variants = [.. variants.Entries.Select(entry => entry.Key)];
        CheckVariants(variants, variant);
        var (whole, changes) = (
            new CaseDocument(files, _documentProblems),
            (variants[variant] as MapNode)?.Entries.Select(change => (Path: change.Key, change.Value)) ?? []
        );
        var given = assignments
            .Select(assignment => _documentProblems.Try(() => NodePath.ParseAssignment(assignment, _documentProblems)))
            .Where(change => change.Path is not null);
        Document = whole.Complete(Document, [.. changes, .. given]);
        Warnings = [.. main.Warnings ?? [], .. whole.Warnings];
    }

    /// <summary>What an imported case or network lost.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>It was opened from a GasLib, matgas or pandapipes file, not from a case.</summary>
    public bool IsGasFile { get; private init; }

    /// <summary>It was opened from a pandapower file, not from a case.</summary>
    public bool IsPandapowerFile { get; private init; }

    /// <summary>Set if it was opened from another tool's study.</summary>
    public ImportedCase? Imported { get; private init; }

    public MapNode Document { get; }

    /// <summary>In the order of the file.</summary>
    public string[] Variants { get; }

    public SeriesFiles SeriesFiles { get; }

    /// <summary>Opens a case, or another tool's file or folder as one.</summary>
    public static CaseSource Open(string path, params string[] assignments)
    {
        if (CaseImporter.FromFolder(path) is { } ofFolder)
        {
            return Of(ofFolder, assignments);
        }

        var file = DiskFiles.Read(path, new Location(path), Limits.CaseBytes);
        UnreadFormats.Refuse(file);
        if (CaseImporter.FromFile(file) is { } ofFile)
        {
            return Of(ofFile, assignments);
        }

        UnreadFormats.RefuseOtherThan(PandaKind.None, file);
        var isGasFile = ImportedNetwork.IsGasFile(file);
        var isPandapowerFile = PandaFile.KindOf(file) == PandaKind.Pandapower;
        return new(
            isGasFile ? NetworkFileCase.AroundGas(file)
                : isPandapowerFile ? NetworkFileCase.AroundPower(file)
                : file,
            assignments,
            new DiskFiles(Path.GetDirectoryName(path) ?? "")
        )
        {
            IsGasFile = isGasFile,
            IsPandapowerFile = isPandapowerFile,
        };
    }

    /// <summary>An empty name stands for the case itself.</summary>
    public CaseSource Variant(string name) => name.Length == 0 ? this : new(_main, _assignments, SeriesFiles, name);

    /// <summary>Reads the case, or a changed copy of its document. What is unchanged from a baseline is taken from that.</summary>
    /// <exception cref="InputException">With every problem found.</exception>
    public Case Load(Study study, MapNode? document = null, Adjustments? adjustments = null, Case? baseline = null)
    {
        var problems = new Problems();
        problems.Add(_documentProblems);
        return new CaseReader(
            new Binder(problems, SeriesFiles) { Adjustments = adjustments },
            document ?? Document,
            Path.GetFileNameWithoutExtension(_main.File.Name),
            baseline
        )
        {
            Warnings = Warnings,
        }.Read(study);
    }

    /// <summary>Reads a section that only some studies need.</summary>
    public T? Section<T>(string key, Problems problems)
        where T : Settings => new Binder(problems, SeriesFiles).Bind<T>(Document[key], key);

    /// <summary>A sentence that offers the nearest path of the document.</summary>
    public string SuggestPath(string wrong)
    {
        static IEnumerable<string> Paths(Node node, string path, int depth) =>
            node is MapNode map && depth > 0
                ? map.Entries.SelectMany(entry => Paths(entry.Value, Binder.Join(path, entry.Key), depth - 1))
                : [path];
        return Spelling.Suggest(
            wrong,
            Paths(Document, "", wrong.Split('.').Length).Where(path => path != wrong).Take(Spelling.MostCompared)
        );
    }

    /// <summary>Adds the policy of an earlier plan to the files that travel with the case.</summary>
    public void AttachPolicy(CaseFile file) => ((DiskFiles)SeriesFiles.Files).Opened[PolicyKey] = [file];

    /// <summary>Holds the files that loading has opened so far.</summary>
    public CaseBundle Bundle() => new(_main.File, _assignments, SeriesFiles.Files.Opened, _main.Warnings);

    // Here the reader's own document is used, so that faults name the user's lines. A silo gets the same as YAML.
    private static CaseSource Of(ImportedCase imported, string[] assignments)
    {
        var files = new DiskFiles(imported.Folder);
        foreach (var (path, file) in imported.Files)
        {
            files.Opened[path] = [file];
        }

        var main = new MainFile(imported.ToFile(), imported.Warnings, imported.Document);
        return new(main, assignments, new SeriesFiles(files), variant: "") { Imported = imported };
    }

    private void CheckVariants(MapNode variants, string chosen)
    {
        if (chosen.Length > 0 && !Variants.Contains(chosen))
        {
            throw new InputException(
                variants.Where,
                $"There is no variant {Spelling.Quote(chosen)}. {Spelling.Suggest(chosen, Variants)}"
            );
        }

        // A variant's name becomes that of a folder.
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in variants.Entries)
        {
            if (
                entry.Key.Length is 0 or > 64
                || !entry.Key.All(c => char.IsLetterOrDigit(c) || c is '_' or '-')
                || !seen.Add(entry.Key)
                || entry.Value is not (MapNode or ScalarNode { IsNull: true })
            )
            {
                _documentProblems.Add(
                    entry.Where,
                    $"variants: Give {Spelling.Quote(entry.Key)} a name of its own, of letters, digits, _ and -, and changes as in {{assets.lake.inflow: 0 m3/s}}."
                );
            }
        }
    }

    /// <summary>The case as YAML. An imported one also has its reader's warnings and, where it was read, its document.</summary>
    private sealed record MainFile(CaseFile File, string[]? Warnings = null, MapNode? Document = null);
}
