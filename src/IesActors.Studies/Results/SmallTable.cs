namespace IesActors.Studies.Results;

internal sealed record TableRow(string[] Labels, double[] Values);

/// <summary>A result table that is small enough to travel whole.</summary>
internal sealed record SmallTable(string File, string[] Columns, List<TableRow> Rows)
{
    public void Write(RunFolder folder)
    {
        using var table = folder.Table(File, Columns);
        Rows.ForEach(row => table.Add(row.Labels, row.Values));
    }
}
