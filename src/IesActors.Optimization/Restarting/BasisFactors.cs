using System.Numerics;
using System.Runtime.CompilerServices;

namespace IesActors.Optimization.Restarting;

/// <summary>B = L·U, made once for a basis. Rows and columns are numbered by their pivots, so a solve permutes nothing.</summary>
internal sealed class BasisFactors
{
    // A pivot must be this share of its column's largest entry, which bounds the growth of rounding.
    private const double PivotShare = 0.1;

    private readonly double[] _pivots;
    private readonly SparseLines _lowerByColumn;
    private readonly SparseLines _lowerByRow;
    private readonly SparseLines _upperByColumn;
    private readonly SparseLines _upperByRow;

    private BasisFactors(int[] rowPlace, int[] columnPlace, double[] pivots, List<Entry> lower, List<Entry> upper)
    {
        (RowPlace, ColumnPlace, _pivots) = (rowPlace, columnPlace, pivots);
        (lower, upper) = (lower.ConvertAll(Renumbered), upper.ConvertAll(Renumbered));
        (_lowerByRow, _lowerByColumn) = (new(pivots.Length, lower), SparseLines.Transposed(pivots.Length, lower));
        (_upperByRow, _upperByColumn) = (new(pivots.Length, upper), SparseLines.Transposed(pivots.Length, upper));
    }

    /// <summary>The number of each row's pivot.</summary>
    public int[] RowPlace { get; }

    public int[] ColumnPlace { get; }

    /// <summary>Gaussian elimination, always in the column with the fewest entries and there in the shortest row. Null if the matrix is singular.</summary>
    public static BasisFactors? Of(int size, IEnumerable<Entry> entries)
    {
        var (rows, columns) = (new Dictionary<int, double>[size], new HashSet<int>[size]);
        var (rowPlace, columnPlace, pivots, queue) = (
            new int[size],
            new int[size],
            new double[size],
            new PriorityQueue<int, long>()
        );
        for (var i = 0; i < size; i++)
        {
            (rows[i], columns[i], columnPlace[i]) = ([], [], -1);
        }

        foreach (var (row, column, value) in entries)
        {
            rows[row][column] = value;
            columns[column].Add(row);
        }

        // Priorities that an elimination has outdated are skipped.
        long Priority(int column) => ((long)columns[column].Count * size) + column;
        queue.EnqueueRange(Enumerable.Range(0, size).Select(column => (column, Priority(column))));
        var (lower, upper, done) = (new List<Entry>(), new List<Entry>(), 0);
        while (queue.TryDequeue(out var column, out var priority))
        {
            if (columnPlace[column] >= 0 || priority != Priority(column))
            {
                continue;
            }

            var largest = columns[column].Select(row => Math.Abs(rows[row][column])).DefaultIfEmpty().Max();
            if (largest < 1e-11)
            {
                return null;
            }

            var pivotRow = columns[column]
                .Where(row => Math.Abs(rows[row][column]) >= PivotShare * largest)
                .MinBy(row => ((long)rows[row].Count * size) + row);
            rows[pivotRow].Remove(column, out pivots[done]);
            foreach (var row in columns[column].Where(row => row != pivotRow))
            {
                rows[row].Remove(column, out var entry);
                lower.Add(new(row, column, entry / pivots[done]));
                foreach (var (other, value) in rows[pivotRow])
                {
                    rows[row][other] = rows[row].GetValueOrDefault(other) - (lower[^1].Value * value);
                    columns[other].Add(row);
                }
            }

            foreach (var (other, value) in rows[pivotRow])
            {
                upper.Add(new(pivotRow, other, value));
                columns[other].Remove(pivotRow);
                queue.Enqueue(other, Priority(other));
            }

            rowPlace[pivotRow] = columnPlace[column] = done++;
        }

        return new(rowPlace, columnPlace, pivots, lower, upper);
    }

    /// <summary>Replaces v by B⁻¹·v.</summary>
    public void Solve(SparseVector vector)
    {
        Upwards(vector, _lowerByColumn, null);
        Downwards(vector, _upperByColumn, _pivots);
    }

    /// <summary>Replaces v by B⁻ᵀ·v.</summary>
    public void SolveTransposed(SparseVector vector)
    {
        Upwards(vector, _upperByRow, _pivots);
        Downwards(vector, _lowerByRow, null);
    }

    // Each word is read again after every step, since a step may mark places further on in it.
    private static void Upwards(SparseVector vector, SparseLines lines, double[]? pivots)
    {
        var marks = vector.Marks;
        for (var word = 0; word < marks.Length; word++)
        {
            for (var left = marks[word]; left != 0; )
            {
                var bit = BitOperations.TrailingZeroCount(left);
                Substitute(vector, lines, pivots, (word << 6) + bit);
                left = marks[word] & (~1UL << bit);
            }
        }
    }

    private static void Downwards(SparseVector vector, SparseLines lines, double[]? pivots)
    {
        var marks = vector.Marks;
        for (var word = marks.Length - 1; word >= 0; word--)
        {
            for (var left = marks[word]; left != 0; )
            {
                var bit = BitOperations.Log2(left);
                Substitute(vector, lines, pivots, (word << 6) + bit);
                left = marks[word] & ((1UL << bit) - 1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Substitute(SparseVector vector, SparseLines lines, double[]? pivots, int place)
    {
        ref var value = ref vector.Values[place];
        if (Math.Abs(value) > SparseVector.Tiny)
        {
            vector.Add(lines[place], -(pivots is null ? value : value /= pivots[place]));
        }
        else
        {
            value = 0;
            vector.Marks[place >> 6] &= ~(1UL << place);
        }
    }

    private Entry Renumbered(Entry entry) => new(RowPlace[entry.Row], ColumnPlace[entry.Column], entry.Value);
}
