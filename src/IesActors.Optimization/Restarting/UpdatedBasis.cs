using System.Runtime.InteropServices;

namespace IesActors.Optimization.Restarting;

/// <summary>A basis some pivots away from one that is factorised, in product form: B = B₀·E₁·E₂ ⋯, where each E is the identity with one column replaced.</summary>
internal sealed class UpdatedBasis(BasisFactors start)
{
    private readonly List<(int Place, double Pivot, int From, int Count)> _pivots = [];
    private readonly List<Term> _terms = [];

    /// <summary>The entries of all updates, which every solve goes through.</summary>
    public int Size => _terms.Count;

    public void Reset()
    {
        _pivots.Clear();
        _terms.Clear();
    }

    /// <param name="column">The entering column, solved with the basis so far.</param>
    public void Replace(int place, SparseVector column)
    {
        var from = _terms.Count;
        foreach (var index in column)
        {
            if (index != place && Math.Abs(column.Values[index]) > SparseVector.Tiny)
            {
                _terms.Add(new(index, column.Values[index]));
            }
        }

        _pivots.Add((place, column.Values[place], from, _terms.Count - from));
    }

    public void Solve(SparseVector vector)
    {
        start.Solve(vector);
        var terms = CollectionsMarshal.AsSpan(_terms);
        foreach (var (place, pivot, from, count) in CollectionsMarshal.AsSpan(_pivots))
        {
            if (Math.Abs(vector.Values[place]) > SparseVector.Tiny)
            {
                vector.Add(terms.Slice(from, count), -(vector.Values[place] /= pivot));
            }
        }
    }

    public void SolveTransposed(SparseVector vector)
    {
        var terms = CollectionsMarshal.AsSpan(_terms);
        for (var k = _pivots.Count - 1; k >= 0; k--)
        {
            var (place, pivot, from, count) = _pivots[k];
            var value = (vector.Values[place] - SparseLines.Dot(terms.Slice(from, count), vector.Values)) / pivot;
            vector.Values[place] = 0;
            if (Math.Abs(value) > SparseVector.Tiny)
            {
                vector.Add(place, value);
            }
        }

        start.SolveTransposed(vector);
    }
}
