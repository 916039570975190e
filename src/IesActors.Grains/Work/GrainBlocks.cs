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

    private readonly Lanes<IBlockGrain> _lanes = new(job, $"{job.GrainKey}/{Guid.NewGuid():N}");
    private readonly List<Range> _items = ItemsOf(blocks);
    private readonly HashSet<(Lane Lane, Range Item)> _held = [];

    public async Task<BlockAnswer?[]> Solve(BlockTask[] tasks)
    {
        var answers = new BlockAnswer?[tasks.Length];
        var waiting = _items.ToList();
        using var deals = new Deals<Range, BlockAnswers>(_lanes, job.Cancelled);
        while (waiting.Count + deals.Count > 0)
        {
            while (waiting.Count > 0 && deals.FreeLane() is { } lane)
            {
                var range = TakeFor(lane, waiting);
                var item = ItemFor(lane, range, tasks);
                deals.Start(lane, range, () => _lanes.GrainOn(lane).Solve(Parcel.Of(item)));
            }

            foreach (var (lane, range, result) in await deals.Ended())
            {
                if (result is null)
                {
                    _held.RemoveWhere(held => held.Lane == lane);
                    waiting.Add(range);
                    continue;
                }

                lane.Workers = result.Workers;
                result.Answers.CopyTo(answers.AsSpan(range));
            }
        }

        return answers;
    }

    public void Dispose() => _lanes.Dispose();

    private static List<Range> ItemsOf(Block[] blocks)
    {
        var each = Math.Max(1, ColumnsPerItem / Math.Max(1, blocks[0].Columns.Length));
        return [.. Enumerable.Range(0, blocks.Length).Chunk(each).Select(item => item[0]..(item[^1] + 1))];
    }

    // Each silo works from the front, so what is last would wait the longest for the one that holds it.
    private Range TakeFor(Lane lane, List<Range> waiting)
    {
        var own = waiting.FindIndex(item => _held.Contains((lane, item)));
        var place = own >= 0 ? own : waiting.Count - 1;
        var taken = waiting[place];
        waiting.RemoveAt(place);
        return taken;
    }

    private BlockItem ItemFor(Lane lane, Range range, BlockTask[] tasks) =>
        new(
            range.Start.Value,
            tasks[range],
            _held.Add((lane, range)) ? blocks[range] : null,
            System.Diagnostics.Activity.Current?.Id
        );
}
