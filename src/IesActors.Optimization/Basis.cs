namespace IesActors.Optimization;

internal sealed record Basis(int[] Columns, int[] Rows)
{
    // HiGHS's status of a free column that is not basic.
    private const int AtZero = 3;

    public bool IsSlack(int row) => Rows[row] == Highs.Basic;

    /// <summary>That of a cold start: every row is basic, and each column at a bound.</summary>
    public static Basis OfSlacks(LinearProgram program) =>
        new(Array.ConvertAll(program.Columns.ToArray(), column => double.IsFinite(column.Lower) ? Highs.AtLower
                : double.IsFinite(column.Upper) ? Highs.AtUpper
                : AtZero), [.. Enumerable.Repeat(Highs.Basic, program.Rows.Length)]);

    public static Basis Unpack(byte[] statuses, int columns)
    {
        var all = Array.ConvertAll(statuses, status => (int)status);
        return new(all[..columns], all[columns..]);
    }

    /// <summary>A byte for each column, and then for each row.</summary>
    public byte[] Pack() => Array.ConvertAll<int, byte>([.. Columns, .. Rows], status => (byte)status);
}
