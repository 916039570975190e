using System.Net;
using System.Net.Sockets;
using IesActors.Input.Binding;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Dashboard;
using Orleans.Serialization;
using Orleans.Serialization.Configuration;
using Orleans.Storage;

namespace IesActors.Grains.Hosting;

internal sealed record SiloSettings(
    IPAddress Address,
    int Port,
    int GatewayPort,
    int Workers,
    WatchAddress? Watch,
    bool AllowsCode = false
);

/// <summary>Builds the hosts of silos and clients.</summary>
internal static class SiloHosts
{
    private const string ServiceName = "ies";

    /// <summary>A silo on loopback, with no gateway and its state in memory. It joins the one at <paramref name="firstPort"/>, which may be its own.</summary>
    public static IHost Embedded(int port, string clusterId, int firstPort, int workers, WatchAddress? watch) =>
        Silo(workers, watch, builder =>
        {
            // Its client hands it the case as it has read it, with its own permit.
            builder.Services.AddSingleton(CodePermit.NotGivenToSilo).AddSingleton<IJournals, PassingJournals>();
            builder.UseOrleans(silo =>
            {
                silo.UseLocalhostClustering(
                        port,
                        gatewayPort: 0,
                        new IPEndPoint(IPAddress.Loopback, firstPort),
                        ServiceName,
                        clusterId
                    )
                    .AddMemoryGrainStorageAsDefault();
                _ = watch is null ? silo : silo.AddDashboard();
            });
        });

    public static IHost Clustered(ClusterAccess access, SiloSettings settings, Action<ILoggingBuilder> logging) =>
        Silo(settings.Workers, settings.Watch, builder =>
        {
            logging(builder.Logging);
            builder.UseOrleans(silo =>
            {
                silo.Configure<ClusterOptions>(Identify)
                    .Configure<ClusterMembershipOptions>(NoticeDeathsQuickly)
                    .ConfigureEndpoints(settings.Address, settings.Port, settings.GatewayPort)
                    .AddDashboard()
                    .UseRedisClustering(options => options.ConfigurationOptions = access.Redis)
                    .AddRedisGrainStorageAsDefault(options =>
                        (options.ConfigurationOptions, options.DeleteStateOnClear) = (access.Redis, true)
                    );
                _ = access.Certificate is null ? silo : silo.UseTls(options => RequireMutualTls(options, access));
            });
            builder.Services.AddSingleton<IJournals, StoredJournals>().AddHostedService<RunWatchdog>();
            builder.Services.AddSingleton(settings.AllowsCode ? CodePermit.Given : CodePermit.NotGivenToSilo);
            builder.Services.AddSingleton<MembershipWatch>();
            builder.Services.AddHostedService(services => services.GetRequiredService<MembershipWatch>());
        });

    public static IHost Client(ClusterAccess access, WatchAddress? watch) =>
        Build(watch, builder => builder.UseOrleansClient(client =>
            {
                client
                    .Configure<ClusterOptions>(Identify)
                    .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                    .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
                    .UseRedisClustering(options => options.ConfigurationOptions = access.Redis);
                _ = watch is null ? client : client.AddDashboard();
                _ = access.Certificate is null ? client : client.UseTls(options => RequireMutualTls(options, access));
            }));

    /// <summary>Orleans refuses port 0, and lets two silos share a port in silence, so ports are tried here first. 0 finds a free one.</summary>
    public static int FreePort(int wanted = 0, IPAddress? address = null)
    {
        address ??= IPAddress.Loopback;
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, wanted));
            return ((IPEndPoint)socket.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new ClusterException(
                $"Cannot listen on {address}:{wanted}: {error.Message}. Choose another address or port."
            );
        }
    }

    private static void Identify(ClusterOptions options) => options.ClusterId = options.ServiceId = ServiceName;

    // The defaults take a quarter of a minute to notice a death, and two minutes to restart a dead cluster.
    private static void NoticeDeathsQuickly(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(1.5);
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.TableRefreshTimeout = TimeSpan.FromSeconds(5);
    }

    private static void RequireMutualTls(TlsOptions options, ClusterAccess access)
    {
        options.LocalCertificate = access.Certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, _) => access.Trusts(peer);
        options.OnAuthenticateAsClient = (_, tls) => tls.TargetHost = ServiceName;
    }

    private static IHost Silo(int workers, WatchAddress? watch, Action<IHostApplicationBuilder> configure) =>
        Build(watch, builder =>
        {
            configure(builder);
            builder
                .Services.AddSingleton<CaseCache>()
                .AddSingleton<Placement>()
                .AddSingleton<SiloServices>()
                .AddSingleton(_ => new SolverThreads(workers));
            builder
                .Services.AddSingleton<IGrainStorageSerializer, OrleansGrainStorageSerializer>()
                .AddHostedService<SiloMetrics>();
        });

    private static IHost Build(WatchAddress? watch, Action<IHostApplicationBuilder> configure)
    {
        if (watch is not null)
        {
            return LiveView.Build(watch, web => Configure(web, configure));
        }

        // An empty builder reads no configuration files, and starts faster.
        var builder = Host.CreateEmptyApplicationBuilder(new());
        Configure(builder, configure);
        return builder.Build();
    }

    private static void Configure(IHostApplicationBuilder builder, Action<IHostApplicationBuilder> configure)
    {
        TelemetryExport.AddTo(builder.Logging);
        configure(builder);
        builder.Services.AddSingleton<IHostLifetime, ProgramLifetime>();
        builder.Services.Configure<ExceptionSerializationOptions>(options =>
            options.SupportedNamespacePrefixes.Add("IesActors")
        );

        // Parcels name the types they carry.
        builder.Services.Configure<TypeManifestOptions>(options =>
            Array.ForEach([typeof(Case), typeof(Summary), typeof(Parcel)], type =>
                options.AddAllowedAssembly(type.Assembly)
            )
        );
    }

    /// <summary>Leaves Ctrl-C to the program.</summary>
    private sealed class ProgramLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
