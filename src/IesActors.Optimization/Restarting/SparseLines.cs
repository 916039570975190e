using System.Runtime.CompilerServices;

namespace IesActors.Optimization.Restarting;

/// <summary>A sparse matrix, stored line by line. A line is a row or a column, and a term's Column is its place along the line.</summary>
internal sealed class SparseLines
{
    private readonly int[] _start;
    private readonly Term[] _terms;

    /// <summary>An entry's Row is its line.</summary>
    public SparseLines(int lines, IReadOnlyCollection<Entry> entries)
    {
        (_start, _terms) = (new int[lines + 2], new Term[entries.Count]);
        foreach (var entry in entries)
        {
            _start[entry.Row + 2]++;
        }

        for (var i = 2; i < _start.Length; i++)
        {
            _start[i] += _start[i - 1];
        }

        foreach (var entry in entries)
        {
            _terms[_start[entry.Row + 1]++] = new(entry.Column, entry.Value);
        }
    }

    public ReadOnlySpan<Term> this[int line] => new(_terms, _start[line], _start[line + 1] - _start[line]);

    public static SparseLines Transposed(int lines, IEnumerable<Entry> entries) =>
        new(lines, [.. entries.Select(entry => new Entry(entry.Column, entry.Row, entry.Value))]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Term> terms, double[] values)
    {
        var sum = 0.0;
        foreach (var (index, value) in terms)
        {
            sum += value * values[index];
        }

        return sum;
    }
}
