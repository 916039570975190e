namespace IesActors.Input.Diagnostics;

/// <summary>A place in a file, or an option of the command line. Line 0 stands for the whole.</summary>
internal readonly record struct Location(string File, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}" : File;
}

/// <summary>Something wrong with the input. The message says what, and how to mend it.</summary>
internal sealed record Problem(Location Where, string Message)
{
    public override string ToString() => $"{Where}: {Message}";
}

internal sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(Location where, string message)
        : this([new Problem(where, message)]) { }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
