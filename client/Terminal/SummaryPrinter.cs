namespace IesActors.Client.Terminal;

internal static class SummaryPrinter
{
    /// <summary>Prints figures under the paths they have in summary.json, with a column for each variant. Warnings go to standard error.</summary>
    public static void Print(
        IReadOnlyList<(string Variant, Summary Summary)> variants,
        IEnumerable<string> paths,
        string folder
    )
    {
        List<string[]> rows =
        [
            .. paths.Select(path =>
                (string[])[path, .. variants.Select(variant => Headlines.Show(variant.Summary, path))]
            ),
        ];
        rows.InsertRange(
            0,
            variants.Count > 1
                ?
                [
                    ["", .. variants.Select(variant => variant.Variant)],
                ]
                : []
        );
        Console.WriteLine(variants[0].Summary.Texts["name"]);
        Grid.Print(rows);
        OutagePrinter.Print(variants[0].Summary);
        Warn(
            variants.SelectMany(variant =>
                variant.Summary.Warnings.Select(warning =>
                    variants.Count > 1 ? $"{variant.Variant}: {warning}" : warning
                )
            )
        );
        Console.WriteLine($"Results: {folder}");
    }

    public static void Warn(IEnumerable<string> warnings) =>
        warnings.ToList().ForEach(warning => Console.Error.WriteLine($"warning: {warning}"));
}
