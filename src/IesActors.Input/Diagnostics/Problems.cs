namespace IesActors.Input.Diagnostics;

/// <summary>Collects problems, so that one run reports them all.</summary>
internal sealed class Problems
{
    public const int MostShown = 100;

    private readonly List<Problem> _found = [];

    public int Count => _found.Count;

    public void Add(Location where, string message) => _found.Add(new Problem(where, message));

    public void Add(Problems others) => _found.AddRange(others._found);

    /// <summary>Runs one piece of reading, and records its failure instead of passing it on.</summary>
    public T? Try<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            _found.AddRange(error.Problems);
            return default;
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new InputException([
                .. _found
                    .Distinct()
                    .OrderBy(problem => problem.Where.File, StringComparer.Ordinal)
                    .ThenBy(problem => problem.Where.Line),
            ]);
        }
    }
}
