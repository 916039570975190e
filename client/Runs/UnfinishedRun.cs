using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using IesActors.Grains;

namespace IesActors.Client.Runs;

/// <summary>Names a run, and the cluster it belongs to, if any.</summary>
internal sealed record Ticket(string Id, RunRequest Request, string? Cluster);

/// <summary>What an unfinished run keeps in its folder: its ticket with the case, and the finished work that can be reused.</summary>
internal sealed class UnfinishedRun(RunFolder folder) : IDisposable
{
    private const string TicketName = "ticket.json";
    private const int ChecksumLength = 16;

    private FileStream? _journal;

    private string JournalPath => Path.Combine(folder.Unfinished, "journal.jsonl");

    private string CheckpointPath => Path.Combine(folder.Unfinished, "checkpoint");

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
        Replace(
            Path.Combine(folder.Unfinished, TicketName),
            Parcel.ToJson(new TicketFile(Stored.Format, ticket, bundle))
        );
        folder.IsResumable = true;
    }

    /// <summary>The entries up to the first that is cut short or damaged, and the checkpoint. New entries are added after them.</summary>
    /// <param name="take">Gets each entry whole. Their frames may not all fit in memory.</param>
    /// <remarks>Those of release 0.1.0 are computed again, or a run would mix figures from before and after their correction.</remarks>
    public SavedWork Recover(Action<JournalEntry> take)
    {
        var entries = new List<JournalEntry>();
        var whole = 0L;
        _journal = new FileStream(
            JournalPath,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read,
            bufferSize: 0
        );
        using var reader = new StreamReader(_journal, Encoding.Latin1, false, 1 << 16, leaveOpen: true);
        while (
            reader.ReadLine() is { } line
            && whole + line.Length < _journal.Length
            && Unseal<JournalEntry>(Encoding.Latin1.GetBytes(line)) is { Mark: not null } entry
            && entry.Follows == entries.LastOrDefault()?.Mark
        )
        {
            take(entry);
            entries.Add(entry.WithoutFrames());
            whole += line.Length + 1;
        }

        _journal.SetLength(whole);
        _journal.Position = whole;
        return new(
            [.. entries],
            File.Exists(CheckpointPath) ? Unseal<Checkpoint>(File.ReadAllBytes(CheckpointPath)) : null
        );
    }

    public void Append(JournalEntry entry)
    {
        _journal!.Write(Seal(entry));
        _journal.WriteByte((byte)'\n');
    }

    public void Keep(Checkpoint checkpoint) => Replace(CheckpointPath, Seal(checkpoint));

    public void Dispose() => _journal?.Dispose();

    private static void Replace(string path, byte[] content)
    {
        File.WriteAllBytes(path + ".draft", content);
        File.Move(path + ".draft", path, overwrite: true);
    }

    private static byte[] Seal<T>(T value)
    {
        var json = Parcel.ToJson(value);
        return [.. Checksum(json), .. json];
    }

    private static T? Unseal<T>(ReadOnlySpan<byte> line)
        where T : class =>
        line.Length > ChecksumLength && line.StartsWith(Checksum(line[ChecksumLength..]))
            ? Parcel.FromJson<T>(line[ChecksumLength..])
            : null;

    private static byte[] Checksum(ReadOnlySpan<byte> json) =>
        Encoding.ASCII.GetBytes(Convert.ToHexStringLower(SHA256.HashData(json))[..ChecksumLength]);

    private sealed record TicketFile(int Format, Ticket? Ticket, CaseBundle? Bundle);
}
