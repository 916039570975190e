using System.Collections.Concurrent;
using IesActors.Grains.Hosting;

namespace IesActors.Library.Extending;

/// <summary>Makes calls on spare threads, so that one that hangs holds no worker of a silo. Its thread cannot be ended safely, and is given up.</summary>
internal static class WatchedCalls
{
    private static readonly ConcurrentBag<SolverThreads> Spare = [];

    /// <exception cref="TimeoutException">The call did not return in time.</exception>
    public static T Run<T>(Func<T> call, TimeSpan patience)
    {
        var thread = Spare.TryTake(out var spare) ? spare : new SolverThreads(1);
        var answer = thread.Run(call);
        if (Task.WaitAny([answer], patience) < 0)
        {
            thread.Dispose();
            throw new TimeoutException($"It did not answer within {patience.TotalSeconds:G4} s.");
        }

        Spare.Add(thread);
        return answer.GetAwaiter().GetResult();
    }
}
