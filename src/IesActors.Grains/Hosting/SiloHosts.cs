using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;
using Orleans.Storage;
using StackExchange.Redis;

namespace IesActors.Grains.Hosting;

/// <summary>Builds the hosts of silos and clients. Every port is bound to loopback.</summary>
internal static class SiloHosts
{
    private const string ServiceName = "ies";

    /// <summary>A silo with no gateway and its state in memory. Given the port of a first one, it joins that.</summary>
    public static IHost Embedded(int port, string clusterId, int? firstPort = null) => Silo(logging: null, silo => silo
        .UseLocalhostClustering(port, gatewayPort: 0, new IPEndPoint(IPAddress.Loopback, firstPort ?? port), ServiceName, clusterId)
        .AddMemoryGrainStorageAsDefault());

    public static IHost Clustered(ConfigurationOptions redis, int port, int gatewayPort, Action<ILoggingBuilder> logging) => Silo(logging, silo => silo
        .Configure<ClusterOptions>(Identify)
        .ConfigureEndpoints(IPAddress.Loopback, port, gatewayPort)
        .UseRedisClustering(options => options.ConfigurationOptions = redis)
        .AddRedisGrainStorageAsDefault(options => options.ConfigurationOptions = redis));

    public static IHost Client(ConfigurationOptions redis) => Build(builder => builder.UseOrleansClient(client => client
        .Configure<ClusterOptions>(Identify)
        .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
        .UseRedisClustering(options => options.ConfigurationOptions = redis)));

    /// <summary>Orleans refuses port 0, and lets two silos share a port in silence, so ports are tried here first. 0 finds a free one.</summary>
    public static int FreePort(int wanted = 0)
    {
        try
        {
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(IPAddress.Loopback, wanted));
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new ClusterException($"Cannot listen on port {wanted}: {error.Message}. Choose another.");
        }
    }

    private static void Identify(ClusterOptions options) => options.ClusterId = options.ServiceId = ServiceName;

    private static IHost Silo(Action<ILoggingBuilder>? logging, Action<ISiloBuilder> configure) => Build(builder =>
    {
        logging?.Invoke(builder.Logging);
        builder.UseOrleans(configure);
        builder.Services.AddSingleton<CaseCache>().AddSingleton<Placement>().AddSingleton<IGrainStorageSerializer, OrleansGrainStorageSerializer>();
    });

    private static IHost Build(Action<HostApplicationBuilder> configure)
    {
        // An empty builder reads no configuration files, and starts faster.
        var builder = Host.CreateEmptyApplicationBuilder(new());
        configure(builder);
        builder.Services.AddSingleton<IHostLifetime, ProgramLifetime>();
        builder.Services.Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("IesActors"));

        // Parcels name the types they carry.
        builder.Services.Configure<TypeManifestOptions>(options =>
            Array.ForEach([typeof(Case), typeof(Summary), typeof(Parcel)], type => options.AddAllowedAssembly(type.Assembly)));
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C to the program.</summary>
    private sealed class ProgramLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
