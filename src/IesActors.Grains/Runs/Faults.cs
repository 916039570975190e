using IesActors.Input.Binding;
using IesActors.Input.Diagnostics;
using IesActors.Model.Assets.ExternalModels;
using IesActors.Networks;
using IesActors.Optimization;
using Orleans.Storage;
using StackExchange.Redis;

namespace IesActors.Grains.Runs;

internal static class Faults
{
    /// <summary>A silo, a connection or the storage failed, and the same call may work later.</summary>
    public static bool IsPassing(Exception error) =>
        error is StateLostException or OrleansException or TimeoutException or InconsistentStateException
        || IsOfStorage(error);

    public static bool IsOfStorage(Exception error) =>
        error is RedisException or RedisTimeoutException or Orleans.Persistence.Redis.RedisStorageException
        || (error.InnerException is { } inner && IsOfStorage(inner));

    /// <summary>What a fault of the storage means to an operator, without a full stop.</summary>
    public static string OfStorage(Exception error)
    {
        var cause = error.GetBaseException().Message;
        if (cause.Contains("maxmemory", StringComparison.Ordinal))
        {
            return "Redis is full. Raise its maxmemory, and then make room with 'ies delete'";
        }

        // Orleans passes the cause on as text only.
        return cause.Contains(nameof(RedisConnectionException), StringComparison.Ordinal)
            ? "Redis does not answer the silos"
            : $"Redis fails: {cause.Split([';', '\n'])[0].TrimEnd('.')}";
    }

    public static (RunState State, string Message) Describe(Exception error) =>
        error switch
        {
            _ when error.GetBaseException() is OutOfMemoryException => (
                RunState.BadInput,
                "The program ran out of memory. Give it more, or reduce the steps, the series or the workers: each series takes 8 bytes a step."
            ),
            InputException or CodeRefusedException => (RunState.BadInput, error.Message),
            NoSolutionException => (RunState.NoSolution, error.Message),
            OperationCanceledException => (RunState.Cancelled, "Interrupted."),
            ClusterException or SolverException or DllNotFoundException or ModelException => (
                RunState.Failed,
                error.Message
            ),
            _ when IsOfStorage(error) => (RunState.Failed, $"{OfStorage(error)}."),
            _ when IsPassing(error) => (RunState.Failed, $"The cluster failed: {error.Message.Split('\n')[0]}"),
            _ when Environment.GetEnvironmentVariable("IES_DEBUG") is not null => (RunState.Failed, error.ToString()),
            _ => (
                RunState.Failed,
                $"A fault of the program ({error.GetType().Name}): {error.Message} Set IES_DEBUG=1 for details to report."
            ),
        };
}

/// <summary>A run ended without its results.</summary>
internal sealed class RunEndedException(RunStatus status) : Exception(status.Message)
{
    public RunState State { get; } = status.State;
}
