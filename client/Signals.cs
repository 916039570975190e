using System.Runtime.InteropServices;

namespace IesActors.Client;

/// <summary>The first signal asks the study to stop, and a second one ends the process.</summary>
internal static class Signals
{
    private static readonly CancellationTokenSource AnySource = new();
    private static readonly CancellationTokenSource CtrlCSource = new();

    /// <summary>Set by Ctrl-C, and by the SIGTERM of a shutdown.</summary>
    public static CancellationToken Any => AnySource.Token;

    /// <summary>Set by Ctrl-C alone, which says that the user no longer wants the run.</summary>
    public static CancellationToken CtrlC => CtrlCSource.Token;

    public static PosixSignalRegistration Listen(PosixSignal signal) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = !AnySource.IsCancellationRequested;
            _ = signal == PosixSignal.SIGINT ? CtrlCSource.CancelAsync() : Task.CompletedTask;
            _ = AnySource.CancelAsync();
        });
}
