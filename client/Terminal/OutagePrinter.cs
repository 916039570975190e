using IesActors.Studies.Flows.Outages;

namespace IesActors.Client.Terminal;

internal static class OutagePrinter
{
    private const int MostShown = 10;

    /// <summary>Prints the worst outages of a screen, if the flow had one and any does harm.</summary>
    public static void Print(Summary summary)
    {
        if (summary.Tables.Find(table => table.File == OutageTables.RankingFile) is not { } ranking)
        {
            return;
        }

        string Cell(TableRow row, string column) => row.Labels[Array.IndexOf(ranking.Columns, column)];
        string Title(TableRow row) =>
            $"{Cell(row, "type")} {Cell(row, "outage")} ({Cell(row, "from")} to {Cell(row, "to")})";
        var worst = ranking
            .Rows.Where(row => Cell(row, "status") != OutageResult.Word(OutageStatus.Harmless))
            .Take(MostShown)
            .ToList();
        if (worst.Count == 0)
        {
            return;
        }

        var width = worst.Max(row => Title(row).Length);
        Console.WriteLine($"The worst outages, from {OutageTables.RankingFile}:");
        foreach (var row in worst)
        {
            Console.WriteLine(
                $"  {Title(row).PadRight(width)}   {Cell(row, "status"), -11}   {Cell(row, "note")}".TrimEnd()
            );
        }
    }
}
