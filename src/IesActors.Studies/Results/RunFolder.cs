using System.Text;
using static System.IO.Path;

namespace IesActors.Studies.Results;

/// <summary>
/// The folder of a run's results. Files are written to a staging folder inside it and moved into place at the end, so a
/// run that fails leaves earlier results as they were. Only files that run.json lists are ever replaced or removed.
/// </summary>
internal sealed class RunFolder : IDisposable
{
    private const string LockName = ".ies-lock";

    private readonly List<string> _written = [];
    private readonly OrderedDictionary<string, Func<IEnumerable<string>>> _labelColumns = [];
    private readonly string[] _earlier;
    private readonly FileStream _lock;
    private readonly bool _created;

    /// <summary>With <paramref name="resume"/>, what an unfinished run kept in <see cref="Unfinished"/> stays.</summary>
    /// <exception cref="InputException">The folder holds another run, is in use, or cannot be written.</exception>
    public RunFolder(string path, bool overwrite, bool resume = false)
    {
        Path = path;
        try
        {
            _created = !Directory.Exists(path);
            Directory.CreateDirectory(path);
            _lock = Lock();
            try
            {
                _earlier = Claim(overwrite, resume);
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

    /// <summary>Where a run keeps what it needs to be resumed.</summary>
    public string Unfinished => UnfinishedIn(Path);

    /// <summary>Leave <see cref="Unfinished"/> behind if the run does not finish.</summary>
    public bool IsResumable { get; set; }

    /// <summary>The subfolder that new files go into, or nothing.</summary>
    public string Subfolder { get; set; } = "";

    /// <summary>That of the large tables.</summary>
    public TableFormat Format { get; set; }

    /// <summary>The files so far, in the layout they will have.</summary>
    public string Staging => Combine(Unfinished, "files");

    public static string UnfinishedIn(string folder) => Combine(folder, ".ies-unfinished");

    /// <summary>The name may hold a subfolder.</summary>
    public Stream Create(string name)
    {
        name = InSubfolder(name);
        RefuseUserFile(name);
        _written.Add(name);
        Directory.CreateDirectory(GetDirectoryName(Combine(Staging, name))!);
        return new FileStream(
            Combine(Staging, name),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.Read,
            bufferSize: 0
        );
    }

    public CsvTable Table(string name, params IEnumerable<string> columns)
    {
        var table = new CsvTable(Create(name), columns);
        _labelColumns[InSubfolder(name)] = () => table.LabelColumns;
        return table;
    }

    /// <summary>A table in the folder's <see cref="Format"/>. Its name has no extension.</summary>
    public ITableWriter LargeTable(string name, string[] labels, string[] values)
    {
        if (Format == TableFormat.Csv)
        {
            return Table($"{name}.csv", [.. labels, .. values]);
        }

        _labelColumns[InSubfolder($"{name}.parquet")] = () => labels;
        return new ParquetTable(Create($"{name}.parquet"), labels, values);
    }

    public void Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public void Write(string name, byte[] content)
    {
        using var stream = Create(name);
        stream.Write(content);
    }

    /// <summary>Puts every file in place. Tables must be closed by now.</summary>
    public void Finish(RunRecord record)
    {
        _written.ForEach(RefuseUserFile);

        // Listing old and new files first means that a crash halfway leaves none unaccounted for.
        new RunManifest(RunManifest.CurrentFormat, record, [.. _written.Union(_earlier)]).Write(Path, Unfinished);
        foreach (var name in _earlier.Select(name => Combine(Path, name)).Where(File.Exists))
        {
            File.Delete(name);
        }

        foreach (var name in _written)
        {
            Directory.CreateDirectory(GetDirectoryName(Combine(Path, name))!);
            File.Move(Combine(Staging, name), Combine(Path, name));
        }

        var texts = _labelColumns.ToDictionary(
            table => table.Key,
            table => table.Value().Where(column => !Labels.IsCount(column)).ToArray()
        );
        new RunManifest(RunManifest.CurrentFormat, record, [.. _written], texts).Write(Path, Unfinished);
        IsResumable = false;
    }

    public void Dispose()
    {
        Remove(IsResumable ? Staging : Unfinished);
        _lock.Dispose();
        if (_created && !Directory.EnumerateFileSystemEntries(Path).Any())
        {
            Directory.Delete(Path);
        }
    }

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private string InSubfolder(string name) => Subfolder.Length > 0 ? $"{Subfolder}/{name}" : name;

    private InputException Refuse(string message) => new(new Location(Path), message);

    private string[] Claim(bool overwrite, bool resume)
    {
        var earlier = RunManifest.Read(Path);
        if (!overwrite && !resume && Directory.Exists(Unfinished) && Directory.EnumerateFiles(Unfinished).Any())
        {
            throw Refuse(
                $"This folder holds an unfinished run. Finish it with: ies resume {Path}, or replace it with --overwrite."
            );
        }

        if (!overwrite && !resume && earlier is not null)
        {
            throw Refuse(
                "This folder holds a finished run. Choose another with --out, or replace it with --overwrite."
            );
        }

        Remove(resume ? Staging : Unfinished);
        Directory.CreateDirectory(Staging);
        IsResumable = resume;
        return earlier?.Files ?? [];
    }

    private void RefuseUserFile(string name)
    {
        if (Exists(Combine(Path, name)) && !_earlier.Contains(name))
        {
            throw Refuse(
                $"{name} is not from an earlier run, and is in the way. Move it, or choose another folder with --out."
            );
        }
    }

    private FileStream Lock()
    {
        try
        {
            return new FileStream(
                Combine(Path, LockName),
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException) when (File.Exists(Combine(Path, LockName)))
        {
            throw Refuse("Another run is writing here. Wait for it, or choose another folder with --out.");
        }
    }
}
