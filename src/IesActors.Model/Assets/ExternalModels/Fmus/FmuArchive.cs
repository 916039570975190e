using System.IO.Compression;
using IesActors.Input;
using IesActors.Input.Files;

namespace IesActors.Model.Assets.ExternalModels.Fmus;

/// <summary>An FMU's zip file. It is checked when the case is read, and unpacked only to be run.</summary>
internal sealed class FmuArchive
{
    private const string DescriptionName = "modelDescription.xml";

    private readonly byte[] _bytes;

    /// <exception cref="FormatException">It is no FMU that can be used; the message says why.</exception>
    public FmuArchive(CaseFile file)
    {
        _bytes = file.Bytes;
        try
        {
            using var zip = Open();
            Check(zip);
            var entry = zip.GetEntry(DescriptionName)
                ?? throw new FormatException($"It has no {DescriptionName}. Export it again as an FMU.");
            using var xml =
                entry.Length <= Limits.CaseBytes
                    ? entry.Open()
                    : throw new FormatException($"Its {DescriptionName} is larger than {Limits.CaseBytes >> 20} MB.");
            Description = new FmuDescription(xml);
            Names = [.. zip.Entries.Select(NameOf)];
        }
        catch (InvalidDataException)
        {
            throw new FormatException("It is no zip file, or is damaged. Export the FMU again.");
        }
    }

    public FmuDescription Description { get; }

    public string[] Names { get; }

    /// <exception cref="ModelException">It is damaged.</exception>
    public void Unpack(string folder)
    {
        try
        {
            using var zip = Open();
            foreach (var entry in zip.Entries.Where(entry => !NameOf(entry).EndsWith('/')))
            {
                // No entry may grow past the length that it declares, and a link comes out as a plain file.
                var path = Path.Combine(folder, NameOf(entry));
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using var packed = entry.Open();
                using var file = new FileStream(path, FileMode.CreateNew);
                var buffer = new byte[1 << 16];
                while (packed.Read(buffer) is > 0 and var count)
                {
                    file.Write(
                        buffer,
                        0,
                        file.Length + count <= entry.Length ? count : throw new InvalidDataException()
                    );
                }
            }
        }
        catch (InvalidDataException)
        {
            throw new ModelException("Its zip file is damaged. Export the FMU again.");
        }
    }

    // Some exporters on Windows write backslashes.
    private static string NameOf(ZipArchiveEntry entry) => entry.FullName.Replace('\\', '/');

    private static void Check(ZipArchive zip)
    {
        if (zip.Entries.Count > Limits.FmuFiles || zip.Entries.Sum(entry => (double)entry.Length) > Limits.FmuBytes)
        {
            throw new FormatException(
                $"It would unpack to more than {Limits.FmuBytes >> 20:N0} MB or {Limits.FmuFiles:N0} files. Export it with fewer resources."
            );
        }

        var outside = zip
            .Entries.Select(NameOf)
            .FirstOrDefault(name =>
                name.StartsWith('/')
                || name.Contains(':')
                || name.Contains('\0')
                || name.Split('/').Any(part => part.TrimEnd(' ') == "..")
            );
        if (outside is not null)
        {
            throw new FormatException(
                $"Its entry {Spelling.Quote(outside)} would lie outside its own folder. Export the FMU again."
            );
        }
    }

    private ZipArchive Open() => new(new MemoryStream(_bytes), ZipArchiveMode.Read);
}
