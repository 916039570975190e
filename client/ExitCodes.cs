using IesActors.Grains;
using IesActors.Networks;

namespace IesActors.Client;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int NoSolution = 3;
    public const int Interrupted = 130;

    private const int MostProblemsShown = 100;

    /// <summary>Explains a failure on standard error, and returns its exit code.</summary>
    public static int Report(Exception error)
    {
        var (code, message) = error switch
        {
            InputException => (BadInput, error.Message),
            NoSolutionException => (NoSolution, error.Message),
            OperationCanceledException => (Interrupted, "Interrupted."),
            ClusterException => (Fault, error.Message),
            IOException or UnauthorizedAccessException => (Fault, $"Cannot write the results: {error.Message}"),
            OrleansException or TimeoutException => (Fault, $"The cluster failed: {error.Message.Split('\n')[0]}"),
            _ when Environment.GetEnvironmentVariable("IES_DEBUG") is not null => (Fault, error.ToString()),
            _ => (Fault, $"A fault of the program ({error.GetType().Name}): {error.Message} Set IES_DEBUG=1 for details to report."),
        };
        var lines = message.Split('\n');
        foreach (var line in lines.Take(MostProblemsShown))
        {
            Console.Error.WriteLine($"error: {line}");
        }

        if (lines.Length > MostProblemsShown)
        {
            Console.Error.WriteLine($"error: and {lines.Length - MostProblemsShown} more.");
        }

        return code;
    }
}
