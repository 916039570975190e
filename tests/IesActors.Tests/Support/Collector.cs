using System.Collections.Concurrent;
using System.Net;
using IesActors.Grains.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace IesActors.Tests.Support;

/// <summary>Receives OTLP on loopback, by HTTP and by gRPC, and keeps each message under its signal.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly int _httpPort = SiloHosts.FreePort();
    private readonly int _grpcPort = SiloHosts.FreePort();
    private readonly WebApplication _server;

    public Collector()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, _httpPort);
                kestrel.Listen(IPAddress.Loopback, _grpcPort, listener => listener.Protocols = HttpProtocols.Http2);
            });
        _server = builder.Build();
        _server.Run(Receive);
        _server.StartAsync().Wait();
    }

    public ConcurrentQueue<(string Signal, byte[] Message)> Received { get; } = new();

    public string Endpoint(bool grpc) => $"http://127.0.0.1:{(grpc ? _grpcPort : _httpPort)}";

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task Receive(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var (grpc, path) = (context.Connection.LocalPort == _grpcPort, context.Request.Path.ToString());
        var signal =
            path.Contains("trace", StringComparison.Ordinal) ? "traces"
            : path.Contains("metrics", StringComparison.Ordinal) ? "metrics"
            : "logs";
        Received.Enqueue((signal, body.ToArray()[(grpc ? 5 : 0)..]));
        if (grpc)
        {
            context.Response.ContentType = "application/grpc";
            await context.Response.Body.WriteAsync(new byte[5]);
            context.Response.AppendTrailer("grpc-status", "0");
        }
    }
}
