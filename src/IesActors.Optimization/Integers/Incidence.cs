namespace IesActors.Optimization.Integers;

/// <summary>A program's nonzero entries, to be read by row and by column.</summary>
internal sealed class Incidence
{
    private readonly int[] _rowStarts;
    private readonly int[] _columnStarts;
    private readonly Term[] _terms;
    private readonly int[] _rows;

    public Incidence(LinearProgram program)
    {
        // A counting sort: each start is first counted two places on, and moves down as its entries are filled in.
        _rowStarts = new int[program.Rows.Length + 2];
        _columnStarts = new int[program.Columns.Length + 2];
        foreach (var entry in program.Entries)
        {
            if (entry.Value != 0)
            {
                _rowStarts[entry.Row + 2]++;
                _columnStarts[entry.Column + 2]++;
            }
        }

        Accumulate(_rowStarts);
        Accumulate(_columnStarts);
        _terms = new Term[_rowStarts[^1]];
        _rows = new int[_terms.Length];
        foreach (var entry in program.Entries)
        {
            if (entry.Value != 0)
            {
                _terms[_rowStarts[entry.Row + 1]++] = new(entry.Column, entry.Value);
                _rows[_columnStarts[entry.Column + 1]++] = entry.Row;
            }
        }
    }

    public ReadOnlySpan<Term> TermsOf(int row) => _terms.AsSpan(_rowStarts[row].._rowStarts[row + 1]);

    public ReadOnlySpan<int> RowsOf(int column) => _rows.AsSpan(_columnStarts[column].._columnStarts[column + 1]);

    private static void Accumulate(int[] counts)
    {
        for (var i = 1; i < counts.Length; i++)
        {
            counts[i] += counts[i - 1];
        }
    }
}
