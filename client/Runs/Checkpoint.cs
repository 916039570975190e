using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IesActors.Grains;

namespace IesActors.Client.Runs;

/// <summary>Names a run, and the cluster it belongs to, if any.</summary>
internal sealed record Ticket(string Id, RunRequest Request, string? Cluster);

/// <summary>What an unfinished run keeps in its folder: its ticket with the case, and the finished work that can be reused.</summary>
internal sealed class Checkpoint(RunFolder folder) : IDisposable
{
    private const string TicketName = "ticket.json";
    private const int ChecksumLength = 16;

    private FileStream? _journal;

    private string JournalPath => Path.Combine(folder.Unfinished, "journal.jsonl");

    public static (Ticket Ticket, CaseBundle Bundle) ReadTicket(string folder)
    {
        var path = Path.Combine(RunFolder.UnfinishedIn(folder), TicketName);
        if (!File.Exists(path))
        {
            throw new InputException(
                new Location(folder),
                RunManifest.Read(folder) is null
                    ? "There is no unfinished run here. Name the folder that --out named."
                    : "This run has finished."
            );
        }

        try
        {
            return
                Parcel.FromJson<TicketFile>(File.ReadAllBytes(path))
                    is { Format: Stored.Format, Ticket: { } ticket, Bundle: { } bundle }
                ? (ticket, bundle)
                : throw new JsonException();
        }
        catch (JsonException)
        {
            throw new InputException(
                new Location(path),
                "This is damaged, or from a newer release. Start the run again with --overwrite."
            );
        }
    }

    public void WriteTicket(Ticket ticket, CaseBundle bundle)
    {
        var path = Path.Combine(folder.Unfinished, TicketName);
        File.WriteAllBytes(path + ".draft", Parcel.ToJson(new TicketFile(Stored.Format, ticket, bundle)));
        File.Move(path + ".draft", path, overwrite: true);
        folder.IsResumable = true;
    }

    /// <summary>The entries up to the first that is cut short or damaged. New ones are added after them.</summary>
    /// <remarks>Those of release 0.1.0 are computed again, or a run would mix figures from before and after their correction.</remarks>
    public JournalEntry[] Recover()
    {
        var (entries, whole) = (new List<JournalEntry>(), 0L);
        _journal = new FileStream(
            JournalPath,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read,
            bufferSize: 0
        );
        using var reader = new StreamReader(_journal, Encoding.Latin1, false, 1 << 16, leaveOpen: true);
        while (
            reader.ReadLine() is { Length: > ChecksumLength } line
            && whole + line.Length < _journal.Length
            && Encoding.Latin1.GetBytes(line[ChecksumLength..]) is var json
            && line.StartsWith(Checksum(json), StringComparison.Ordinal)
            && Parcel.FromJson<JournalEntry>(json) is { Mark: not null } entry
        )
        {
            entries.Add(entry);
            whole += line.Length + 1;
        }

        _journal.SetLength(whole);
        _journal.Position = whole;
        return [.. entries];
    }

    public void Append(JournalEntry entry)
    {
        var json = Parcel.ToJson(entry);
        _journal!.Write([.. Encoding.ASCII.GetBytes(Checksum(json)), .. json, (byte)'\n']);
    }

    public void Dispose() => _journal?.Dispose();

    private static string Checksum(byte[] json) => Convert.ToHexStringLower(SHA256.HashData(json))[..ChecksumLength];

    private sealed record TicketFile(int Format, Ticket? Ticket, CaseBundle? Bundle);
}
