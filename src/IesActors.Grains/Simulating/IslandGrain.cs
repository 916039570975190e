using IesActors.Model.Grids;
using IesActors.Studies.Simulating.Islands;
using Orleans.Concurrency;

namespace IesActors.Grains.Simulating;

/// <summary>Workers is how many flows the silo can solve at a time.</summary>
[GenerateSerializer, Immutable, Alias("ies.island-answer")]
internal sealed record IslandAnswer(int Workers, double[] Solution);

/// <summary>Solves the power flows of one group of islands, for one run on one silo.</summary>
[Alias("ies.island")]
internal interface IIslandGrain : IGrainWithStringKey
{
    [Alias("solve"), ResponseTimeout("00:05:00")]
    Task<IslandAnswer> Solve(CaseKey key, int step, int group, Immutable<double[]> task);

    [Alias("stop"), OneWay]
    Task Stop();
}

[GrainType("ies.island")]
internal sealed class IslandGrain(CaseCache cases, SolverThreads solvers) : Grain, IIslandGrain
{
    private Case? _system;
    private PowerSystem? _switched;
    private IslandGroup? _group;

    public async Task<IslandAnswer> Solve(CaseKey key, int step, int group, Immutable<double[]> task)
    {
        var system = _system ??= await cases.Load(key, Study.Simulate);
        return await solvers.Run(() =>
        {
            var power = system.Power.At(step, system.Assets);
            if (_group is null || power != _switched)
            {
                _group = IslandGroup.Of(power, IslandGroup.BusesOf(power.Network)[group]);
                _switched = power;
            }

            task.Value.CopyTo(_group.Message);
            _group.Solve();
            return new IslandAnswer(solvers.Count, _group.Message.ToArray());
        });
    }

    public Task Stop()
    {
        DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
