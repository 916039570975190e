using System.Diagnostics;

namespace IesActors.Optimization;

/// <summary>Adds up the time that this process spends solving, on all its threads.</summary>
internal readonly struct SolverClock() : IDisposable
{
    private static long _ticks;

    private readonly long _started = Stopwatch.GetTimestamp();

    public static TimeSpan Total => TimeSpan.FromTicks(Interlocked.Read(ref _ticks));

    public void Dispose() => Interlocked.Add(ref _ticks, Stopwatch.GetElapsedTime(_started).Ticks);
}
