namespace IesActors.Studies.Flows;

/// <summary>What <c>ies flow</c> is asked.</summary>
internal sealed record FlowOptions
{
    public bool IsDc { get; init; }

    public bool KeepsReactiveLimits { get; init; }

    public bool IsOptimal { get; init; }

    public bool ScreensOutages { get; init; }

    /// <summary>Multiplies a MATPOWER file's demand in an optimal flow.</summary>
    public double LoadScale { get; init; } = 1;

    /// <summary>The most outages that are solved at a time.</summary>
    public int Workers { get; init; } = Environment.ProcessorCount;

    /// <summary>It is called by one worker at a time.</summary>
    public Action<Progress>? Report { get; init; }

    public CancellationToken Cancel { get; init; }
}
