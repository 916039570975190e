namespace IesActors.Client;

internal static class ExitCodes
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int NoSolution = 3;
    public const int Interrupted = 130;

    /// <summary>Explains a failure on standard error, and returns its exit code.</summary>
    public static int Report(Exception error)
    {
        var (state, message) = error switch
        {
            RunEndedException ended => (ended.State, ended.Message),
            IOException or UnauthorizedAccessException => (
                RunState.Failed,
                $"Cannot write the results: {error.Message}"
            ),

            // This is how .NET reports a file that passes the size its disk or quota allows.
            ArgumentOutOfRangeException when error.Message.Contains("file length", StringComparison.Ordinal) => (
                RunState.Failed,
                "Cannot write the results: a file is too large for this disk."
            ),
            _ => Faults.Describe(error),
        };
        var lines = message.Split('\n');
        foreach (var line in lines.Take(Problems.MostShown))
        {
            Console.Error.WriteLine($"error: {line}");
        }

        if (lines.Length > Problems.MostShown)
        {
            Console.Error.WriteLine($"error: and {lines.Length - Problems.MostShown} more.");
        }

        return state switch
        {
            RunState.BadInput => BadInput,
            RunState.NoSolution => NoSolution,
            RunState.Cancelled => Interrupted,
            _ => Fault,
        };
    }
}
