using Microsoft.Extensions.Hosting;

namespace IesActors.Grains.Runs;

internal sealed record RunListing(string Id, string CaseHash, bool IsRunning);

/// <summary>The runs of a cluster, oldest first.</summary>
[Alias("ies.runs")]
internal interface IRunDirectory : IGrainWithIntegerKey
{
    /// <summary>Changes whenever a client and a silo of different releases could misread each other. This method itself never changes.</summary>
    [Alias("protocol")]
    Task<int> Protocol();

    [Alias("note")]
    Task Note(string id, string caseHash, bool isRunning);

    /// <summary>Removes the run's case too, if no other run uses it.</summary>
    [Alias("forget")]
    Task Forget(string id);

    [Alias("list")]
    Task<Parcel<RunListing[]>> List();
}

[GrainType("ies.runs")]
internal sealed class RunDirectory([PersistentState("runs")] IPersistentState<Stored<RunListing[]>> stored)
    : Grain,
        IRunDirectory
{
    public const int CurrentProtocol = 2;

    private RunListing[] Runs => stored.State.Open() ?? [];

    public Task<int> Protocol() => Task.FromResult(CurrentProtocol);

    public Task Note(string id, string caseHash, bool isRunning)
    {
        var (runs, listing) = (Runs, new RunListing(id, caseHash, isRunning));
        return Save(
            runs.Any(run => run.Id == id) ? [.. runs.Select(run => run.Id == id ? listing : run)] : [.. runs, listing]
        );
    }

    public async Task Forget(string id)
    {
        var runs = Runs;
        await Save([.. runs.Where(run => run.Id != id)]);
        foreach (var hash in runs.Select(run => run.CaseHash).Except(Runs.Select(run => run.CaseHash)))
        {
            await GrainFactory.GetGrain<ICaseGrain>(hash).Delete();
        }
    }

    public Task<Parcel<RunListing[]>> List() => Task.FromResult(Parcel.Of(Runs));

    private Task Save(RunListing[] runs)
    {
        stored.State = Stored.Of(runs);
        return stored.WriteStateAsync();
    }
}

/// <summary>Calls each unfinished run now and then, which wakes its coordinator on a living silo if its own has died.</summary>
internal sealed class RunWatchdog(IGrainFactory grains) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            // Whatever fails is tried again at the next tick.
            await Wake().WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task Wake()
    {
        var runs = (await grains.GetGrain<IRunDirectory>(0).List()).Value;
        await Task.WhenAll(runs.Where(run => run.IsRunning).Select(run => grains.GetGrain<IRunGrain>(run.Id).Status()));
    }
}
