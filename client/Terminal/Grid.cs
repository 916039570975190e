namespace IesActors.Client.Terminal;

internal static class Grid
{
    /// <summary>Prints rows of equal length, with the first column to the left and the others to the right.</summary>
    public static void Print(List<string[]> rows)
    {
        var widths = Enumerable
            .Range(0, rows.FirstOrDefault()?.Length ?? 0)
            .Select(column => rows.Max(row => row[column].Length))
            .ToArray();
        rows.ForEach(row =>
            Console.WriteLine(
                $"  {row[0].PadRight(widths[0])}{string.Concat(row.Skip(1).Select((cell, i) => cell.PadLeft(widths[i + 1] + 3)))}"
            )
        );
    }
}
