namespace IesActors.Networks.Sparse;

/// <summary>A sparse matrix as a list of entries. Entries at one place add up.</summary>
internal sealed class Triplets
{
    private int[] _rows = new int[16];
    private int[] _columns = new int[16];
    private double[] _values = new double[16];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, Count);

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    public Span<double> Values => _values.AsSpan(0, Count);

    public void Clear() => Count = 0;

    public void Add(int row, int column, double value)
    {
        if (Count == _values.Length)
        {
            Array.Resize(ref _rows, 2 * Count);
            Array.Resize(ref _columns, 2 * Count);
            Array.Resize(ref _values, 2 * Count);
        }

        _rows[Count] = row;
        _columns[Count] = column;
        _values[Count] = value;
        Count++;
    }
}
