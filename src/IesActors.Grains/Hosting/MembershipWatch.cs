using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;

namespace IesActors.Grains.Hosting;

/// <summary>
/// Notices when Redis has forgotten this silo, which nobody can then find, or the newest changes to its list of silos. A silo ignores
/// a list older than its own, and would go on sending work to dead ones. Only a new start mends either.
/// </summary>
internal sealed class MembershipWatch(
    IMembershipTable table,
    ILocalSiloDetails silo,
    ISiloStatusOracle status,
    IClusterMembershipService membership
) : BackgroundService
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
            var known = membership.CurrentSnapshot.Version.Value;
            var stored = await table.ReadRowAsync(silo.SiloAddress, cancel);
            return stored.Members.Count == 0 || stored.Version.Version < known;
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
