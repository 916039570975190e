using IesActors.Input.Files;

namespace IesActors.Input.Importing.RtsGmlc;

/// <summary>Finds the files of an RTS-GMLC folder. Letter case does not count, since its own pointers get it wrong.</summary>
/// <param name="Given">The folder that the user named.</param>
/// <param name="SourceData">The folder of the tables.</param>
internal sealed record RtsFolder(string Given, string SourceData)
{
    private static readonly string[] Places = ["SourceData", "RTS_Data/SourceData", "."];
    private static readonly string[] OwnFiles = ["gen.csv", "timeseries_pointers.csv"];

    /// <summary>Takes <c>RTS_Data</c>, the folder above it, or its <c>SourceData</c>. Null for any other path.</summary>
    public static RtsFolder? Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return null;
        }

        var tables = Places
            .Select(place => Resolve(path, place))
            .FirstOrDefault(folder => OwnFiles.Any(name => File.Exists(Resolve(folder, name))));
        return tables is null ? null : new(Path.TrimEndingDirectorySeparator(path), tables);
    }

    /// <summary>The path of a file that is named relative to the tables.</summary>
    public string PathOf(string relative) => Resolve(SourceData, relative);

    public CaseFile Read(string name) => DiskFiles.Read(PathOf(name), new Location(Given));

    private static string Resolve(string folder, string relative)
    {
        foreach (var part in relative.Split('/', '\\').Where(part => part is not ("" or ".")))
        {
            var exact = Path.Join(folder, part);
            folder =
                part == ".." && Path.GetFileName(folder) is not ("" or "." or "..") ? Path.GetDirectoryName(folder)!
                : Path.Exists(exact) ? exact
                : InOtherCase(folder, part) ?? exact;
        }

        return folder;
    }

    private static string? InOtherCase(string folder, string name)
    {
        var parent = new DirectoryInfo(folder.Length > 0 ? folder : ".");
        var matches = parent.Exists
            ? parent
                .EnumerateFileSystemInfos("*", new EnumerationOptions())
                .Where(entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                .ToList()
            : [];
        return matches is [var only] ? Path.Join(folder, only.Name) : null;
    }
}
