using IesActors.Model.Dispatching;

namespace IesActors.Studies.Dispatching.Splitting;

/// <summary>Stands between the parts of a split run, which are solved on any threads, and the run, which takes their guides in order.</summary>
internal sealed class PartQueue
{
    // Beyond this, only the part that the run is waiting for goes on.
    private const long MostBytes = 32 << 20;

    private readonly Lock _gate = new();
    private readonly PartProgress[] _progress;
    private readonly Dictionary<int, byte[]> _guides;
    private readonly HashSet<int> _underWay = [];
    private TaskCompletionSource _change = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private PartSeed[]? _seeds;
    private int _wanted;

    /// <param name="parts">At least two.</param>
    /// <param name="saved">What an earlier attempt left.</param>
    public PartQueue(Part[] parts, PartsState? saved = null)
    {
        Parts = parts;
        _progress = saved?.Progress ?? Array.ConvertAll(parts, part => new PartProgress(part.Start, State: null));
        _guides = saved?.Guides ?? [];
        _seeds = saved?.Seeds;
    }

    public Part[] Parts { get; }

    /// <summary>Set if the run solves the parts itself, as it comes to them.</summary>
    public PartRunner? Runner { get; init; }

    /// <summary>Completes when there are new guides, or new tasks. Ask for it before looking for them.</summary>
    public Task Change => Volatile.Read(ref _change).Task;

    public bool IsFinished
    {
        get
        {
            lock (_gate)
            {
                return Unfinished().Count == 0;
            }
        }
    }

    /// <summary>The share of all steps that the parts have solved.</summary>
    public double Done
    {
        get
        {
            lock (_gate)
            {
                var done = Parts.Zip(_progress, (part, progress) => progress.Next - part.Start).Sum();
                return (double)done / Parts.Sum(part => part.End - part.Start);
            }
        }
    }

    /// <summary>Null if there is nothing to do for now.</summary>
    /// <param name="workers">How many tasks can be solved at once.</param>
    public PartTask? Take(int workers)
    {
        lock (_gate)
        {
            var unfinished = Unfinished();
            var isFull = _guides.Values.Sum(guide => (long)guide.Length) > MostBytes;
            var ready = unfinished.FindAll(i =>
                !_underWay.Contains(i) && (_seeds is not null || i == 0) && (!isFull || IsAwaited(i))
            );

            if (ready.Count == 0)
            {
                return null;
            }

            // The run follows the parts in their order. But one that holds nearly a worker's share of what is left would end last, alone.
            int Left(int part) => Parts[part].End - _progress[part].Next;
            var longest = ready.MaxBy(Left);
            return TaskOf(Left(longest) > 0.8 * unfinished.Sum(Left) / workers ? longest : ready[0]);
        }
    }

    /// <summary>Without a result, the task is to be dealt again.</summary>
    public void Return(PartTask task, PartResult? result)
    {
        lock (_gate)
        {
            _underWay.Remove(task.Index);
            _progress[task.Index] = result?.Progress ?? _progress[task.Index];
            foreach (var (step, guide) in result?.Guides ?? [])
            {
                _guides[step] = guide;
            }

            Announce();
        }
    }

    /// <summary>Call it once the steps of the first window have been run.</summary>
    public void Seed(WindowBuilder first, double[] values)
    {
        var seeds = Array.ConvertAll(Parts, part => PartSeed.At(part.Start, first, values));
        lock (_gate)
        {
            _seeds = seeds;
            Announce();
        }
    }

    /// <summary>Whether the run must wait for the part of the window at this step.</summary>
    public bool Withholds(int step)
    {
        lock (_gate)
        {
            _wanted = step;
            return Runner is null && IsAwaited(PartAt(step));
        }
    }

    /// <summary>Each is given once. Null if the part found no solution.</summary>
    public WindowGuide? GuideAt(int step)
    {
        lock (_gate)
        {
            _wanted = step;
            while (Runner is not null && IsAwaited(PartAt(step)))
            {
                var task = TaskOf(PartAt(step));
                Return(task, Runner.Run(task));
            }

            return _guides.Remove(step, out var packed) ? WindowGuide.Unpack(packed) : null;
        }
    }

    public PartsState Save()
    {
        lock (_gate)
        {
            return new([.. _progress], _seeds, new(_guides));
        }
    }

    private List<int> Unfinished() =>
        [.. Enumerable.Range(0, Parts.Length).Where(i => _progress[i].Next < Parts[i].End)];

    private int PartAt(int step) => Array.FindIndex(Parts, part => step < part.End);

    private bool IsAwaited(int part) => PartAt(_wanted) == part && _progress[part].Next <= _wanted;

    private PartTask TaskOf(int part)
    {
        _underWay.Add(part);
        return new(part, Parts[part], _seeds?[part], _progress[part].State);
    }

    private void Announce() =>
        Interlocked.Exchange(ref _change, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
}
