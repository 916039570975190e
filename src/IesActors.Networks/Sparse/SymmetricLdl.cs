using System.Runtime.InteropServices;

namespace IesActors.Networks.Sparse;

/// <summary>
/// Factors L·D·Lᵀ of a symmetric matrix that need not be definite, by the multifrontal method of Duff and Reid.
/// An unknown with no stable pivot waits for a later front, so zeros on the diagonal do no harm.
/// </summary>
/// <param name="matrix">One of each pair of mirrored entries. Its values may change between factorisations, but not its pattern.</param>
/// <param name="groups">As for <see cref="EliminationTree.Plan"/>.</param>
internal sealed class SymmetricLdl(Triplets matrix, int[] groups)
{
    private const int ScalingPasses = 3;

    private readonly Front[] _fronts = EliminationTree.Plan(matrix, groups);
    private readonly FrontalMatrix _front = new(groups.Length);
    private readonly double[] _scale = new double[groups.Length];
    private readonly double[] _largest = new double[groups.Length];
    private readonly Blocks _factors = new();
    private readonly Blocks _remainders = new();

    /// <summary>By Sylvester's law of inertia, the matrix has as many as D.</summary>
    public int NegativeEigenvalues { get; private set; }

    /// <summary>Returns false if the matrix is singular.</summary>
    public bool TryFactorise()
    {
        Equilibrate();
        _factors.KeepFirst(0);
        _remainders.KeepFirst(0);
        NegativeEigenvalues = 0;
        foreach (var front in _fronts)
        {
            var candidates = Assemble(front);
            _front.Eliminate(candidates);
            NegativeEigenvalues += _front.NegativePivots;
            var done = _front.Eliminated;
            _factors.Push(_front, first: 0, rows: done, pivots: done);
            if (front.Border.Length > 0)
            {
                _remainders.Push(_front, first: done, rows: _front.Size - done, pivots: candidates - done);
            }
            else if (done < candidates)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> vector)
    {
        Scale(vector);
        for (var block = 0; block < _factors.Count; block++)
        {
            Forward(block, vector);
        }

        for (var block = _factors.Count - 1; block >= 0; block--)
        {
            Backward(block, vector);
        }

        Scale(vector);
    }

    private void Scale(Span<double> vector)
    {
        for (var i = 0; i < vector.Length; i++)
        {
            vector[i] *= _scale[i];
        }
    }

    // Pivots are chosen by size, which means something only once the rows are of one size.
    private void Equilibrate()
    {
        var rows = matrix.Rows;
        var columns = matrix.Columns;
        var values = matrix.Values;
        Array.Fill(_scale, 1);
        for (var pass = 0; pass < ScalingPasses; pass++)
        {
            Array.Clear(_largest);
            for (var e = 0; e < values.Length; e++)
            {
                var size = Math.Abs(values[e]) * _scale[rows[e]] * _scale[columns[e]];
                _largest[rows[e]] = double.MaxNative(_largest[rows[e]], size);
                _largest[columns[e]] = double.MaxNative(_largest[columns[e]], size);
            }

            for (var i = 0; i < _scale.Length; i++)
            {
                _scale[i] /= _largest[i] > 0 ? Math.Sqrt(_largest[i]) : 1;
            }
        }
    }

    /// <summary>Returns how many of the front's unknowns have all their entries, and so may be eliminated.</summary>
    private int Assemble(Front front)
    {
        var firstChild = _remainders.Count - front.Children;
        _front.Reset();
        _front.Include(front.Own);
        for (var child = firstChild; child < _remainders.Count; child++)
        {
            _front.Include(_remainders.Unknowns(child)[.._remainders.Pivots(child)]);
        }

        var candidates = _front.Size;
        _front.Include(front.Border);
        _front.ClearCells();
        var rows = matrix.Rows;
        var columns = matrix.Columns;
        var values = matrix.Values;
        foreach (var e in front.Entries)
        {
            _front.Add(rows[e], columns[e], values[e] * _scale[rows[e]] * _scale[columns[e]]);
        }

        for (var child = firstChild; child < _remainders.Count; child++)
        {
            _front.Add(_remainders.Unknowns(child), _remainders.Cells(child));
        }

        _remainders.KeepFirst(firstChild);
        return candidates;
    }

    // Solves with L, and then with D.
    private void Forward(int block, Span<double> x)
    {
        var unknowns = _factors.Unknowns(block);
        var cells = _factors.Cells(block);
        var size = unknowns.Length;
        var pivots = _factors.Pivots(block);
        for (var k = 0; k < pivots; k++)
        {
            var row = cells.Slice(k * size, size);
            var value = x[unknowns[k]];
            for (var j = k + PivotWidth(unknowns[k]); j < size; j++)
            {
                x[unknowns[j]] -= row[j] * value;
            }
        }

        for (var k = 0; k < pivots; k += PivotWidth(unknowns[k]))
        {
            var diagonal = (k * size) + k;
            var first = x[unknowns[k]];
            x[unknowns[k]] = cells[diagonal] * first;
            if (_front.StartsPair[unknowns[k]])
            {
                var second = x[unknowns[k + 1]];
                x[unknowns[k]] += cells[diagonal + 1] * second;
                x[unknowns[k + 1]] = (cells[diagonal + 1] * first) + (cells[diagonal + size + 1] * second);
            }
        }
    }

    private void Backward(int block, Span<double> x)
    {
        var unknowns = _factors.Unknowns(block);
        var cells = _factors.Cells(block);
        for (var k = _factors.Pivots(block) - 1; k >= 0; k--)
        {
            var row = cells.Slice(k * unknowns.Length, unknowns.Length);
            var value = x[unknowns[k]];
            for (var j = k + PivotWidth(unknowns[k]); j < row.Length; j++)
            {
                value -= row[j] * x[unknowns[j]];
            }

            x[unknowns[k]] = value;
        }
    }

    private int PivotWidth(int unknown) => _front.StartsPair[unknown] ? 2 : 1;

    /// <summary>A stack of dense blocks cut from fronts. A block's first unknowns are its pivots, whether used or still to be used.</summary>
    private sealed class Blocks
    {
        private readonly List<Extent> _extents = [];
        private readonly List<int> _unknowns = [];
        private readonly List<double> _cells = [];

        public int Count => _extents.Count;

        public int Pivots(int block) => _extents[block].Pivots;

        public ReadOnlySpan<int> Unknowns(int block) =>
            CollectionsMarshal.AsSpan(_unknowns).Slice(_extents[block].FirstUnknown, _extents[block].Size);

        public ReadOnlySpan<double> Cells(int block) => CollectionsMarshal.AsSpan(_cells)[_extents[block].FirstCell..];

        public void Push(FrontalMatrix front, int first, int rows, int pivots)
        {
            _extents.Add(new(_unknowns.Count, _cells.Count, front.Size - first, pivots));
            _unknowns.AddRange(front.Unknowns[first..]);
            for (var row = first; row < first + rows; row++)
            {
                _cells.AddRange(front.Row(row)[first..]);
            }
        }

        public void KeepFirst(int count)
        {
            if (count < Count)
            {
                CollectionsMarshal.SetCount(_unknowns, _extents[count].FirstUnknown);
                CollectionsMarshal.SetCount(_cells, _extents[count].FirstCell);
                CollectionsMarshal.SetCount(_extents, count);
            }
        }

        private readonly record struct Extent(int FirstUnknown, int FirstCell, int Size, int Pivots);
    }
}
