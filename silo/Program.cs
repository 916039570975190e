using System.CommandLine;
using System.Runtime.InteropServices;
using IesActors.Grains;
using IesActors.Grains.Hosting;
using IesActors.Input.Diagnostics;
using Microsoft.Extensions.Logging;

var cluster = new Option<string>("--cluster") { Description = "The Redis server that the silos share: redis://HOST:PORT.", Required = true };
var port = new Option<ushort>("--port") { Description = "The port for other silos. The default is a free one." };
var gatewayPort = new Option<ushort>("--gateway-port") { Description = "The port for clients. The default is a free one." };
var command = new RootCommand("Joins a cluster and serves IesActors studies, on loopback.") { cluster, port, gatewayPort };
command.SetAction(async (arguments, _) =>
{
    try
    {
        await Serve(arguments.GetRequiredValue(cluster), arguments.GetValue(port), arguments.GetValue(gatewayPort));
        return 0;
    }
    catch (Exception error)
    {
        await Console.Error.WriteLineAsync($"error: {error.Message}");
        return error is InputException ? 2 : 1;
    }
});

var parsed = command.Parse(args);
var exitCode = await parsed.InvokeAsync(new() { ProcessTerminationTimeout = null });
return parsed.Errors.Count > 0 ? 2 : exitCode;

static async Task Serve(string address, int port, int gatewayPort)
{
    var stop = new TaskCompletionSource();
    void Stop(PosixSignalContext signal) => signal.Cancel = stop.TrySetResult();
    using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
    using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);

    var redis = await RedisAddress.Reach(address);
    (port, gatewayPort) = (SiloHosts.FreePort(port), SiloHosts.FreePort(gatewayPort));
    if (port == gatewayPort)
    {
        throw new InputException(new Location("--gateway-port"), "It must differ from --port.");
    }

    using var host = SiloHosts.Clustered(
        redis, port, gatewayPort, logging => logging.SetMinimumLevel(LogLevel.Warning).AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace));
    await host.StartAsync();
    Console.WriteLine($"Serving on 127.0.0.1:{port}, gateway 127.0.0.1:{gatewayPort}.");
    await stop.Task;
    await host.StopAsync();
}
