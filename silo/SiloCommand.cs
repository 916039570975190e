using System.CommandLine;
using System.Net;
using System.Runtime.InteropServices;
using IesActors.Grains.Hosting;
using IesActors.Grains.Watching;
using IesActors.Input.Diagnostics;
using IesActors.Library.Extending;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace IesActors.Silo;

internal sealed class SiloCommand : RootCommand
{
    private readonly ClusterOptionSet _cluster;
    private readonly Func<ParseResult, WatchAddress?> _watch;
    private readonly Option<string> _address = new("--address")
    {
        Description = "The IP address to listen on and to give to others. Any but loopback needs TLS or --insecure.",
        HelpName = "IP",
    };
    private readonly Option<ushort> _port = new("--port")
    {
        Description = "The port for other silos. The default is a free one.",
        HelpName = "P",
    };
    private readonly Option<ushort> _gatewayPort = new("--gateway-port")
    {
        Description = "The port for clients. The default is a free one.",
        HelpName = "G",
    };
    private readonly Option<bool> _insecure = new("--insecure")
    {
        Description = "Lets anyone who reaches the address use the silo.",
    };
    private readonly Option<bool> _allowCode = new("--allow-code")
    {
        Description = "Lets every client's cases run their programs and FMUs here, with all this silo's rights.",
    };
    private readonly Option<string> _assetTypes = new(AssetTypeFolder.OptionName)
    {
        Description = AssetTypeFolder.OptionMeaning,
        HelpName = "DIR",
    };
    private readonly Option<int?> _workers = ClusterOptionSet.Workers(
        "The most solves at a time. The default is one for each core."
    );

    public SiloCommand()
        : base("Joins a cluster and serves IesActors studies.")
    {
        (_cluster, _watch) = (new ClusterOptionSet(this, required: true), WatchAddress.AddOptions(this));
        Array.ForEach<Option>([_address, _port, _gatewayPort, _insecure, _allowCode, _assetTypes, _workers], Add);
        SetAction(
            async (arguments, _) =>
            {
                try
                {
                    await Serve(arguments);
                    return 0;
                }
                catch (Exception error)
                {
                    await Console.Error.WriteLineAsync($"error: {error.Message}");
                    return error is InputException ? 2 : 1;
                }
            }
        );
    }

    private async Task Serve(ParseResult arguments)
    {
        // The first signal drains the silo: it leaves the cluster, and its runs carry on elsewhere.
        var stop = new TaskCompletionSource();
        void Stop(PosixSignalContext signal) => signal.Cancel = stop.TrySetResult();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

        var access = _cluster.Read(arguments)!;
        var settings = Settings(arguments, access);
        AssetTypeFolder.Load(arguments.GetValue(_assetTypes));
        using var telemetry = TelemetryExport.Start("ies-silo", flushSeconds: 8);
        await access.Probe();
        using var host = SiloHosts.Clustered(access, settings, logging =>
            logging
                .AddSimpleConsole(console => console.SingleLine = true)
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        );
        await host.StartAsync();
        Console.WriteLine(
            $"Serving on {settings.Address}:{settings.Port}, gateway {settings.Address}:{settings.GatewayPort}, with {settings.Workers} worker(s).{(settings.Watch is { } watch ? $" Watch at {watch}" : "")}"
        );
        if (await Task.WhenAny(stop.Task, host.Services.GetRequiredService<MembershipWatch>().Forgotten) != stop.Task)
        {
            // There is no cluster left to leave in good order.
            await Console.Error.WriteLineAsync(
                $"error: Redis at {access.Address} has lost its list of silos, or the newest part of it. Start this silo again, and turn Redis's append-only file on."
            );
            Environment.Exit(1);
        }

        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(20));
        await host.StopAsync(deadline.Token);
    }

    private SiloSettings Settings(ParseResult arguments, ClusterAccess access)
    {
        if (
            !IPAddress.TryParse(arguments.GetValue(_address) ?? "127.0.0.1", out var address)
            || address.Equals(IPAddress.Any)
            || address.Equals(IPAddress.IPv6Any)
        )
        {
            throw new InputException(
                new Location("--address"),
                "Give the one IP address at which others reach this machine."
            );
        }

        access.RequireSafe(address, arguments.GetValue(_insecure));
        var (port, gatewayPort) = (
            SiloHosts.FreePort(arguments.GetValue(_port), address),
            SiloHosts.FreePort(arguments.GetValue(_gatewayPort), address)
        );
        return port != gatewayPort
            ? new(
                address,
                port,
                gatewayPort,
                arguments.GetValue(_workers) ?? Environment.ProcessorCount,
                _watch(arguments),
                arguments.GetValue(_allowCode)
            )
            : throw new InputException(new Location("--gateway-port"), "It must differ from --port.");
    }
}
