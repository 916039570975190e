namespace IesActors.Studies.Results;

internal static class Listing
{
    /// <summary>The first few names, and how many more there are.</summary>
    public static string Few(IEnumerable<string> names)
    {
        var all = names.ToList();
        return string.Join(", ", all.Take(5)) + (all.Count > 5 ? $" and {all.Count - 5} more" : "");
    }
}
