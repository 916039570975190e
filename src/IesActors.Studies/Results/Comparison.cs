namespace IesActors.Studies.Results;

/// <summary>Several summaries side by side.</summary>
internal static class Comparison
{
    public static Summary Of(string study, string name, IReadOnlyList<(string Variant, Summary Summary)> variants)
    {
        var all = Summary.Of(study, name);
        foreach (var (variant, summary) in variants)
        {
            all.Warnings.AddRange(summary.Warnings.Select(warning => $"{variant}: {warning}"));
            foreach (var (path, value) in summary.Numbers)
            {
                all[$"variants.{variant}.{path}"] = value;
            }
        }

        return all;
    }

    /// <summary>A row for each figure, and a column for each variant.</summary>
    public static void Write(RunFolder folder, IReadOnlyList<(string Variant, Summary Summary)> variants)
    {
        using var table = folder.Table("variants.csv", ["figure", .. variants.Select(entry => entry.Variant)]);
        foreach (var path in variants.SelectMany(entry => entry.Summary.Numbers.Keys).Distinct())
        {
            table.Add([path], [.. variants.Select(entry => entry.Summary.Numbers.GetValueOrDefault(path, double.NaN))]);
        }
    }
}
