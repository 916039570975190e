namespace IesActors.Networks.Sparse;

/// <summary>
/// LU factors on a fixed pattern. Pivots stay on the diagonal, which suits network matrices: they are
/// close to diagonally dominant, and Newton's method corrects what rounding remains.
/// </summary>
internal sealed class SparseLu<TBlock, TVector>(SparsePattern pattern)
    where TBlock : struct, IBlock<TBlock, TVector>
    where TVector : struct
{
    private const double LeastPivotShare = 1e-7;

    private readonly TVector[] _work = new TVector[pattern.Size];

    /// <summary>The matrix, by <see cref="SparsePattern.Slot"/>. Factorising overwrites it.</summary>
    public TBlock[] Values { get; } = new TBlock[pattern.SlotCount];

    /// <summary>
    /// Raises a pivot that all but vanishes beside its column, as where a capacitor cancels a line. The factors are then
    /// those of a slightly different matrix, so the caller must iterate on its residual.
    /// </summary>
    public bool GuardsPivots { get; set; }

    /// <summary>Returns false, and the row at fault, if the matrix is singular.</summary>
    public bool TryFactorise(out int singularRow)
    {
        var (values, start, targets) = (Values, pattern.Start, pattern.UpdateTarget);
        var (upper, lower) = (pattern.Size, pattern.Size + pattern.Neighbour.Length);
        var next = 0;
        for (var k = 0; k < upper; k++)
        {
            if (GuardsPivots)
            {
                var column = 0.0;
                for (var a = start[k]; a < start[k + 1]; a++)
                {
                    column += TBlock.Size(values[lower + a]);
                }

                TBlock.Strengthen(ref values[k], LeastPivotShare * column);
            }

            if (!TBlock.TryInvert(values[k], out var inverse))
            {
                singularRow = Array.IndexOf(pattern.Position, k);
                return false;
            }

            values[k] = inverse;
            var (first, end) = (start[k], start[k + 1]);
            for (var a = first; a < end; a++)
            {
                var factor = values[lower + a] = TBlock.Product(values[lower + a], inverse);
                for (var b = first; b < end; b++)
                {
                    TBlock.SubtractProduct(ref values[targets[next++]], factor, values[upper + b]);
                }
            }
        }

        singularRow = -1;
        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<TVector> vector)
    {
        var (values, start, neighbour, position, x) = (
            Values,
            pattern.Start,
            pattern.Neighbour,
            pattern.Position,
            _work
        );
        var (upper, lower) = (x.Length, x.Length + neighbour.Length);
        for (var i = 0; i < x.Length; i++)
        {
            x[position[i]] = vector[i];
        }

        for (var k = 0; k < x.Length; k++)
        {
            for (var e = start[k]; e < start[k + 1]; e++)
            {
                TBlock.SubtractApplied(ref x[neighbour[e]], values[lower + e], x[k]);
            }
        }

        for (var k = x.Length - 1; k >= 0; k--)
        {
            var rest = x[k];
            for (var e = start[k]; e < start[k + 1]; e++)
            {
                TBlock.SubtractApplied(ref rest, values[upper + e], x[neighbour[e]]);
            }

            x[k] = TBlock.Apply(values[k], rest);
        }

        for (var i = 0; i < x.Length; i++)
        {
            vector[i] = x[position[i]];
        }
    }
}
