using System.Diagnostics;

namespace IesActors.Studies.Dispatching;

/// <summary>The end of a time limit that starts now. Without a limit it never comes.</summary>
internal sealed class Deadline(TimeSpan? limit)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public TimeSpan? Left => limit - Stopwatch.GetElapsedTime(_start);

    public bool HasPassed => Left <= TimeSpan.Zero;
}
