using IesActors.Grains;
using IesActors.Studies;
using IesActors.Studies.Planning;
using IesActors.Studies.Planning.Stochastic;
using IesActors.Studies.Scenarios;

namespace IesActors.Tests.Planning;

/// <summary>SDDP's results depend neither on who solves a batch, nor on where a run was taken up again.</summary>
public class SddpSpreadTests
{
    // In turn: a whole tree; a sample that is judged; one that runs out of iterations, with more scenarios than are solved at once.
    [Theory]
    [InlineData(11, 5000, 20)]
    [InlineData(30, 5000, 60)]
    [InlineData(30, 3, 1100)]
    public async Task ARunGoesOnFromACheckpointToTheSameBytes(int outcomes, int iterations, int scenarios)
    {
        var options = new SddpOptions
        {
            Outcomes = outcomes,
            MostIterations = iterations,
            Scenarios = scenarios,
        };
        var host = new Crowd(OutcomesOf(options));
        var checkpoints = new EveryCheckpoint();
        var whole = await Train(host, options, checkpoints);
        var (trials, saved) = (host.Trials, checkpoints.Saved);
        Assert.Equal(whole, await Train(host, options, NoCheckpoints.Instance));

        // The last few lie within the policy's final trial.
        var picks = Enumerable
            .Range(1, 3)
            .Select(third => third * (saved.Count - 5) / 3)
            .Concat([saved.Count - 3, saved.Count - 2]);
        foreach (var pick in picks)
        {
            host = new Crowd(OutcomesOf(options));
            Assert.Equal(whole, await Train(host, options, new EveryCheckpoint(saved[pick])));
            Assert.InRange(host.Trials, 1, trials - 1);
        }
    }

    [Fact]
    public async Task AStagesOutcomesAreSolvedAtOnceAndInAnyOrder()
    {
        var options = new SddpOptions
        {
            Outcomes = 100,
            MostIterations = 6,
            Scenarios = 50,
        };
        var outcomes = OutcomesOf(options);
        var crowd = new Crowd(outcomes);
        var inTurn = await Sddp.Run(outcomes, new() { Sddp = options }, 1, new LocalOutcomes(outcomes), new());
        Assert.Equal(Parcel.ToJson(inTurn), await Train(crowd, options, NoCheckpoints.Instance));
        Assert.InRange(crowd.MostAtOnce, 30, 100);
    }

    private static async Task<byte[]> Train(Crowd host, SddpOptions options, ICheckpoints checkpoints) =>
        Parcel.ToJson(
            await Sddp.Run(host.Outcomes, new() { Sddp = options }, 1, host, new() { Checkpoints = checkpoints })
        );

    // Two lakes feed one town, so many decisions are equally cheap, and a solver's past would show.
    private static OutcomeSet OutcomesOf(SddpOptions options)
    {
        var source = Cases.Source(
            Planned.Yaml(
                3,
                """
                town: {type: load, bus: b, demand: 200 MW}
                oil: {type: thermal, bus: b, capacity: 1000 MW, cost: {values: [50, 100, 150], unit: $/MWh}}
                east: {type: reservoir, inflow: 50 m3/h, max_volume: 200 m3, initial_volume: 150 m3, final_volume: 40 m3}
                west: {type: reservoir, inflow: 30 m3/h, max_volume: 120 m3, initial_volume: 100 m3}
                east_dam: {type: hydro, bus: b, reservoir: east, capacity: 150 MW, production_ratio: 3600 MW/(m3/s)}
                west_dam: {type: hydro, bus: b, reservoir: west, capacity: 150 MW, production_ratio: 3600 MW/(m3/s)}
                """
            )
                + "\nuncertainty: {rain: {applies_to: assets.east.inflow, per: stage, factor: {distribution: lognormal, std: 0.5}}}"
        );
        return new(source, new Uncertainty(source, Study.Plan), seed: 1, options.Outcomes);
    }

    /// <summary>Solves each batch on a thread of the pool, the last first, and passes it both ways as between silos.</summary>
    private sealed class Crowd(OutcomeSet outcomes) : IOutcomeHost
    {
        private readonly LocalOutcomes _local = new(outcomes);

        public OutcomeSet Outcomes { get; } = outcomes;

        public int Trials { get; private set; }

        public int MostAtOnce { get; private set; }

        public async Task<StageFacts[]> Start() => Sent(await _local.Start());

        public async Task<BatchResult[]> Solve(TrialBatch[] batches, List<Cut>[] cuts)
        {
            Trials += batches.Sum(batch => batch.Trials.Length);
            MostAtOnce = Math.Max(MostAtOnce, batches.Length);
            var solving = Sent(batches).Reverse().Select(batch => Task.Run(() => _local.Solve([batch], cuts)));
            return Sent((await Task.WhenAll(solving)).SelectMany(results => results).Reverse().ToArray());
        }

        private static T Sent<T>(T value) => Parcel.FromJson<T>(Parcel.ToJson(value));
    }
}
