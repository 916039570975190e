namespace IesActors.Grains.Runs;

/// <summary>One attempt's hold on the journal of a run. It keeps the entries one unbroken chain, whatever Redis forgets.</summary>
/// <param name="store">Where the entries lie.</param>
/// <param name="run">The run's id.</param>
/// <param name="changed">Hears of each new entry, and of each change of <see cref="Blocked"/>.</param>
internal sealed class Journal(IJournals store, string run, Action changed)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);

    private readonly HashSet<JournalEnd> _ends = [JournalEnd.Empty];
    private volatile bool _hasHole;

    public JournalEnd End { get; private set; } = JournalEnd.Empty;

    /// <summary>Why the next entry cannot be written for now.</summary>
    public string? Blocked { get; private set; }

    /// <summary>The next entry of earlier attempts, or null at their end.</summary>
    public async Task<JournalEntry?> Recall()
    {
        if (await store.Read(run, End.Entries) is not { } entry)
        {
            return null;
        }

        // What followed a lost entry does not fit its new form. And an unfinished run of release 0.1.0 starts again, or it would
        // mix figures from before and after their correction.
        if (entry.Mark is null || !End.IsContinuedBy(entry))
        {
            await store.Delete(run, End.Entries, end: 0);
            return null;
        }

        Extend(entry);
        return entry;
    }

    /// <summary>The run's checkpoint, if this build can read it and the journal has all that came before it.</summary>
    public async Task<Checkpoint?> LastCheckpoint() =>
        await store.Kept(run) is { } kept && kept.Build == Checkpoint.ThisBuild && _ends.Contains(kept.After)
            ? kept
            : null;

    /// <summary>A checkpoint only spares work, so the run goes on without one that Redis does not take.</summary>
    public async Task Keep(Checkpoint checkpoint)
    {
        try
        {
            await store.Keep(run, checkpoint);
        }
        catch (Exception error) when (Faults.IsPassing(error))
        {
            return;
        }

        changed();
    }

    /// <summary>An entry has gone missing. The next write fails, so that a new attempt starts from the hole.</summary>
    public void NoteHole() => _hasHole = true;

    /// <summary>Waits while Redis is full or away, so that the work done is kept.</summary>
    /// <remarks>An entry that a client saved keeps its mark, by which a checkpoint knows it.</remarks>
    public async Task Append(JournalEntry content, CancellationToken cancel)
    {
        var entry = content with { Mark = content.Mark ?? Guid.NewGuid().ToString("N"), Follows = End.Mark };
        while (true)
        {
            try
            {
                if (_hasHole || (Blocked is not null && !await HoldsTheEnd()))
                {
                    throw new StateLostException("Redis lost part of the run.");
                }

                await store.Append(run, End.Entries, entry, cancel);
                Blocked = null;
                Extend(entry);
                return;
            }
            catch (Exception error) when (Faults.IsOfStorage(error))
            {
                Blocked = Faults.OfStorage(error);
                changed();
                await Task.Delay(Pause, cancel);
            }
        }
    }

    private async Task<bool> HoldsTheEnd() =>
        End.Entries == 0 || (await store.Read(run, End.Entries - 1) is { } last && last.Mark == End.Mark);

    private void Extend(JournalEntry entry)
    {
        End = End.After(entry);
        _ends.Add(End);
        changed();
    }
}
