namespace IesActors.Optimization;

internal sealed record Basis(int[] Columns, int[] Rows)
{
    public bool IsSlack(int row) => Rows[row] == Highs.Basic;
}
