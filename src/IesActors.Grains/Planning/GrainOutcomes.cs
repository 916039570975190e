using IesActors.Grains.Work;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;

namespace IesActors.Grains.Planning;

/// <summary>
/// Deals the batches of an SDDP run to the workers of all silos. Any worker can take any batch, so a fast or new silo does more,
/// and the work of a lost one goes to the rest.
/// </summary>
internal sealed class GrainOutcomes(Job job, int stages) : IOutcomeHost, IDisposable
{
    private readonly Lanes<IOutcomeGrain> _lanes = new(job, job.GrainKey);

    // How many cuts of each stage a silo is known to have.
    private readonly Dictionary<Lane, int[]> _delivered = [];

    public Task<StageFacts[]> Start() =>
        Deal(stages, (_, some) => NewItem() with { Stages = some }, answers => answers.Facts);

    public Task<BatchResult[]> Solve(TrialBatch[] batches, List<Cut>[] cuts)
    {
        OutcomeItem ItemFor(Lane lane, int[] some)
        {
            var delivered = Delivered(lane);
            var later = some.Select(i => batches[i].Stage)
                .Distinct()
                .Select(stage => new LaterCuts(stage, delivered[stage], [.. cuts[stage].Skip(delivered[stage])]));
            return NewItem() with { Batches = Array.ConvertAll(some, i => batches[i]), Cuts = [.. later] };
        }

        return Deal(batches.Length, ItemFor, answers => answers.Results);
    }

    public void Dispose() => _lanes.Dispose();

    private async Task<T[]> Deal<T>(int count, Func<Lane, int[], OutcomeItem> itemFor, Func<OutcomeAnswers, T[]> read)
    {
        var results = new T[count];
        var waiting = Enumerable.Range(0, count).ToList();

        // The work outlives a stop, because the policy so far is still simulated.
        using var deals = new Deals<(int[] Places, OutcomeItem Item), OutcomeAnswers>(_lanes, job.Abandoned);
        while (waiting.Count + deals.Count > 0)
        {
            while (waiting.Count > 0 && deals.FreeLane() is { } lane)
            {
                // Large items spare messages, and small ones at the end let the workers finish together.
                int[] some = [.. waiting.Take(Math.Max(1, waiting.Count / (2 * _lanes.Capacity)))];
                waiting.RemoveRange(0, some.Length);
                var item = itemFor(lane, some);
                deals.Start(lane, (some, item), () => _lanes.GrainOn(lane).Solve(Parcel.Of(item)));
            }

            foreach (var (lane, (places, item), answers) in await deals.Ended())
            {
                if (answers is null)
                {
                    _delivered.Remove(lane);
                    waiting.AddRange(places);
                    continue;
                }

                lane.Workers = answers.Workers;
                Array.ForEach(item.Cuts, later => Delivered(lane)[later.Stage] = later.First + later.Cuts.Length);
                foreach (var (place, result) in places.Zip(read(answers)))
                {
                    results[place] = result;
                }
            }
        }

        return results;
    }

    private OutcomeItem NewItem() =>
        new(job.Case, job.Request.Plan.Sddp.Outcomes, System.Diagnostics.Activity.Current?.Id);

    private int[] Delivered(Lane lane)
    {
        _delivered.TryAdd(lane, new int[stages]);
        return _delivered[lane];
    }
}
