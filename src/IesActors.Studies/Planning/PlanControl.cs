namespace IesActors.Studies.Planning;

/// <summary>How a plan that is under way is watched, stopped and saved.</summary>
internal sealed record PlanControl
{
    public Action<Progress>? Report { get; init; }

    /// <summary>Set by the time limit or by the user.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Set by the user.</summary>
    public CancellationToken Interrupted { get; init; }

    /// <summary>More than one solve can run at a time. That changes the order of the work, and no result.</summary>
    public bool HasSpareWorker { get; init; }

    public ICheckpoints Checkpoints { get; init; } = NoCheckpoints.Instance;
}
