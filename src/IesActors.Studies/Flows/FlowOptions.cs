using IesActors.Studies.Flows.Outages;

namespace IesActors.Studies.Flows;

/// <summary>What a flow is solved for.</summary>
internal enum FlowInput
{
    /// <summary>The first step of a case.</summary>
    Case,

    /// <summary>A MATPOWER file, with no case round it.</summary>
    MatpowerFile,

    /// <summary>The MATPOWER file that a case names.</summary>
    FileOfCase,
}

/// <summary>What <c>ies flow</c> is asked.</summary>
internal sealed record FlowOptions
{
    public FlowInput Input { get; init; }

    public bool IsDc { get; init; }

    public bool KeepsReactiveLimits { get; init; }

    public bool IsOptimal { get; init; }

    public bool ScreensOutages { get; init; }

    /// <summary>Multiplies a MATPOWER file's demand in an optimal flow.</summary>
    public double LoadScale { get; init; } = 1;
}

/// <summary>The flow without any outage: its figures, a way to write its tables, and the outages that start from it.</summary>
internal sealed record IntactFlow(Summary Summary, Action<RunFolder> WriteTables, Func<IOutages> Outages)
{
    /// <summary>The flow has results, but they are no solution of what was asked.</summary>
    public bool FallsShort { get; init; }
}
