using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IesActors.Grains.Hosting;

/// <summary>A client's way to the grains: silos inside this process, or a connection to a cluster.</summary>
internal sealed class Cluster(IHost[] hosts, ClusterAccess? access) : IAsyncDisposable
{
    // Long enough for a dead silo to be noticed and its grains to move.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public IGrainFactory Grains { get; } = hosts[0].Services.GetRequiredService<IGrainFactory>();

    public static async Task<Cluster> Embed(int? workers = null, int silos = 1, WatchAddress? watch = null)
    {
        var (hosts, name, firstPort) = (new IHost[silos], $"embedded-{Guid.NewGuid():N}", SiloHosts.FreePort());
        for (var i = 0; i < silos; i++)
        {
            hosts[i] = SiloHosts.Embedded(
                i == 0 ? firstPort : SiloHosts.FreePort(),
                name,
                firstPort,
                workers ?? Environment.ProcessorCount,
                watch
            );
            await hosts[i].StartAsync();
        }

        foreach (var host in silos > 1 ? hosts : [])
        {
            await host.Services.GetRequiredService<IClusterMembershipService>().Refresh();
        }

        return new Cluster(hosts, null);
    }

    public static async Task<Cluster> Connect(ClusterAccess access, WatchAddress? watch = null)
    {
        await access.Probe();
        var host = SiloHosts.Client(access, watch);
        try
        {
            await host.StartAsync();
        }
        catch (Exception error) when (Faults.IsOfStorage(error))
        {
            host.Dispose();
            throw new ClusterException(access.NoAnswer);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            host.Dispose();
            throw new ClusterException(
                $"No silo answers in the cluster at {access.Address}. Start one with: ies-silo --cluster {access.Address}. "
                    + "If its silos use TLS, give a --certificate that they trust."
            );
        }

        var cluster = new Cluster([host], access);
        if (
            await cluster.Persist(cluster.Grains.GetGrain<IRunDirectory>(0).Protocol)
            is not RunDirectory.CurrentProtocol
                and var protocol
        )
        {
            await cluster.DisposeAsync();
            throw new ClusterException(
                $"The silos speak protocol {protocol} and this client {RunDirectory.CurrentProtocol}. Install the same release on both."
            );
        }

        return cluster;
    }

    /// <summary>Repeats a call while silos come and go. If Redis is what fails, it says so at once.</summary>
    public async Task<T> Persist<T>(Func<Task<T>> call)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(TimeSpan.FromSeconds(0.25)))
        {
            try
            {
                var answer = call();
                while (access is not null && await Task.WhenAny(answer, Task.Delay(TimeSpan.FromSeconds(2))) != answer)
                {
                    await access.Probe();
                }

                return await answer;
            }
            catch (Exception error)
                when (access is not null
                    && Faults.IsPassing(error)
                    && waited.Elapsed < (Faults.IsOfStorage(error) ? TimeSpan.FromSeconds(3) : Patience)
                )
            {
                await access.Probe();
            }
        }
    }

    public Task Persist(Func<Task> call) =>
        Persist(async () =>
        {
            await call();
            return true;
        });

    /// <summary>Makes a case known to the silos, sending it only if they lack it.</summary>
    public async Task Publish(SharedCase shared, string hash)
    {
        hosts[0].Services.GetService<CaseCache>()?.Add(hash, shared);
        var grain = Grains.GetGrain<ICaseGrain>(hash);
        if ((access is not null || hosts.Length > 1) && !await Persist(grain.Exists))
        {
            await CaseTransfer.Send(this, shared.Bundle, hash);
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in hosts.Reverse())
        {
            await host.StopAsync();
            host.Dispose();
        }
    }
}
