using System.Numerics;
using System.Runtime.CompilerServices;

namespace IesActors.Optimization.Restarting;

/// <summary>A vector with few entries. A bit marks each place that may hold one, so that work passes over 64 zeros at a time.</summary>
internal sealed class SparseVector(int length)
{
    /// <summary>Smaller entries are rounding, and are dropped before they spread.</summary>
    public const double Tiny = 1e-14;

    public double[] Values { get; } = new double[length];

    public ulong[] Marks { get; } = new ulong[(length + 63) / 64];

    public void Add(int index, double value)
    {
        Values[index] += value;
        Marks[index >> 6] |= 1UL << index;
    }

    /// <summary>Adds a multiple of one line of a matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<Term> terms, double factor)
    {
        var (values, marks) = (Values, Marks);
        foreach (var (index, value) in terms)
        {
            values[index] += factor * value;
            marks[index >> 6] |= 1UL << index;
        }
    }

    public void Clear()
    {
        var values = Values;
        foreach (var index in this)
        {
            values[index] = 0;
        }

        Array.Clear(Marks);
    }

    public Term[] ToTerms()
    {
        var terms = new List<Term>();
        foreach (var index in this)
        {
            terms.Add(new(index, Values[index]));
        }

        return [.. terms];
    }

    /// <summary>Lists the entries, and clears the vector. A list is quicker to go through again than the marks.</summary>
    public ReadOnlySpan<Term> MoveTo(Term[] list)
    {
        var values = Values;
        var count = 0;
        foreach (var index in this)
        {
            list[count++] = new(index, values[index]);
            values[index] = 0;
        }

        Array.Clear(Marks);
        return list.AsSpan(0, count);
    }

    /// <summary>The marked places, in rising order.</summary>
    public Enumerator GetEnumerator() => new(Marks);

    internal struct Enumerator(ulong[] marks)
    {
        private int _word = -1;
        private ulong _left;

        public int Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_left == 0)
            {
                if (++_word == marks.Length)
                {
                    return false;
                }

                _left = marks[_word];
            }

            Current = (_word << 6) + BitOperations.TrailingZeroCount(_left);
            _left &= _left - 1;
            return true;
        }
    }
}
