namespace IesActors.Library;

/// <summary>Why a study has no result.</summary>
public enum FailureKind
{
    /// <summary>The case, a file it names or the run folder is at fault.</summary>
    BadInput,

    /// <summary>The system is infeasible or undeliverable, or its flow diverges.</summary>
    NoSolution,

    /// <summary>The program, the solver, a registered asset type or a model in another process failed.</summary>
    Fault,
}

/// <summary>A study has no result. The message is the one that <c>ies</c> would print, with a line for each problem.</summary>
public sealed class StudyException : Exception
{
    private StudyException(FailureKind kind, Exception cause)
        : base(cause.Message, cause) => Kind = kind;

    /// <summary>Where the cause lies.</summary>
    public FailureKind Kind { get; }

    internal static T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (IsExpected(error))
        {
            throw For(error);
        }
    }

    internal static async Task<T> Guard<T>(Func<Task<T>> work)
    {
        try
        {
            return await Task.Run(work).ConfigureAwait(false);
        }
        catch (Exception error) when (IsExpected(error))
        {
            throw For(error);
        }
    }

    private static bool IsExpected(Exception error) =>
        error
            is RunEndedException
                or InputException
                or Networks.NoSolutionException
                or Optimization.SolverException
                or Input.Binding.CodeRefusedException
                or Model.Assets.ExternalModels.ModelException;

    private static Exception For(Exception error) =>
        ((error as RunEndedException)?.State ?? Faults.Describe(error).State) switch
        {
            RunState.Cancelled => new OperationCanceledException(error.Message),
            RunState.BadInput => new StudyException(FailureKind.BadInput, error),
            RunState.NoSolution => new StudyException(FailureKind.NoSolution, error),
            _ => new StudyException(FailureKind.Fault, error),
        };
}
