using System.IO.Enumeration;
using System.Text;

namespace IesActors.Input.Files;

/// <summary>A file's content, under the name that messages show.</summary>
internal sealed record CaseFile(string Name, byte[] Bytes);

/// <summary>The files a case refers to.</summary>
internal interface ICaseFiles
{
    /// <summary>The files that are held, by the pattern that named them.</summary>
    Dictionary<string, CaseFile[]> Opened { get; }

    /// <summary>The files that a path, relative to the case and perhaps with <c>*</c>, stands for. There is at least one.</summary>
    /// <exception cref="InputException">None matches, or one cannot be read.</exception>
    IReadOnlyList<CaseFile> Open(string pattern, Location askedAt);

    /// <summary>A file that is already held under this name. Nothing is read for it.</summary>
    CaseFile? Held(string name);
}

/// <summary>Files that were read elsewhere. A silo has no others.</summary>
internal sealed class BundledFiles(Dictionary<string, CaseFile[]> files) : ICaseFiles
{
    public Dictionary<string, CaseFile[]> Opened => files;

    public IReadOnlyList<CaseFile> Open(string pattern, Location askedAt) =>
        files.GetValueOrDefault(pattern)
        ?? throw new InputException(askedAt, $"{Spelling.Quote(pattern)} was not sent with the case.");

    public CaseFile? Held(string name) => files.GetValueOrDefault(name)?[0];
}

/// <summary>Reads from disk, and keeps what it read so that it can be sent to a silo.</summary>
internal sealed class DiskFiles(string folder) : ICaseFiles
{
    public Dictionary<string, CaseFile[]> Opened { get; } = [];

    public static CaseFile Read(string path, Location askedAt, int mostBytes = Limits.FileBytes)
    {
        try
        {
            var info = new FileInfo(path);
            if (!info.Exists)
            {
                throw Missing(path, askedAt);
            }

            // A device reports no length and may never end, so the limit is kept while reading too.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var content = new MemoryStream(info.Length <= mostBytes ? (int)info.Length : 0);
            var buffer = new byte[1 << 16];
            while (info.Length <= mostBytes && content.Length <= mostBytes && stream.Read(buffer) is > 0 and var count)
            {
                content.Write(buffer, 0, count);
            }

            return Math.Max(info.Length, content.Length) <= mostBytes
                ? new CaseFile(path, content.Length == content.Capacity ? content.GetBuffer() : content.ToArray())
                : throw new InputException(
                    askedAt,
                    $"{path} is larger than {mostBytes >> 20} MB. Keep only the rows and columns that the case uses."
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(askedAt, $"Cannot read {Spelling.Quote(path)}: {error.Message}");
        }
    }

    public IReadOnlyList<CaseFile> Open(string pattern, Location askedAt)
    {
        if (!Opened.TryGetValue(pattern, out var files))
        {
            var path = Path.Combine(folder, pattern.Replace('\\', '/'));
            var matches = path.Contains('*')
                ? Expand(path).Where(File.Exists).Order(StringComparer.Ordinal).ToList()
                : [AsStored(path)];
            Opened[pattern] = files =
                matches.Count > 0 ? [.. matches.Select(match => Read(match, askedAt))] : throw Missing(path, askedAt);
        }

        return files;
    }

    public CaseFile? Held(string name) => Opened.GetValueOrDefault(name)?[0];

    // A name on disk may have its accents apart, where the case has them joined.
    private static string AsStored(string path)
    {
        if (Ascii.IsValid(path) || Path.Exists(path))
        {
            return path;
        }

        var parent = AsStored(Path.GetDirectoryName(path) ?? "");
        var name = Path.GetFileName(path);
        return Path.Combine(
            parent,
            Listing(parent).FirstOrDefault(entry => Characters.Composed(entry) == name) ?? name
        );
    }

    private static IEnumerable<string> Expand(string path)
    {
        var (parent, name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        return (parent.Contains('*') ? Expand(parent) : [AsStored(parent)]).SelectMany(directory =>
            Listing(directory)
                .Where(entry =>
                    FileSystemName.MatchesSimpleExpression(
                        Characters.Composed(name),
                        Characters.Composed(entry),
                        ignoreCase: false
                    )
                )
                .Select(entry => Path.Combine(directory, entry))
        );
    }

    private static IEnumerable<string> Listing(string directory)
    {
        var info = new DirectoryInfo(directory.Length > 0 ? directory : ".");
        return info.Exists
            ? info.EnumerateFileSystemInfos("*", new EnumerationOptions()).Select(entry => entry.Name)
            : [];
    }

    private static InputException Missing(string path, Location askedAt)
    {
        var siblings = Listing(Path.GetDirectoryName(path) ?? "").Take(10_000).ToList();
        return new InputException(
            askedAt,
            Directory.Exists(path) ? $"{path} is a folder. Name a file in it."
                : siblings.Count == 0
                    ? $"There is no file {path}. Check its folder; paths in a case are relative to the case file."
                : $"There is no file {path}. {Spelling.Suggest(Path.GetFileName(path), siblings)}"
        );
    }
}
