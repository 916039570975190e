using IesActors.Input.Documents;
using IesActors.Input.Files;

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
    private readonly CaseFile _main;
    private readonly string[] _assignments;
    private readonly Problems _documentProblems = new();

    public CaseSource(CaseFile main, string[] assignments, ICaseFiles files)
    {
        (_main, _assignments, SeriesFiles) = (main, assignments, new SeriesFiles(files));
        Document = YamlReader.ReadFile(main.Text(), main.Name, _documentProblems) as MapNode
            ?? throw new InputException(new Location(main.Name, 1), "This is not a case. A case is YAML that starts with 'format: 1'.");
        foreach (var assignment in assignments)
        {
            Document = _documentProblems.Try(() => NodePath.Assign(Document, assignment, _documentProblems)) ?? Document;
        }
    }

    public CaseSource(CaseBundle bundle)
        : this(bundle.Main, bundle.Assignments, new BundledFiles(bundle.Files))
    {
    }

    public MapNode Document { get; }

    public SeriesFiles SeriesFiles { get; }

    public static CaseSource Open(string path, params string[] assignments) =>
        new(DiskFiles.Read(path, new Location(path)), assignments, new DiskFiles(Path.GetDirectoryName(path) ?? ""));

    /// <summary>Reads the case, or a changed copy of its document.</summary>
    /// <exception cref="InputException">With every problem found.</exception>
    public Case Load(Study study, MapNode? document = null)
    {
        var problems = new Problems();
        problems.Add(_documentProblems);
        return new CaseReader(new Binder(problems, SeriesFiles), document ?? Document, Path.GetFileNameWithoutExtension(_main.Name)).Read(study);
    }

    /// <summary>Holds the files that loading has opened so far.</summary>
    public CaseBundle Bundle() => new(_main, _assignments, (SeriesFiles.Files as DiskFiles)?.Opened ?? []);
}
