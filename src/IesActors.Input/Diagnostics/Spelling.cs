namespace IesActors.Input.Diagnostics;

internal static class Spelling
{
    /// <summary>Keeps the search for a near name quick in a long list.</summary>
    public const int MostCompared = 20_000;

    private const int LongestCompared = 64;

    /// <summary>A sentence that offers the nearest valid name, with the others if they are few and none is close.</summary>
    public static string Suggest(string wrong, IEnumerable<string> valid)
    {
        var ranked = valid
            .Select(name => (Name: name, Distance: Distance(wrong, name)))
            .OrderBy(entry => entry.Distance)
            .ToList();
        return ranked switch
        {
            [] => "There are none to choose from.",
            [var best, ..] when ranked.Count == 1 || best.Distance <= Math.Max(1, wrong.Length / 3) =>
                $"Did you mean '{best.Name}'?",
            [var best, ..] when ranked.Count > 24 => $"The nearest is '{best.Name}'.",
            _ => $"Choose from, nearest first: {string.Join(", ", ranked.Select(entry => entry.Name))}.",
        };
    }

    /// <summary>Text from a file, made short and safe for a terminal.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 60 ? "..." : "")}'";

    // Edit distance, where swapping two neighbours counts once and case does not count.
    private static int Distance(string a, string b)
    {
        (a, b) = (
            a[..Math.Min(a.Length, LongestCompared)].ToUpperInvariant(),
            b[..Math.Min(b.Length, LongestCompared)].ToUpperInvariant()
        );
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
