using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;

namespace IesActors.Grains.Hosting;

/// <summary>Notices when Redis has forgotten this silo. Nobody can find the silo then, and only a new start lists it again.</summary>
internal sealed class MembershipWatch(IMembershipTable table, ILocalSiloDetails silo, ISiloStatusOracle status)
    : BackgroundService
{
    private readonly TaskCompletionSource _forgotten = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Forgotten => _forgotten.Task;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (status.CurrentStatus == SiloStatus.Active && await IsMissing(stoppingToken))
            {
                _forgotten.SetResult();
                return;
            }
        }
    }

    private async Task<bool> IsMissing(CancellationToken cancel)
    {
        try
        {
            return (await table.ReadRowAsync(silo.SiloAddress, cancel)).Members.Count == 0;
        }
        catch (RedisClusteringException)
        {
            // Redis answers, and has no table at all.
            return true;
        }
        catch (Exception error) when (Faults.IsPassing(error))
        {
            return false;
        }
    }
}
