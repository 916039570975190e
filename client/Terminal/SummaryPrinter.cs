namespace IesActors.Client.Terminal;

internal static class SummaryPrinter
{
    /// <summary>Prints the chosen figures under the paths they have in summary.json. Warnings go to standard error.</summary>
    public static void Print(Summary summary, IEnumerable<string> paths, string folder)
    {
        Console.WriteLine(summary.Texts["name"]);
        var lines = paths.Select(path => (Path: path, Value: summary.Texts.GetValueOrDefault(path) ?? Number(summary[path]))).ToList();
        var width = lines.Select(line => line.Path.Length).DefaultIfEmpty().Max();
        foreach (var (path, value) in lines)
        {
            Console.WriteLine($"  {path.PadRight(width)}  {value,14}");
        }

        foreach (var warning in summary.Warnings)
        {
            Console.Error.WriteLine($"warning: {warning}");
        }

        Console.WriteLine($"Results: {folder}");
    }

    public static string Number(double value) => !double.IsFinite(value) ? "none" : Math.Abs(value) >= 1e4 ? $"{value:N0}" : $"{value + 0.0:G5}";
}
