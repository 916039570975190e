using System.Collections.Concurrent;
using IesActors.Input.Files;

namespace IesActors.Model.Assets;

/// <summary>
/// The builds of the asset types that were loaded from a folder. A case carries those that it was read with, so that a silo with
/// other code refuses it, and adds no other numbers to its results.
/// </summary>
internal static class TypeBuilds
{
    private const string Prefix = "--asset-types ";

    private static readonly ConcurrentDictionary<string, byte[]> ByType = [];

    public static void Add(string type, Guid build) => ByType[type] = build.ToByteArray();

    /// <summary>Adds a type's build to the files that travel with the case.</summary>
    public static void Note(string type, ICaseFiles files)
    {
        if (ByType.TryGetValue(type, out var build) && files is DiskFiles && files.Held(Prefix + type) is null)
        {
            files.Opened[Prefix + type] = [new(type, build)];
        }
    }

    /// <exception cref="InputException">This process lacks a type of the case, or has another build of it.</exception>
    public static void Check(CaseBundle bundle)
    {
        foreach (var (_, files) in bundle.Files.Where(entry => entry.Key.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var (type, build) = files[0];
            if (!ByType.TryGetValue(type, out var own) || !own.SequenceEqual(build))
            {
                throw new InputException(
                    new Location("--asset-types"),
                    $"The case was read with a build of the type '{type}' that a silo or this client lacks. Give all of them a folder with the same files."
                );
            }
        }
    }
}
