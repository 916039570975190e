using System.Numerics;

namespace IesActors.Networks.Sparse;

/// <summary>The dense symmetric matrix of one front, and its elimination with 1×1 and 2×2 pivots.</summary>
/// <remarks>An eliminated row holds the inverse of its pivot, and after that its multipliers.</remarks>
internal sealed class FrontalMatrix(int unknowns)
{
    // No multiplier may exceed this.
    private const double MostGrowth = 1e4;

    private readonly int[] _unknowns = new int[unknowns];
    private readonly int[] _placeOf = new int[unknowns];
    private double[] _cells = [];

    public int Size { get; private set; }

    public int Eliminated { get; private set; }

    public int NegativePivots { get; private set; }

    public ReadOnlySpan<int> Unknowns => _unknowns.AsSpan(0, Size);

    /// <summary>By unknown: whether it is the first of a 2×2 pivot.</summary>
    public bool[] StartsPair { get; } = new bool[unknowns];

    public Span<double> Row(int row) => _cells.AsSpan(row * Size, Size);

    public void Reset()
    {
        Size = 0;
        Eliminated = 0;
        NegativePivots = 0;
    }

    public void Include(ReadOnlySpan<int> more)
    {
        foreach (var unknown in more)
        {
            _unknowns[Size] = unknown;
            _placeOf[unknown] = Size;
            Size++;
        }
    }

    /// <summary>Call it once all unknowns are included.</summary>
    public void ClearCells()
    {
        if (_cells.Length < Size * Size)
        {
            _cells = new double[2 * Size * Size];
        }

        _cells.AsSpan(0, Size * Size).Clear();
    }

    /// <summary>Adds an entry and its mirror image.</summary>
    public void Add(int row, int column, double value)
    {
        _cells[(_placeOf[row] * Size) + _placeOf[column]] += value;
        if (row != column)
        {
            _cells[(_placeOf[column] * Size) + _placeOf[row]] += value;
        }
    }

    /// <summary>Adds a whole square, given row by row.</summary>
    public void Add(ReadOnlySpan<int> members, ReadOnlySpan<double> square)
    {
        for (var i = 0; i < members.Length; i++)
        {
            var target = Row(_placeOf[members[i]]);
            var source = square.Slice(i * members.Length, members.Length);
            for (var j = 0; j < source.Length; j++)
            {
                target[_placeOf[members[j]]] += source[j];
            }
        }
    }

    /// <summary>Eliminates as many of the first unknowns as have a stable pivot. The others are left to the parent.</summary>
    public void Eliminate(int candidates)
    {
        var row = 0;
        while (row < candidates)
        {
            row = TrySingle(row) || TryPair(row, candidates) ? Eliminated : row + 1;
        }
    }

    private static void Subtract(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0)
        {
            return;
        }

        var j = 0;
        for (; j <= target.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var rest = target[j..];
            (new Vector<double>(rest) - (factor * new Vector<double>(source[j..]))).CopyTo(rest);
        }

        for (; j < target.Length; j++)
        {
            target[j] -= factor * source[j];
        }
    }

    /// <summary>The largest entry of a row outside its pivot.</summary>
    private double Largest(int row, int partner)
    {
        var cells = Row(row);
        var largest = 0.0;
        for (var j = Eliminated; j < cells.Length; j++)
        {
            var size = Math.Abs(cells[j]);
            if (size > largest && j != row && j != partner)
            {
                largest = size;
            }
        }

        return largest;
    }

    private bool TrySingle(int row)
    {
        var pivot = Row(row)[row];
        if (!(MostGrowth * Math.Abs(pivot) > Largest(row, row)))
        {
            return false;
        }

        var k = Eliminated;
        Swap(k, row);
        var inverse = 1 / pivot;
        var own = Row(k);
        for (var i = k + 1; i < Size; i++)
        {
            Subtract(Row(i)[(k + 1)..], own[i] * inverse, own[(k + 1)..]);
        }

        for (var i = k + 1; i < Size; i++)
        {
            own[i] *= inverse;
        }

        own[k] = inverse;
        StartsPair[_unknowns[k]] = false;
        NegativePivots += pivot < 0 ? 1 : 0;
        Eliminated++;
        return true;
    }

    private bool TryPair(int row, int candidates)
    {
        var cells = Row(row);
        var partner = -1;
        for (var j = Eliminated; j < candidates; j++)
        {
            if (j != row && (partner < 0 || Math.Abs(cells[j]) > Math.Abs(cells[partner])))
            {
                partner = j;
            }
        }

        if (partner < 0 || !IsStable(row, partner))
        {
            return false;
        }

        Swap(Eliminated, Math.Min(row, partner));
        Swap(Eliminated + 1, Math.Max(row, partner));
        EliminatePair();
        return true;
    }

    // The test of Duff and Reid: the pivot's inverse, times the largest entries beside it, bounds the multipliers.
    private bool IsStable(int row, int partner)
    {
        var a = Row(row)[row];
        var b = Row(row)[partner];
        var c = Row(partner)[partner];
        var bound = MostGrowth * Math.Abs((a * c) - (b * b));
        var first = Largest(row, partner);
        var second = Largest(partner, row);
        return (Math.Abs(c) * first) + (Math.Abs(b) * second) < bound
            && (Math.Abs(b) * first) + (Math.Abs(a) * second) < bound;
    }

    private void EliminatePair()
    {
        var k = Eliminated;
        var first = Row(k);
        var second = Row(k + 1);
        var determinant = (first[k] * second[k + 1]) - (first[k + 1] * first[k + 1]);
        NegativePivots +=
            determinant < 0 ? 1
            : first[k] < 0 ? 2
            : 0;
        var a = second[k + 1] / determinant;
        var b = -first[k + 1] / determinant;
        var c = first[k] / determinant;
        for (var i = k + 2; i < Size; i++)
        {
            var target = Row(i)[(k + 2)..];
            Subtract(target, (a * first[i]) + (b * second[i]), first[(k + 2)..]);
            Subtract(target, (b * first[i]) + (c * second[i]), second[(k + 2)..]);
        }

        for (var i = k + 2; i < Size; i++)
        {
            var multiplier = (a * first[i]) + (b * second[i]);
            second[i] = (b * first[i]) + (c * second[i]);
            first[i] = multiplier;
        }

        first[k] = a;
        first[k + 1] = b;
        second[k + 1] = c;
        StartsPair[_unknowns[k]] = true;
        StartsPair[_unknowns[k + 1]] = false;
        Eliminated += 2;
    }

    private void Swap(int a, int b)
    {
        if (a == b)
        {
            return;
        }

        Exchange(ref _unknowns[a], ref _unknowns[b]);
        for (var j = 0; j < Size; j++)
        {
            Exchange(ref _cells[(a * Size) + j], ref _cells[(b * Size) + j]);
        }

        for (var i = 0; i < Size; i++)
        {
            Exchange(ref _cells[(i * Size) + a], ref _cells[(i * Size) + b]);
        }
    }

    private static void Exchange<T>(ref T a, ref T b)
    {
        var kept = a;
        a = b;
        b = kept;
    }
}
