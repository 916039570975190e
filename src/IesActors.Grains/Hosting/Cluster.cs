using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace IesActors.Grains.Hosting;

/// <summary>A client's way to the grains: silos inside this process, or a connection to a cluster.</summary>
internal sealed class Cluster(IHost[] hosts) : IAsyncDisposable
{
    public IGrainFactory Grains { get; } = hosts[0].Services.GetRequiredService<IGrainFactory>();

    public static async Task<Cluster> Embed(int silos = 1)
    {
        var (hosts, name, firstPort) = (new IHost[silos], $"embedded-{Guid.NewGuid():N}", SiloHosts.FreePort());
        for (var i = 0; i < silos; i++)
        {
            hosts[i] = SiloHosts.Embedded(i == 0 ? firstPort : SiloHosts.FreePort(), name, firstPort);
            await hosts[i].StartAsync();
        }

        foreach (var host in silos > 1 ? hosts : [])
        {
            await host.Services.GetRequiredService<IClusterMembershipService>().Refresh();
        }

        return new Cluster(hosts);
    }

    public static async Task<Cluster> Connect(string address)
    {
        var host = SiloHosts.Client(await RedisAddress.Reach(address));
        try
        {
            await host.StartAsync();
            return new Cluster([host]);
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            host.Dispose();
            throw new ClusterException($"No silo answers in the cluster at {address}. Start one with: ies-silo --cluster {address}");
        }
    }

    /// <summary>Makes a case known to the silos, sending it only if they lack it. Returns its hash.</summary>
    public async Task<string> Publish(SharedCase shared)
    {
        var bundle = shared.Source.Bundle();
        var hash = bundle.ComputeHash();
        var cache = hosts[0].Services.GetService<CaseCache>();
        cache?.Add(hash, shared);
        if ((cache is null || hosts.Length > 1) && Grains.GetGrain<ICaseGrain>(hash) is var grain && !await grain.Exists())
        {
            await grain.Put(Parcel.Of(bundle));
        }

        return hash;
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
