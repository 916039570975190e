using System.Security.Cryptography;
using System.Text;
using IesActors.Input.Files;

namespace IesActors.Model.Cases;

/// <summary>A case file, its <c>--set</c> assignments and every file it refers to: all that a silo needs.</summary>
/// <param name="ImportWarnings">What was lost, if the case was made from another tool's files.</param>
internal sealed record CaseBundle(
    CaseFile Main,
    string[] Assignments,
    Dictionary<string, CaseFile[]> Files,
    string[]? ImportWarnings = null
)
{
    /// <summary>SHA-256 of the content. Where the files lie does not count.</summary>
    public string ComputeHash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var referenced = Files
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .SelectMany(entry => entry.Value.Select(file => file.Bytes).Prepend(Encoding.UTF8.GetBytes(entry.Key)));
        var texts = Assignments.Concat(ImportWarnings ?? []).Select(Encoding.UTF8.GetBytes);
        foreach (var part in texts.Prepend(Main.Bytes).Concat(referenced))
        {
            hash.AppendData(Encoding.UTF8.GetBytes($"{part.Length}:"));
            hash.AppendData(part);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
