using System.Collections.Concurrent;

namespace IesActors.Grains.Runs;

/// <summary>The journals of an embedded silo. They hold only what the client has yet to take, and make a run wait for it.</summary>
internal sealed class PassingJournals : IJournals
{
    private const int MostUnread = 8;

    private readonly Dictionary<(string Run, int Index), JournalEntry> _unread = [];
    private readonly ConcurrentDictionary<string, Checkpoint> _checkpoints = [];
    private readonly Lock _gate = new();
    private TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsDurable => false;

    public async Task Append(string run, int index, JournalEntry entry, CancellationToken cancel)
    {
        while (!cancel.IsCancellationRequested && Crowded(run, index) is { } released)
        {
            await released.WaitAsync(cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (_gate)
        {
            _unread.Add((run, index), entry);
        }
    }

    public Task<JournalEntry?> Read(string run, int index)
    {
        lock (_gate)
        {
            return Task.FromResult(_unread.GetValueOrDefault((run, index)));
        }
    }

    public void Release(string run, int index)
    {
        lock (_gate)
        {
            foreach (var key in _unread.Keys.Where(key => key.Run == run && key.Index < index).ToList())
            {
                _unread.Remove(key);
            }

            _released.SetResult();
            _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public Task Delete(string run, int first, int end)
    {
        Release(run, int.MaxValue);
        return Task.CompletedTask;
    }

    public Task Keep(string run, Checkpoint? checkpoint)
    {
        if (checkpoint is null)
        {
            _checkpoints.TryRemove(run, out _);
        }
        else
        {
            _checkpoints[run] = checkpoint;
        }

        return Task.CompletedTask;
    }

    public Task<Checkpoint?> Kept(string run) => Task.FromResult(_checkpoints.GetValueOrDefault(run));

    private Task? Crowded(string run, int index)
    {
        lock (_gate)
        {
            return _unread.ContainsKey((run, index - MostUnread)) ? _released.Task : null;
        }
    }
}
