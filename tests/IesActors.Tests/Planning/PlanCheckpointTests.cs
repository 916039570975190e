using IesActors.Grains;
using IesActors.Studies;
using IesActors.Studies.Planning;

namespace IesActors.Tests.Planning;

public class PlanCheckpointTests
{
    [Fact]
    public async Task TheSearchForSegmentsGoesOnToTheSameBytes()
    {
        var system = CaseSource.Open(Places.Reference("cases/national/case.yaml")).Load(Study.Plan);
        var checkpoints = new EveryCheckpoint();
        var whole = await Plan(system, new(), new() { Checkpoints = checkpoints });
        Assert.True(Parcel.FromJson<PlanCheckpoint>(checkpoints.Saved[^1]).Search.Round > 0);
        Assert.Equal(
            whole,
            await Plan(system, new(), new() { Checkpoints = new EveryCheckpoint(checkpoints.Saved[^1]) })
        );
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task APlanGoesOnFromEveryCheckpointToTheSameBytes(bool pressures, bool paper)
    {
        var system = Cases.Source(new RandomPlan(new Random(4), pressures).Yaml()).Load(Study.Plan);
        var options = new PlanOptions { Gap = 1e-7, Scheme = paper ? PlanScheme.Paper : PlanScheme.Relaxed };
        var checkpoints = new EveryCheckpoint();
        var whole = await Plan(system, options, new() { Checkpoints = checkpoints });
        Assert.Equal(whole, await Plan(system, options, new() { HasSpareWorker = true }));
        Assert.NotEmpty(checkpoints.Saved);
        foreach (var saved in checkpoints.Saved)
        {
            Assert.Equal(whole, await Plan(system, options, new() { Checkpoints = new EveryCheckpoint(saved) }));
        }
    }

    // A plan as small as this would not pause within DDP by itself.
    [Fact]
    public async Task DdpGoesOnFromEveryPauseToTheSameCutsAndPlan()
    {
        var system = CaseSource.Open(Places.Example("three-bus")).Load(Study.Plan);
        var pauses = new List<byte[]>();
        async Task<byte[]> Run(PlanCheckpoint last)
        {
            using var stages = new LocalStages(system, CancellationToken.None);
            var numbers = Enumerable.Range(0, system.Plan.Stages);
            await Task.WhenAll(numbers.Select(stages.Start));
            var future = new FutureCosts(last?.Ddp.Facts ?? await Task.WhenAll(numbers.Select(stages.Facts)));
            var state = new PlanState(1e-6);
            if (last is not null)
            {
                state.Restore(last.Bounds);
            }

            var ddp = new Ddp(stages, future, state, Ddp.Mode.Linear, last?.Ddp)
            {
                IterationsApart = 6,
                CheckFeasible = () => Task.CompletedTask,
                Pause = saved =>
                {
                    pauses.Add(Parcel.ToJson(new PlanCheckpoint(state.Save(), null, null, saved, null)));
                    return Task.CompletedTask;
                },
            };
            await ddp.Run(1e-6, CancellationToken.None);
            return [.. Parcel.ToJson(future.Cuts), .. Parcel.ToJson(state.Save())];
        }

        var whole = await Run(null);
        Assert.InRange(pauses.Count, 2, 20);
        foreach (var pause in pauses.ToList())
        {
            Assert.Equal(whole, await Run(Parcel.FromJson<PlanCheckpoint>(pause)));
        }
    }

    private static async Task<byte[]> Plan(Case system, PlanOptions options, PlanControl control)
    {
        using var stages = new LocalStages(system, CancellationToken.None);
        var result = await new Planner(system, options, stages, Task.Run, control).Run();
        return [.. Parcel.ToJson(result.Summary), .. Parcel.ToJson(result.Tables), .. Parcel.ToJson(result.Policy)];
    }
}
