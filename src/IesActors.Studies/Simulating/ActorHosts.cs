using IesActors.Model.Saving;
using IesActors.Model.Stepping;

namespace IesActors.Studies.Simulating;

/// <summary>Wherever the actors of a run live.</summary>
internal interface IActorHost
{
    /// <summary>One round of messages: each actor commits <paramref name="step"/>, unless it is -1, and offers for the next.</summary>
    ValueTask Exchange(int step, Dispatch[] dispatch, Offer[] offers, double[] readings);

    /// <summary>The figures of each actor.</summary>
    ValueTask<Figure[][]> Report();

    /// <summary>A snapshot of each actor.</summary>
    /// <exception cref="NotSupportedException">One has a state that cannot be saved.</exception>
    ValueTask<byte[][]> Save();

    /// <summary>Puts snapshots into actors that have not started. They then wait for the dispatch of that step.</summary>
    ValueTask Restore(int step, byte[][] snapshots);
}

/// <summary>Some actors of a case, stepped together.</summary>
internal sealed class ActorGroup : IDisposable
{
    private readonly Actor[] _actors;
    private readonly int[] _readings;
    private readonly int _steps;

    public ActorGroup(Case system, IEnumerable<ActorSlot> slots)
    {
        _actors = [.. slots.Select(slot => slot.Participant.CreateActor(system))];
        _readings = [.. slots.Select(slot => slot.Readings)];
        _steps = system.Horizon.Periods;
        Readings = _readings.Sum();
        Waits = _actors.Any(actor => actor is IWaitingActor);
    }

    public int Count => _actors.Length;

    public int Readings { get; }

    /// <summary>Some of its actors answer from other processes.</summary>
    public bool Waits { get; }

    /// <summary>Gets those answers for the next exchange, all at once, without holding a thread.</summary>
    public async ValueTask Prepare(int step, ReadOnlyMemory<Dispatch> dispatch)
    {
        var isLast = step + 1 >= _steps;
        var answers = new List<Task>();
        for (var i = 0; i < _actors.Length; i++)
        {
            if (_actors[i] is IWaitingActor actor)
            {
                answers.Add(actor.Prepare(step, isLast, dispatch.Span[i]).AsTask());
            }
        }

        // Of several failures, the first actor's is reported, whichever came first.
        await Task.WhenAll(answers).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        answers.ForEach(answer => answer.GetAwaiter().GetResult());
    }

    public void Exchange(int step, ReadOnlySpan<Dispatch> dispatch, Span<Offer> offers, Span<double> readings)
    {
        var isLast = step + 1 >= _steps;
        var at = 0;
        for (var i = 0; i < _actors.Length; i++)
        {
            _actors[i].Exchange(step, isLast, dispatch[i], ref offers[i], readings.Slice(at, _readings[i]));
            at += _readings[i];
        }
    }

    public void StartAt(int actor, int step, double? level, ref Offer offer) =>
        _actors[actor].StartAt(step, level, ref offer);

    /// <summary>Takes one actor through the first steps of a run, whose dispatch is known.</summary>
    public void Follow(int actor, ReadOnlySpan<Dispatch> course, ref Offer offer)
    {
        var readings = new double[_readings[actor]];
        for (var step = -1; step < course.Length; step++)
        {
            _actors[actor].Exchange(step, isLast: false, step < 0 ? default : course[step], ref offer, readings);
        }
    }

    public Figure[][] Report() => Array.ConvertAll(_actors, actor => actor.Report());

    public byte[][] Save() => Array.ConvertAll(_actors, Snapshot.Take);

    public void Restore(byte[][] snapshots)
    {
        for (var i = 0; i < _actors.Length; i++)
        {
            Snapshot.Restore(_actors[i], snapshots[i]);
        }
    }

    public void Dispose()
    {
        foreach (var actor in _actors.OfType<IWaitingActor>())
        {
            actor.Dispose();
        }
    }
}

/// <summary>All actors beside their coordinator, with no messages.</summary>
internal sealed class PackedActors(Case system) : IActorHost, IDisposable
{
    public ActorGroup Group { get; } = new(system, system.Roster.Slots);

    public async ValueTask Exchange(int step, Dispatch[] dispatch, Offer[] offers, double[] readings)
    {
        if (Group.Waits)
        {
            await Group.Prepare(step, dispatch);
        }

        Group.Exchange(step, dispatch, offers, readings);
    }

    public void Dispose() => Group.Dispose();

    public ValueTask<Figure[][]> Report() => new(Group.Report());

    public ValueTask<byte[][]> Save() => new(Group.Save());

    public ValueTask Restore(int step, byte[][] snapshots)
    {
        Group.Restore(snapshots);
        return ValueTask.CompletedTask;
    }
}
