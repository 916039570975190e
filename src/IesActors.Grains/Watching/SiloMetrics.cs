using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace IesActors.Grains.Watching;

/// <summary>Measures a silo's queue, and counts the silos that die without leaving.</summary>
internal sealed class SiloMetrics(IClusterMembershipService membership, SolverThreads solvers, ILogger<SiloMetrics> log)
    : BackgroundService
{
    public static readonly Gauge<double> RunProgress = Telemetry.Meter.CreateGauge<double>(
        "ies.run.progress",
        "1",
        "How far a run has come, from 0 to 1."
    );
    private static readonly Counter<long> LostSilos = Telemetry.Meter.CreateCounter<long>(
        "ies.silos.lost",
        "{silo}",
        "Silos that this one saw declared dead."
    );

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        Telemetry.Meter.CreateObservableGauge(
            "ies.solver.queue",
            () => solvers.Waiting,
            "{item}",
            "Work that waits for a solver thread."
        );
        LostSilos.Add(0);
        var before = membership.CurrentSnapshot;
        await foreach (var now in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            foreach (
                var member in now.Members.Values.Where(member =>
                    member.Status == SiloStatus.Dead && before.GetSiloStatus(member.SiloAddress) == SiloStatus.Active
                )
            )
            {
                LostSilos.Add(1);
                log.SiloLost(member.SiloAddress);
            }

            before = now;
        }
    }
}

internal static partial class Logs
{
    [LoggerMessage(LogLevel.Warning, "Silo {Silo} is lost. Its work goes to the others.")]
    public static partial void SiloLost(this ILogger log, SiloAddress silo);

    [LoggerMessage(LogLevel.Information, "Run {Run} ({Kind}) is coordinated here.")]
    public static partial void RunStarted(this ILogger log, string run, RunKind kind);

    [LoggerMessage(LogLevel.Warning, "Run {Run} starts again from its journal after a {Fault}.")]
    public static partial void RunRestarted(this ILogger log, string run, string fault);

    [LoggerMessage(LogLevel.Information, "Run {Run} has ended: {State}.")]
    public static partial void RunEnded(this ILogger log, string run, RunState state);
}
