using System.Text;
using IesActors.Input.Documents;
using IesActors.Input.Files;
using IesActors.Input.GasFiles;

namespace IesActors.Model.Cases;

/// <summary>The case that a file with only a network stands for when it is given in place of one.</summary>
internal static class NetworkFileCase
{
    public static CaseFile AroundPower(CaseFile network) =>
        Around(network, "power", MapNode.Of(new(network.Name), ("file", Path.GetFileName(network.Name))));

    /// <summary>A GasLib network takes the nomination that lies beside it under its own name, if there is exactly one.</summary>
    public static CaseFile AroundGas(CaseFile network)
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
        return Around(
            network,
            "gas",
            MapNode.Of(where, ("file", name), ("nomination", nominations is [var only] ? only : null))
        );
    }

    private static CaseFile Around(CaseFile network, string section, MapNode keys)
    {
        var document = MapNode.Of(keys.Where, ("format", $"{CaseSections.CurrentFormat}")).With(section, keys);
        return network with { Bytes = Encoding.UTF8.GetBytes(YamlWriter.Write(document)) };
    }
}
