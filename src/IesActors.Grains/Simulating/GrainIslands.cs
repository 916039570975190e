using System.Diagnostics;
using IesActors.Networks;
using IesActors.Studies.Simulating.Islands;
using Orleans.Concurrency;

namespace IesActors.Grains.Simulating;

/// <summary>
/// Deals the groups of islands round the calling thread and the other workers of all silos. A group whose answer is late is solved
/// here, to the same bits, so a silo that is busy or lost holds up no step.
/// </summary>
internal sealed class GrainIslands(Job job) : IIslandHost, IDisposable
{
    // With its messages, a flow of any size takes up to so many times as long on another silo.
    private const int TimesAsLongElsewhere = 3;

    // After a late answer, all flows stay here for this many times the wait, which bounds what busy silos can cost.
    private const int RestAfterWait = 20;

    private static readonly TimeSpan LeastPatience = TimeSpan.FromMilliseconds(2);
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);

    private readonly Lock _gate = new();
    private readonly Dictionary<(SiloAddress Silo, int Group), Task<IslandAnswer?>> _calls = [];
    private readonly Dictionary<SiloAddress, int> _workers = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private Sent?[]? _ahead;
    private TimeSpan _restUntil;
    private TimeSpan _lastSolve;
    private volatile int _solvedElsewhere;

    /// <summary>The flows so far that a grain has solved in time.</summary>
    public int SolvedElsewhere => _solvedElsewhere;

    // The calling thread has its turn first, with the gas flow.
    public void SendAhead(int step, IslandGroup[] groups) => _ahead = Deal(step, groups, firstTurn: 1);

    public void Solve(int step, IslandGroup[] groups)
    {
        var calls = _ahead is { } ahead && Fit(ahead, step, groups) ? ahead : Deal(step, groups, firstTurn: 0);
        _ahead = null;

        var began = _clock.Elapsed;
        var isSolved = new bool[groups.Length];
        for (var i = 0; i < groups.Length; i++)
        {
            isSolved[i] = calls[i] is null && TrySolve(groups[i]);
        }

        var patience = Longer(_clock.Elapsed - began, _lastSolve) + LeastPatience;
        var deadline = _clock.Elapsed + patience;
        for (var i = 0; i < groups.Length; i++)
        {
            var left = Longer(deadline - _clock.Elapsed, TimeSpan.Zero);
            if (calls[i] is { } call && call.Answer.Wait(left, job.Cancelled) && call.Answer.Result is { } answer)
            {
                answer.Solution.CopyTo(groups[i].Message);
                _workers[call.Silo] = answer.Workers;
                _solvedElsewhere++;
            }
            else if (!isSolved[i])
            {
                _restUntil = _clock.Elapsed + (RestAfterWait * patience);
                SolveHere(groups[i]);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            foreach (var (silo, group) in _calls.Keys)
            {
                GrainOf(silo, group).Stop().Ignore();
            }
        }
    }

    private static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;

    // Only the answer to the very same task may be used.
    private static bool Fit(Sent?[] calls, int step, IslandGroup[] groups) =>
        calls.Length == groups.Length
        && calls
            .Zip(groups)
            .All(pair =>
                pair.First is not { } call || (call.Step == step && pair.Second.Message.SequenceEqual(call.Task))
            );

    /// <summary>Null for each group that stays here.</summary>
    private Sent?[] Deal(int step, IslandGroup[] groups, int firstTurn)
    {
        var workers = _clock.Elapsed < _restUntil ? [null] : Workers();
        var calls = new Sent?[groups.Length];
        for (var i = 0; i < groups.Length; i++)
        {
            calls[i] = workers[(firstTurn + i) % workers.Length] is { } silo ? Send(silo, step, i, groups[i]) : null;
        }

        return calls;
    }

    private void SolveHere(IslandGroup group)
    {
        var began = _clock.Elapsed;
        group.Solve();
        _lastSolve = _clock.Elapsed - began;
    }

    // A failure is met again in its turn, so that the run's error does not depend on the workers.
    private bool TrySolve(IslandGroup group)
    {
        try
        {
            SolveHere(group);
            return true;
        }
        catch (NoSolutionException)
        {
            return false;
        }
    }

    /// <summary>The silos of the workers, in the order in which they take groups. Null stands for this thread.</summary>
    private SiloAddress?[] Workers()
    {
        var placement = job.Silo.Placement;
        var most = job.Request.MostAtOnce ?? int.MaxValue;
        SiloAddress?[] near = [null, .. Enumerable.Repeat(placement.Local, Math.Min(most, job.Silo.Solvers.Count) - 1)];
        var far = placement
            .ActiveSilos()
            .Where(silo => !silo.Equals(placement.Local))
            .SelectMany(silo => Enumerable.Repeat(silo, _workers.GetValueOrDefault(silo, 1)));
        return
        [
            .. Enumerable.Repeat(near, TimesAsLongElsewhere).SelectMany(turn => turn),
            .. far.Take(most - near.Length),
        ];
    }

    /// <summary>Null while the grain still owes an earlier answer.</summary>
    private Sent? Send(SiloAddress silo, int step, int index, IslandGroup group)
    {
        lock (_gate)
        {
            if (_calls.GetValueOrDefault((silo, index)) is { IsCompleted: false })
            {
                return null;
            }

            var task = group.Message.ToArray();
            _calls[(silo, index)] = Call(silo, step, index, task);
            return new(silo, step, task, _calls[(silo, index)]);
        }
    }

    private async Task<IslandAnswer?> Call(SiloAddress silo, int step, int index, double[] task)
    {
        try
        {
            return await Placement.On(silo, () =>
                GrainOf(silo, index).Solve(job.Case, step, index, task.AsImmutable())
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Whatever went wrong there, the flow is solved here. A fault of its own then shows again.
            await Task.Delay(Rest);
            return null;
        }
    }

    private IIslandGrain GrainOf(SiloAddress silo, int group) =>
        job.Silo.Grains.GetGrain<IIslandGrain>($"{job.GrainKey}/{silo.ToParsableString()}/{group}");

    private sealed record Sent(SiloAddress Silo, int Step, double[] Task, Task<IslandAnswer?> Answer);
}
