using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace IesActors.Studies;

/// <summary>The spans and metrics of the studies. While nothing listens, they cost a null check.</summary>
internal static class Telemetry
{
    public const string Name = "IesActors";

    public static readonly ActivitySource Source = new(Name);
    public static readonly Meter Meter = new(Name);
    public static readonly Counter<long> Completed = Meter.CreateCounter<long>(
        "ies.work.completed",
        "{item}",
        "Steps, scenarios, candidates and iterations finished."
    );
    public static readonly Histogram<double> SolveTime = Meter.CreateHistogram<double>(
        "ies.solve.duration",
        "s",
        "The time of a stage solve or a work item.",
        advice: new() { HistogramBucketBoundaries = [1e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 10, 100] }
    );

    private static readonly int SpansPerRun =
        int.TryParse(Environment.GetEnvironmentVariable("IES_TRACE_SAMPLES"), out var count) && count >= 0
            ? count
            : 100;

    public static KeyValuePair<string, object?> Kind(string kind) => new("ies.kind", kind);

    public static Activity? Start(string name) => Source.StartActivity(name);

    /// <summary>Continues a trace from another process or thread.</summary>
    public static Activity? Start(string name, string? parent) =>
        parent is null ? null : Source.StartActivity(name, ActivityKind.Internal, parent);

    /// <summary>Whether one of many steps or scenarios gets a span. About a hundred do, evenly spaced.</summary>
    public static bool IsSampled(int index, int count) =>
        SpansPerRun > 0 && Source.HasListeners() && index % (((count - 1) / SpansPerRun) + 1) == 0;

    /// <summary>Leaves out a value that does not exist yet.</summary>
    public static Activity? Tag(this Activity? span, string key, double value) =>
        double.IsFinite(value) ? span?.SetTag(key, value) : span;
}
