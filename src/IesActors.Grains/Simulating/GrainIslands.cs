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
    private TimeSpan _restUntil;
    private volatile int _solvedElsewhere;

    /// <summary>The flows so far that a grain has solved in time.</summary>
    public int SolvedElsewhere => _solvedElsewhere;

    public void Solve(int step, IslandGroup[] groups)
    {
        var workers = _clock.Elapsed < _restUntil ? [null] : Workers();
        var answers = new Task<IslandAnswer?>?[groups.Length];
        for (var i = 0; i < groups.Length; i++)
        {
            answers[i] = workers[i % workers.Length] is { } silo ? Send(silo, step, i, groups[i]) : null;
        }

        var began = _clock.Elapsed;
        var isSolved = new bool[groups.Length];
        for (var i = 0; i < groups.Length; i++)
        {
            isSolved[i] = answers[i] is null && TrySolve(groups[i]);
        }

        var patience = _clock.Elapsed - began + LeastPatience;
        var deadline = _clock.Elapsed + patience;
        for (var i = 0; i < groups.Length; i++)
        {
            var left = TimeSpan.FromTicks(Math.Max(0, (deadline - _clock.Elapsed).Ticks));
            if (answers[i] is { } call && call.Wait(left, job.Cancelled) && call.Result is { } answer)
            {
                answer.Solution.CopyTo(groups[i].Message);
                _workers[workers[i % workers.Length]!] = answer.Workers;
                _solvedElsewhere++;
            }
            else if (!isSolved[i])
            {
                _restUntil = _clock.Elapsed + (RestAfterWait * patience);
                groups[i].Solve();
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

    // A failure is met again in its turn, so that the run's error does not depend on the workers.
    private static bool TrySolve(IslandGroup group)
    {
        try
        {
            group.Solve();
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
    private Task<IslandAnswer?>? Send(SiloAddress silo, int step, int index, IslandGroup group)
    {
        lock (_gate)
        {
            if (_calls.GetValueOrDefault((silo, index)) is { IsCompleted: false })
            {
                return null;
            }

            _calls[(silo, index)] = Call(silo, step, index, group.Message.ToArray());
            return _calls[(silo, index)];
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
}
