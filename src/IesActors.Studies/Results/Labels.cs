namespace IesActors.Studies.Results;

/// <summary>What the label columns of result tables hold. Any that is neither a time nor a count is text, even if it looks like a number.</summary>
internal static class Labels
{
    /// <summary>In ISO 8601, all at one offset from UTC.</summary>
    public static bool IsTime(string column) => column is "time" or "start" or "end";

    public static bool IsCount(string column) =>
        column is "stage" or "block" or "index" or "scenario" or "candidate" or "rank" or "year" or "iteration";
}
