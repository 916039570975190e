using IesActors.Optimization.Decomposing;

namespace IesActors.Grains.Work;

/// <summary>
/// Deals the blocks of a sizing to the silos, round after round. A silo first gets those that it holds already, and then takes on
/// others. So a fast or new silo does more, and what a lost one held goes to the rest.
/// </summary>
internal sealed class GrainBlocks(Job job, Block[] blocks) : IBlockHost
{
    // An item should outlast its messages. A warm solve takes about a microsecond for each column.
    private const int ColumnsPerItem = 8000;

    private readonly Lanes _lanes = new(job, $"{job.GrainKey}/{Guid.NewGuid():N}");
    private readonly List<Range> _items = ItemsOf(blocks);
    private readonly HashSet<(Lane Lane, Range Item)> _held = [];

    public async Task<BlockAnswer?[]> Solve(BlockTask[] tasks)
    {
        var answers = new BlockAnswer?[tasks.Length];
        var waiting = _items.ToList();
        var running = new List<Dealt>();
        try
        {
            while (waiting.Count + running.Count > 0)
            {
                while (waiting.Count > 0 && _lanes.Free(running.ConvertAll(work => work.Lane)) is { } lane)
                {
                    running.Add(Deal(lane, TakeFor(lane, waiting), tasks));
                }

                await _lanes.AwaitAny(running.Select(work => work.Answer));
                foreach (var work in running.FindAll(work => work.Answer.IsCompleted))
                {
                    running.Remove(work);
                    if (await work.Lane.Collect(work.Answer) is { } result)
                    {
                        work.Lane.Workers = result.Workers;
                        result.Answers.CopyTo(answers.AsSpan(work.Item));
                    }
                    else
                    {
                        _held.RemoveWhere(held => held.Lane == work.Lane);
                        waiting.Add(work.Item);
                    }
                }
            }
        }
        finally
        {
            running.ForEach(work => work.Answer.Ignore());
        }

        return answers;
    }

    public void Dispose()
    {
        foreach (var lane in _lanes.All)
        {
            GrainOn(lane).Stop().Ignore();
        }
    }

    private static List<Range> ItemsOf(Block[] blocks)
    {
        var each = Math.Max(1, ColumnsPerItem / Math.Max(1, blocks[0].Columns.Length));
        return [.. Enumerable.Range(0, blocks.Length).Chunk(each).Select(item => item[0]..(item[^1] + 1))];
    }

    private IBlockGrain GrainOn(Lane lane) => job.Silo.Grains.GetGrain<IBlockGrain>(lane.Key);

    // Each silo works from the front, so what is last would wait the longest for the one that holds it.
    private Range TakeFor(Lane lane, List<Range> waiting)
    {
        var own = waiting.FindIndex(item => _held.Contains((lane, item)));
        var place = own >= 0 ? own : waiting.Count - 1;
        var taken = waiting[place];
        waiting.RemoveAt(place);
        return taken;
    }

    private Dealt Deal(Lane lane, Range range, BlockTask[] tasks)
    {
        var item = new BlockItem(
            range.Start.Value,
            tasks[range],
            _held.Add((lane, range)) ? blocks[range] : null,
            System.Diagnostics.Activity.Current?.Id
        );
        return new(lane, range, Placement.On(lane.Silo, () => GrainOn(lane).Solve(Parcel.Of(item))));
    }

    private sealed record Dealt(Lane Lane, Range Item, Task<Parcel<BlockAnswers>> Answer);
}
