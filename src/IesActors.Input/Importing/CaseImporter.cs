using IesActors.Input.Files;
using IesActors.Input.Importing.PglibUc;
using IesActors.Input.Importing.Pypsa;
using IesActors.Input.Importing.RtsGmlc;

namespace IesActors.Input.Importing;

/// <summary>Tells other tools' files and folders by their content. A new reader needs only a line here.</summary>
internal static class CaseImporter
{
    /// <summary>Null if the path is no folder that a reader knows.</summary>
    public static ImportedCase? FromFolder(string path) =>
        RtsFolder.Find(path) is { } folder ? RtsGmlcReader.Read(folder)
        : PypsaFolder.Recognises(path) ? PypsaReader.Read(PypsaFolder.Read(path))
        : null;

    /// <summary>Null if no reader knows the file.</summary>
    public static ImportedCase? FromFile(CaseFile file) =>
        NetCdfFile.Recognises(file) ? PypsaReader.Read(NetCdfFile.Read(file))
        : PglibUcReader.Recognises(file) ? PglibUcReader.Read(file)
        : null;
}
