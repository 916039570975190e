namespace IesActors.Library;

/// <summary>The results in a run folder.</summary>
public sealed class StudyResult
{
    private readonly RunFiles _files;

    private StudyResult(string folder) => (Folder, _files) = (folder, new RunFiles(folder));

    /// <summary>The run folder, which also holds <c>report.html</c>.</summary>
    public string Folder { get; }

    /// <summary>The figures of <c>summary.json</c> by their paths, which end in the unit. One that does not exist is NaN.</summary>
    public IReadOnlyDictionary<string, double> Figures => _files.Summary.Numbers;

    /// <summary>What <c>ies</c> would print as warnings.</summary>
    public IReadOnlyList<string> Warnings => _files.Summary.Warnings;

    /// <summary>The names of the tables, without <c>.csv</c> or <c>.parquet</c>.</summary>
    public IReadOnlyList<string> Tables =>
        [
            .. Directory
                .GetFiles(Folder)
                .Select(path => Path.GetFileName(path))
                .Where(RunFiles.IsTable)
                .Select(RunFiles.TableOf)
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>One figure, such as <c>total_cost</c> or <c>assets.grid.import_cost</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message names the nearest.</exception>
    public double this[string path] =>
        Figures.TryGetValue(path, out var value)
            ? value
            : throw new KeyNotFoundException($"There is no figure '{path}'. {Spelling.Suggest(path, Figures.Keys)}");

    /// <summary>Opens the folder of any finished run, also one that <c>ies</c> wrote.</summary>
    /// <exception cref="StudyException">It holds none.</exception>
    public static StudyResult Open(string folder) => StudyException.Guard(() => new StudyResult(folder));

    /// <summary>One table, such as <c>buses</c>.</summary>
    /// <exception cref="KeyNotFoundException">There is none; the message names the nearest.</exception>
    public ResultTable Table(string name) =>
        Tables.Contains(name)
            ? new(_files, name, [])
            : throw new KeyNotFoundException($"There is no table '{name}'. {Spelling.Suggest(name, Tables)}");
}
