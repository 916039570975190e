namespace IesActors.Grains.Runs;

/// <summary>Where a silo keeps the journals of runs, and their checkpoints. An entry is written once and never changed.</summary>
internal interface IJournals
{
    /// <summary>False if entries are dropped once read, so that a run cannot start again.</summary>
    bool IsDurable { get; }

    /// <summary>Fails if the place is taken, which stops a coordinator that has been replaced.</summary>
    Task Append(string run, int index, JournalEntry entry, CancellationToken cancel);

    Task<JournalEntry?> Read(string run, int index);

    /// <summary>The client has everything before this entry.</summary>
    void Release(string run, int index);

    /// <summary>Removes the entries from <paramref name="first"/> on. Before <paramref name="end"/>, it looks past holes too.</summary>
    Task Delete(string run, int first, int end);

    /// <summary>Replaces the run's checkpoint, or removes it.</summary>
    Task Keep(string run, Checkpoint? checkpoint);

    Task<Checkpoint?> Kept(string run);
}
