using System.Diagnostics;

namespace IesActors.Grains.Planning;

/// <summary>Traces and times the solves that one message asks of a stage.</summary>
internal readonly struct StageSpan(int stage, string? parent) : IDisposable
{
    private readonly Activity? _span = Telemetry.Start("stage solve", parent)?.SetTag("ies.stage", stage + 1);
    private readonly long _began = Stopwatch.GetTimestamp();

    public void Describe(int cuts, int retries) => _span?.SetTag("ies.cuts", cuts).SetTag("ies.retries", retries);

    public void Dispose()
    {
        Telemetry.SolveTime.Record(Stopwatch.GetElapsedTime(_began).TotalSeconds, Telemetry.Kind("stage"));
        _span?.Dispose();
    }
}
