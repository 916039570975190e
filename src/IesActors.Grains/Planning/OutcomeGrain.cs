using System.Collections.Concurrent;
using IesActors.Grains.Work;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using Orleans.Concurrency;

namespace IesActors.Grains.Planning;

/// <summary>A stage's cuts from the number First on. The grain may have some of them already.</summary>
internal sealed record LaterCuts(int Stage, int First, Cut[] Cuts);

/// <summary>Work for one thread: stages whose facts are wanted, or batches with the cuts that they need.</summary>
internal sealed record OutcomeItem(CaseKey Case, int Outcomes, string? TraceParent)
{
    public int[] Stages { get; init; } = [];

    public TrialBatch[] Batches { get; init; } = [];

    public LaterCuts[] Cuts { get; init; } = [];
}

/// <summary>Workers is how many items the silo can solve at a time.</summary>
internal sealed record OutcomeAnswers(int Workers, StageFacts[] Facts, BatchResult[] Results);

/// <summary>Solves batches of any stage for one SDDP run on one silo. It keeps the stages' programs and cuts, and no solver.</summary>
[Alias("ies.outcomes")]
internal interface IOutcomeGrain : ILaneGrain
{
    [Alias("solve"), ResponseTimeout("12:00:00")]
    Task<Parcel<OutcomeAnswers>> Solve(Parcel<OutcomeItem> item);
}

[GrainType("ies.outcomes"), Reentrant]
internal sealed class OutcomeGrain(CaseCache cases, SolverThreads solvers) : LaneGrain, IOutcomeGrain
{
    private readonly ConcurrentDictionary<int, Lazy<OutcomeSolver>> _stages = [];
    private readonly Dictionary<int, List<Cut>> _cuts = [];

    public async Task<Parcel<OutcomeAnswers>> Solve(Parcel<OutcomeItem> item)
    {
        DelayDeactivation(StageGrain.Lease);
        var (key, outcomes, parent) = item.Value;
        var cuts = item.Value.Cuts.ToDictionary(later => later.Stage, Merge);
        var stop = Stopped;
        var shared = await cases.Get(key);
        OutcomeSolver StageOf(int stage)
        {
            stop.ThrowIfCancellationRequested();
            return _stages.GetOrAdd(stage, _ => new(() => new(shared.Outcomes(key.Seed, outcomes), stage))).Value;
        }

        BatchResult SolveBatch(TrialBatch batch)
        {
            using var span = new StageSpan(batch.Stage, parent);
            var result = StageOf(batch.Stage).Solve(batch, cuts[batch.Stage], stop);
            span.Describe(cuts[batch.Stage].Count, result.Retries);
            return result;
        }

        return await solvers.Run(() =>
            Parcel.Of(
                new OutcomeAnswers(
                    solvers.Count,
                    Array.ConvertAll(item.Value.Stages, stage => StageOf(stage).Facts()),
                    Array.ConvertAll(item.Value.Batches, SolveBatch)
                )
            )
        );
    }

    // A list is replaced and never changed, since a thread may still be reading it.
    private List<Cut> Merge(LaterCuts later)
    {
        var known = _cuts.GetValueOrDefault(later.Stage) ?? [];
        if (later.First > known.Count)
        {
            throw new StateLostException("A silo lost its cuts.");
        }

        if (later.First + later.Cuts.Length > known.Count)
        {
            known = [.. known, .. later.Cuts.AsSpan(known.Count - later.First)];
            _cuts[later.Stage] = known;
        }

        return known;
    }
}
