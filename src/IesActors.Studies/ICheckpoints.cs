namespace IesActors.Studies;

/// <summary>
/// Where a study keeps the state from which it can go on after a fault. The clock decides when one is due, so saving must
/// not change the results, and neither may going on from it.
/// </summary>
/// <remarks>A state is a record of plain data. Only the newest is kept, and only the build that wrote it reads it.</remarks>
internal interface ICheckpoints
{
    /// <summary>Enough work has been done since the last one to be worth the saving.</summary>
    bool IsDue { get; }

    /// <summary>What an earlier attempt last saved, or null if the study starts from nothing.</summary>
    T? Last<T>()
        where T : class;

    /// <summary>The state is copied before this returns its task, so the study may go on changing it.</summary>
    Task Save<T>(T state)
        where T : class;
}

/// <summary>For work that is short, or that is simply done again.</summary>
internal sealed class NoCheckpoints : ICheckpoints
{
    public static NoCheckpoints Instance { get; } = new();

    public bool IsDue => false;

    public T? Last<T>()
        where T : class => null;

    public Task Save<T>(T state)
        where T : class => Task.CompletedTask;
}
