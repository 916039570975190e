using IesActors.Grains;
using IesActors.Grains.Runs;
using IesActors.Studies.Scenarios;
using Orleans.Storage;
using StackExchange.Redis;

namespace IesActors.Tests.Grains;

/// <summary>A coordinator and a client on a store that forgets and fails, as Redis may.</summary>
public sealed class JournalTests
{
    private const int Scenarios = 60;

    [Fact]
    public void AClientHasEachScenarioOnceOrIsTold()
    {
        var (whole, told) = (0, 0);
        Seeded.Check(300, random =>
        {
            var store = new ForgetfulStore();
            var check = new JournalCheck();
            var taken = new List<int>();
            void Fetch(int most)
            {
                for (; most > 0 && store.Entries.TryGetValue(check.Held.Entries, out var entry); most--)
                {
                    check.Take(entry);
                    taken.AddRange(entry.Scenarios?.Results.Select(result => result.Number) ?? []);
                }
            }

            try
            {
                var end = Coordinate(store, random, () => Fetch(random.Next(3))).Result;
                Fetch(int.MaxValue);
                check.Close(new("run", new(RunKind.Plan, ""), default, RunState.Done) { End = end });
                Assert.Equal(Enumerable.Range(1, Scenarios), taken);
                whole++;
            }
            catch (Exception error) when (error.GetBaseException() is ClusterException lost)
            {
                Assert.Contains("Redis", lost.Message);
                told++;
            }
        });
        Assert.True(whole > 30 && told > 30, $"{whole} whole, {told} told");
    }

    [Fact]
    public async Task EntriesThatFollowedALostOneAreNeverRecalled()
    {
        var store = new ForgetfulStore();
        var first = new Journal(store, "run", () => { });
        foreach (var (from, count) in new[] { (1, 5), (6, 5), (11, 5) })
        {
            await first.Append(Batch(from, count), CancellationToken.None);
        }

        store.Entries.Remove(1);
        var second = new Journal(store, "run", () => { });
        Assert.Equal(5, await Recalled(second));
        await second.Append(Batch(6, 2), CancellationToken.None);

        Assert.Equal(7, await Recalled(new Journal(store, "run", () => { })));
        Assert.Equal([0, 1], store.Entries.Keys.Order());
    }

    [Fact]
    public async Task AWriteWaitsWhileRedisIsFull()
    {
        var store = new ForgetfulStore { Refusals = 1 };
        var news = new List<string>();
        Journal journal = null;
        journal = new Journal(store, "run", () => news.Add(journal.Blocked));
        await journal.Append(Batch(1, 5), CancellationToken.None);
        Assert.Contains("Raise its maxmemory", news[0]);
        Assert.Equal((null, 1), (journal.Blocked, store.Entries.Count));
    }

    [Fact]
    public async Task ACheckpointHoldsOnlyWithTheEntriesBeforeItAndInItsOwnBuild()
    {
        var store = new ForgetfulStore();
        var first = new Journal(store, "run", () => { });
        await first.Append(Batch(1, 5), CancellationToken.None);
        var checkpoint = new Checkpoint(Checkpoint.ThisBuild, 0, first.End, TimeSpan.Zero, 0.5, []);
        await first.Keep(checkpoint);
        await first.Append(Batch(6, 5), CancellationToken.None);
        async Task<Checkpoint> Found()
        {
            var next = new Journal(store, "run", () => { });
            await Recalled(next);
            return await next.LastCheckpoint();
        }

        Assert.Same(checkpoint, await Found());

        store.Refusals = 1;
        await first.Keep(checkpoint with { Done = 0.9 });
        Assert.Same(checkpoint, await Found());

        await first.Keep(checkpoint with { Build = "another" });
        Assert.Null(await Found());

        await first.Keep(checkpoint);
        store.Entries.Clear();
        await new Journal(store, "run", () => { }).Append(Batch(1, 3), CancellationToken.None);
        Assert.Null(await Found());
    }

    [Fact]
    public async Task TheClockAndTheStateGoOnFromACheckpoint()
    {
        Checkpoint kept = null;
        Task Keep(byte[] state, TimeSpan spent) =>
            Task.FromResult(kept = new(Checkpoint.ThisBuild, 0, JournalEnd.Empty, spent, 0, state));

        double[] levels = [0.1 + 0.2, double.PositiveInfinity];
        await new Checkpoints(last: null, Keep).Save(levels);
        var second = new Checkpoints(kept with { Spent = TimeSpan.FromHours(3) }, Keep);
        Assert.Equal(levels, second.Last<double[]>());

        await second.Save(levels);
        Assert.True(kept.Spent >= TimeSpan.FromHours(3));
    }

    private static JournalEntry Batch(int first, int count) =>
        new()
        {
            Scenarios = new([], [.. Enumerable.Range(first, count).Select(number => new ScenarioResult(number, []))]),
        };

    private static async Task<int> Recalled(Journal journal)
    {
        var done = 0;
        while (await journal.Recall() is { } entry)
        {
            done += entry.Scenarios.Results.Length;
        }

        return done;
    }

    // Now and then the store loses its newest entries, and the coordinator may or may not start again.
    private static async Task<JournalEnd> Coordinate(ForgetfulStore store, Random random, Action meanwhile)
    {
        var journal = new Journal(store, "run", meanwhile);
        for (var done = 0; ; )
        {
            var count = Math.Min(random.Next(1, 9), Scenarios - done);
            var restarts = false;
            try
            {
                await journal.Append(
                    count > 0 ? Batch(done + 1, count) : new() { Summary = new() },
                    CancellationToken.None
                );
                done += count;
                if (count == 0)
                {
                    return journal.End;
                }
            }
            catch (InconsistentStateException)
            {
                restarts = true;
            }

            if (random.Next(10) == 0)
            {
                store
                    .Entries.Keys.OrderDescending()
                    .Take(random.Next(4))
                    .ToList()
                    .ForEach(index => store.Entries.Remove(index));
                restarts |= random.Next(2) == 0;
            }

            if (restarts)
            {
                journal = new Journal(store, "run", meanwhile);
                done = await Recalled(journal);
            }
        }
    }

    private sealed class ForgetfulStore : IJournals
    {
        public Dictionary<int, JournalEntry> Entries { get; } = [];

        public int Refusals { get; set; }

        public bool IsDurable => true;

        public Task Append(string run, int index, JournalEntry entry, CancellationToken cancel) =>
            Refusals-- > 0 ? throw new RedisException("OOM command not allowed when used memory > 'maxmemory'.")
            : Entries.TryAdd(index, entry) ? Task.CompletedTask
            : throw new InconsistentStateException("taken");

        public Task<JournalEntry> Read(string run, int index) => Task.FromResult(Entries.GetValueOrDefault(index));

        public Checkpoint Checkpoint { get; private set; }

        public Task Keep(string run, Checkpoint checkpoint) =>
            Refusals-- > 0 ? throw new RedisException("OOM") : Task.FromResult(Checkpoint = checkpoint);

        public Task<Checkpoint> Kept(string run) => Task.FromResult(Checkpoint);

        public void Release(string run, int index) { }

        public Task Delete(string run, int first, int end)
        {
            for (var index = first; Entries.Remove(index) || index < end; )
            {
                index++;
            }

            return Task.CompletedTask;
        }
    }
}
