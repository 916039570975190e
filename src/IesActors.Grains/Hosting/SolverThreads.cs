using System.Collections.Concurrent;

namespace IesActors.Grains.Hosting;

/// <summary>
/// A silo's threads for solving, one for each worker. They are not the thread pool's, so probes and status calls are answered
/// however busy they are. Work is taken in the order it comes, which shares them fairly among runs.
/// </summary>
internal sealed class SolverThreads : IDisposable
{
    private readonly BlockingCollection<Action> _queue = [];

    public SolverThreads(int count)
    {
        Count = count;
        for (var i = 0; i < count; i++)
        {
            new Thread(Serve, maxStackSize: 16 << 20) { IsBackground = true, Name = "ies solver" }.UnsafeStart();
        }
    }

    public int Count { get; }

    public int Waiting => _queue.Count;

    public Task<T> Run<T>(Func<T> work)
    {
        var task = new Task<T>(work, TaskCreationOptions.RunContinuationsAsynchronously);
        _queue.Add(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    public Task Run(Action work) =>
        Run(() =>
        {
            work();
            return true;
        });

    public void Dispose() => _queue.CompleteAdding();

    private void Serve()
    {
        foreach (var work in _queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
