namespace IesActors.Client.Terminal;

internal static class SummaryPrinter
{
    /// <summary>Prints figures under the paths they have in summary.json, with a column for each variant. Warnings go to standard error.</summary>
    public static void Print(IReadOnlyList<(string Variant, Summary Summary)> variants, IEnumerable<string> paths, string folder)
    {
        List<string[]> rows = [.. paths.Select(path => (string[])[path, .. variants.Select(variant => Headlines.Show(variant.Summary, path))])];
        rows.InsertRange(0, variants.Count > 1 ? [["", .. variants.Select(variant => variant.Variant)]] : []);
        var widths = Enumerable.Range(0, variants.Count + 1).Select(column => rows.Max(row => row[column].Length)).ToArray();
        Console.WriteLine(variants[0].Summary.Texts["name"]);
        foreach (var row in rows)
        {
            Console.WriteLine($"  {row[0].PadRight(widths[0])}{string.Concat(row.Skip(1).Select((cell, i) => cell.PadLeft(widths[i + 1] + 3)))}");
        }

        foreach (var (variant, summary) in variants)
        {
            summary.Warnings.ForEach(warning => Console.Error.WriteLine($"warning: {(variants.Count > 1 ? variant + ": " : "")}{warning}"));
        }

        Console.WriteLine($"Results: {folder}");
    }
}
