namespace IesActors.Optimization;

internal sealed record Basis(int[] Columns, int[] Rows)
{
    public bool IsSlack(int row) => Rows[row] == Highs.Basic;

    public static Basis Unpack(byte[] statuses, int columns)
    {
        var all = Array.ConvertAll(statuses, status => (int)status);
        return new(all[..columns], all[columns..]);
    }

    /// <summary>A byte for each column, and then for each row.</summary>
    public byte[] Pack() => Array.ConvertAll<int, byte>([.. Columns, .. Rows], status => (byte)status);
}
