using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace IesActors.Grains.Watching;

/// <summary>Sends this process's traces, metrics and logs over OTLP, if the standard OTEL_* variables name an endpoint.</summary>
internal sealed class TelemetryExport : IDisposable
{
    private static readonly string[] Signals = ["", "TRACES_", "METRICS_", "LOGS_"];

    private readonly OpenTelemetrySdk _sdk;
    private readonly TimeSpan _flushTime;

    private TelemetryExport(string service, int flushSeconds)
    {
        _flushTime = TimeSpan.FromSeconds(flushSeconds);
        _sdk = OpenTelemetrySdk.Create(builder =>
            builder
                .ConfigureResource(resource => resource.AddService(service).AddEnvironmentVariableDetector())
                .WithTracing(tracing => tracing.AddSource(SourcesOf("TRACES")))
                .WithMetrics(metrics =>
                    metrics.AddMeter(SourcesOf("METRICS")).ConfigureServices(SilenceUnwantedMetrics)
                )
                .WithLogging(null, logs => logs.IncludeFormattedMessage = true)
                .UseOtlpExporter()
        );
        Loggers = IsOff("LOGS") ? null : _sdk.GetLoggerFactory();
    }

    /// <summary>Null while nothing is exported.</summary>
    public static ILoggerFactory? Loggers { get; private set; }

    /// <summary>A collector that does not answer may hold up the exit for <paramref name="flushSeconds"/>, and no longer.</summary>
    public static IDisposable? Start(string service, int flushSeconds = 2) =>
        Signals.Any(signal =>
            Environment.GetEnvironmentVariable($"OTEL_EXPORTER_OTLP_{signal}ENDPOINT") is { Length: > 0 }
        )
            ? Create(service, flushSeconds)
            : null;

    /// <summary>Passes a host's logs on: all of ours, and the warnings of others.</summary>
    public static void AddTo(ILoggingBuilder logging)
    {
        logging.SetMinimumLevel(LogLevel.Warning).AddFilter(Telemetry.Name, LogLevel.Information);
        _ = Loggers is { } loggers ? logging.AddProvider(new Forwarder(loggers)) : logging;
    }

    public void Dispose() =>
        Task.WaitAll(
            [
                OnOwnThread(() => _sdk.TracerProvider.ForceFlush()),
                OnOwnThread(() => _sdk.LoggerProvider.ForceFlush()),
                IsOff("METRICS") ? Task.CompletedTask : OnOwnThread(() => _sdk.MeterProvider.ForceFlush()),
            ],
            _flushTime
        );

    private static bool IsOff(string signal) =>
        string.Equals(
            Environment.GetEnvironmentVariable($"OTEL_{signal}_EXPORTER")?.Trim(),
            "none",
            StringComparison.OrdinalIgnoreCase
        );

    private static string[] SourcesOf(string signal) => IsOff(signal) ? [] : [Telemetry.Name];

    // The reader sends a request at each interval, even with nothing to report.
    private static void SilenceUnwantedMetrics(IServiceCollection services)
    {
        if (IsOff("METRICS"))
        {
            services.PostConfigureAll<MetricReaderOptions>(reader =>
                reader.PeriodicExportingMetricReaderOptions.ExportIntervalMilliseconds = Timeout.Infinite
            );
        }
    }

    // A flush blocks, and would starve the pool that its own requests need.
    private static Task OnOwnThread(Action flush) =>
        Task.Factory.StartNew(flush, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // Kept apart, so that a run without telemetry never loads its assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static TelemetryExport? Create(string service, int flushSeconds)
    {
        try
        {
            return new TelemetryExport(service, flushSeconds);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or NotSupportedException)
        {
            Console.Error.WriteLine("warning: Telemetry is off, because an OTEL_* variable is malformed.");
            return null;
        }
    }

    private sealed class Forwarder(ILoggerFactory loggers) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => loggers.CreateLogger(categoryName);

        public void Dispose() { }
    }
}
