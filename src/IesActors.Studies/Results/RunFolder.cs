using System.Text;
using System.Text.Json;

namespace IesActors.Studies.Results;

/// <summary>
/// The folder of a run's results. Files are written to a staging folder inside it and moved into place at the end, so a
/// run that fails leaves earlier results as they were. Only files that run.json lists are ever replaced or removed.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    private const string Manifest = "run.json";
    private const string StagingName = ".ies-partial";
    private const string LockName = ".ies-lock";
    private const int Format = 1;

    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, WriteIndented = true, NewLine = "\n" };

    private readonly List<string> _written = [];
    private readonly string[] _earlier;
    private readonly FileStream _lock;
    private readonly bool _created;

    /// <exception cref="InputException">The folder holds results or other files, is in use, or cannot be written.</exception>
    public RunFolder(string path, bool overwrite)
    {
        Path = path;
        try
        {
            _created = !Directory.Exists(path);
            Directory.CreateDirectory(path);
            _lock = Lock();
            try
            {
                _earlier = EarlierFiles(overwrite);
                RemoveStaging();
                Directory.CreateDirectory(Staging);
            }
            catch
            {
                _lock.Dispose();
                throw;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refuse($"Cannot write here: {error.Message} Choose another folder with --out.");
        }
    }

    public string Path { get; }

    private string Staging => At(StagingName);

    /// <summary>The name may hold a subfolder.</summary>
    public Stream Create(string name)
    {
        RefuseUserFile(name);
        _written.Add(name);
        var path = System.IO.Path.Combine(Staging, name);
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
    }

    public CsvTable Table(string name, params IEnumerable<string> columns) => new(Create(name), columns);

    public void Write(string name, string text)
    {
        using var stream = Create(name);
        stream.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes the summary and puts every file in place. Tables must be closed by now.</summary>
    public void Finish(Summary summary, RunRecord record)
    {
        Write("summary.json", summary.ToJson());
        _written.ForEach(RefuseUserFile);

        // Listing old and new files first means that a crash halfway leaves none unaccounted for.
        WriteManifest(record, [.. _written.Union(_earlier)]);
        foreach (var name in _earlier.Where(name => File.Exists(At(name))))
        {
            File.Delete(At(name));
        }

        foreach (var name in _written)
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(At(name))!);
            File.Move(System.IO.Path.Combine(Staging, name), At(name));
        }

        WriteManifest(record, [.. _written]);
    }

    public void Dispose()
    {
        RemoveStaging();
        _lock.Dispose();
        if (_created && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    private string At(string name) => System.IO.Path.Combine(Path, name);

    private InputException Refuse(string message) => new(new Location(Path), message);

    private void RefuseUserFile(string name)
    {
        if (System.IO.Path.Exists(At(name)) && !_earlier.Contains(name))
        {
            throw Refuse($"{name} is not from an earlier run, and is in the way. Move it, or choose another folder with --out.");
        }
    }

    private FileStream Lock()
    {
        try
        {
            return new FileStream(At(LockName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(At(LockName)))
        {
            throw Refuse("Another run is writing here. Wait for it, or choose another folder with --out.");
        }
    }

    private void RemoveStaging()
    {
        if (Directory.Exists(Staging))
        {
            Directory.Delete(Staging, recursive: true);
        }
    }

    private void WriteManifest(RunRecord record, string[] files)
    {
        var draft = System.IO.Path.Combine(Staging, Manifest);
        File.WriteAllText(draft, JsonSerializer.Serialize(new ManifestFile(Format, record, files), Json) + "\n");
        File.Move(draft, At(Manifest), overwrite: true);
    }

    private string[] EarlierFiles(bool overwrite)
    {
        if (!File.Exists(At(Manifest)))
        {
            return [];
        }

        ManifestFile? manifest;
        try
        {
            manifest = JsonSerializer.Deserialize<ManifestFile>(File.ReadAllBytes(At(Manifest)), Json);
        }
        catch (JsonException)
        {
            manifest = null;
        }

        var inside = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(Path)) + System.IO.Path.DirectorySeparatorChar;
        return manifest is not { Format: Format, Files: { } files } || !files.All(name => name is not null && System.IO.Path.GetFullPath(At(name)).StartsWith(inside, StringComparison.Ordinal))
            ? throw Refuse($"{Manifest} here is not one that this release wrote. Choose another folder with --out.")
            : overwrite ? files : throw Refuse("This folder holds a finished run. Choose another with --out, or replace it with --overwrite.");
    }

    private sealed record ManifestFile(int Format, RunRecord? Run, string[]? Files);
}

/// <summary>What made a run, so that it can be repeated.</summary>
internal sealed record RunRecord(string Version, string Study, string Case, string CaseHash, string[] Assignments);
