using System.Text;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.GasFiles;

namespace IesActors.Model.Cases;

/// <summary>The case that a GasLib or matgas file stands for when it is given in place of one.</summary>
internal static class GasFileCase
{
    /// <summary>A GasLib network takes the nomination that lies beside it under its own name, if there is exactly one.</summary>
    public static CaseFile Around(CaseFile network)
    {
        var (where, name) = (new Location(network.Name), Path.GetFileName(network.Name));
        var beside = GasLibReader.Recognises(network)
            ? Directory
                .GetFiles(
                    Path.GetDirectoryName(Path.GetFullPath(network.Name))!,
                    "*.scn",
                    new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive }
                )
                .Select(Path.GetFileName)
            : [];
        var nominations = beside
            .Where(other =>
                other!.StartsWith(Path.GetFileNameWithoutExtension(name) + ".", StringComparison.OrdinalIgnoreCase)
                && other != name
            )
            .ToList();
        var document = MapNode
            .Of(where, ("format", $"{CaseSections.CurrentFormat}"))
            .With("gas", MapNode.Of(where, ("file", name), ("nomination", nominations is [var only] ? only : null)));
        return network with { Bytes = Encoding.UTF8.GetBytes(YamlWriter.Write(document)) };
    }
}
