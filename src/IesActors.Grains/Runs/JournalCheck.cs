namespace IesActors.Grains.Runs;

/// <summary>A client's proof that it has each part of a run's results once: neither Redis nor a fault of ours may change them unseen.</summary>
internal sealed class JournalCheck
{
    private int _variant;
    private int _steps;
    private int _scenarios;

    public JournalEnd Held { get; private set; } = JournalEnd.Empty;

    /// <exception cref="ClusterException">The entry does not carry on from those before.</exception>
    public void Take(JournalEntry entry)
    {
        var isInOrder =
            Held.IsContinuedBy(entry)
            && entry.Variant == _variant
            && (entry.Chunk is null || entry.Chunk.FirstStep == _steps)
            && (entry.Scenarios?.Results ?? [])
                .Index()
                .All(result => result.Item.Number == _scenarios + result.Index + 1);
        if (!isInOrder)
        {
            throw Rewritten();
        }

        Held = Held.After(entry);
        _steps += entry.Chunk?.Steps ?? 0;
        _scenarios += entry.Scenarios?.Results.Length ?? 0;
        if (entry.Summary is not null)
        {
            _variant++;
            _steps = 0;
            _scenarios = 0;
        }
    }

    /// <summary>Call it once a finished run has no more entries to give.</summary>
    /// <exception cref="ClusterException">Something is missing.</exception>
    public void Close(RunStatus status)
    {
        if (status.End is { } end && end != Held && end.Entries <= Held.Entries)
        {
            throw Rewritten();
        }

        if (_variant != status.Request.Variants.Length)
        {
            throw new ClusterException(
                $"Redis has lost part of run {status.Id}, so its results are not whole. Start the run again. "
                    + "To keep this from happening, set Redis's maxmemory-policy to noeviction."
            );
        }
    }

    private static ClusterException Rewritten() =>
        new(
            "Redis lost the newest part of the run, and the cluster has computed it again. The results must be fetched anew."
        );
}
